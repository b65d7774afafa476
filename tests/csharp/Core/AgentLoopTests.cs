using System;
using System.Collections.Generic;
using System.Linq;

namespace Levelsmith.Tests
{
    /// <summary>When callbacks are called, and what they may do.</summary>
    static class AgentLoopTests
    {
        [Test]
        static void ADecisionRepeatsForItsPeriod()
        {
            var chosen = new List<int>();
            var agent = new Puppet
            {
                DecisionPeriod = 3,
                Chooses = actions => actions.Discrete[1] += 2,
                Acts = actions => chosen.Add(actions.Discrete[1]),
            };
            Puppet.Step(Puppet.Loop(RoleMode.Human, agent), 4);
            Check.Equal("begin observe choose act repeat repeat observe choose act", agent.TakeCalls());
            Check.Same(new[] { 2, 2, 2, 2 }, chosen);
        }

        [Test]
        static void RulesGiveGodotsBehaviour()
        {
            var agent = new Puppet { DecisionPeriod = 2, StepLimit = 2 };
            AgentRules rules = AgentRules.ActOnce | AgentRules.LimitDecisions | AgentRules.DeferEndings;
            var loop = new AgentLoop(new[] { Puppet.Definition() }, new AgentLoopOptions { Rules = rules });
            loop["it"].Mode = RoleMode.Train;
            loop["it"].Add(agent);
            Puppet.Step(loop, 5);
            Check.Equal("begin observe act observe act observe begin observe act", agent.TakeCalls());
            agent.InterruptEpisode();
            agent.AddReward(1);
            Check.Equal(1f, agent.EpisodeReward);
            loop.Step();
            Check.Equal("observe begin observe act", agent.TakeCalls());
        }

        [Test]
        static void AnAgentKeepsItsTotalsAndItsRequestWhenItLeaves()
        {
            var agent = new Puppet { DecisionPeriod = 0 };
            agent.Acts = _ => agent.AddReward(2);
            agent.RequestDecision();
            AgentLoop loop = Puppet.Loop(RoleMode.Human, agent);
            Puppet.Step(loop, 2);
            agent.RequestDecision();
            loop["it"].Remove(agent);
            loop["it"].Add(agent);
            Check.Equal("2 2", $"{agent.StepCount} {agent.EpisodeReward}");
            Puppet.Step(loop, 2);
            Check.Equal("begin observe choose act begin observe choose act", agent.TakeCalls());
        }

        [Test]
        static void WithNoPeriodAnAgentWaitsToBeAsked()
        {
            var agent = new Puppet { DecisionPeriod = 0 };
            AgentLoop loop = Puppet.Loop(RoleMode.Train, agent);
            Puppet.Step(loop, 2);
            agent.AddReward(5);
            agent.RequestDecision();
            Puppet.Step(loop, 3);
            Check.Equal("begin observe act", agent.TakeCalls());
            Check.Equal(0f, agent.EpisodeReward);
        }

        [Test]
        static void TheStepLimitInterruptsWithALastLook()
        {
            var agent = new Puppet { StepLimit = 2 };
            agent.Acts = _ => agent.AddReward(1.5f);
            AgentLoop loop = Puppet.Loop(RoleMode.Train, agent);
            Puppet.Step(loop, 3);
            Check.Equal("begin observe act observe act observe begin observe act", agent.TakeCalls());
            RoleStatistics statistics = loop["it"].Poll();
            Check.Equal("3 1 3 2",
                $"{statistics.Decisions} {statistics.Episodes} {statistics.MeanReturn} {statistics.MeanLength}");
        }

        [Test]
        static void ARewardAfterTheEndIsDropped()
        {
            var agent = new Puppet();
            AgentLoop loop = Puppet.Loop(RoleMode.Train, agent);
            loop.Step();
            for (int collision = 0; collision < 2; collision++)
            {
                agent.AddReward(-1);
                agent.EndEpisode();
            }
            Check.Equal(-1f, agent.EpisodeReward);
            Check.Equal(-1.0, loop["it"].Poll().MeanReturn);
        }

        [Test]
        static void ACallbackMayRemoveAndAddAgents()
        {
            Puppet first = new Puppet(), second = new Puppet(), late = new Puppet();
            AgentLoop loop = Puppet.Loop(RoleMode.Train, first, second);
            Role role = loop["it"];
            first.Acts = _ =>
            {
                role.Remove(second);
                role.Remove(first);
                role.Add(late);
            };
            Puppet.Step(loop, 2);
            Check.Same(new[] { "begin observe act", "begin observe", "begin observe act" },
                new[] { first, second, late }.Select(agent => agent.TakeCalls()));
            Check.That(role.AgentCount == 1 && first.Role == null && late.Role == role, "only the late one is left");
        }

        [Test]
        static void ACallbackMayDisposeOfTheLoop()
        {
            Puppet first = new Puppet(), second = new Puppet();
            AgentLoop loop = Puppet.Loop(RoleMode.Train, first, second);
            first.Observes = _ => loop.Dispose();
            loop.Step();
            Check.Equal("begin", second.TakeCalls());
            Check.Throws<ObjectDisposedException>(loop.Step, "disposed");
        }

        [Test]
        static void AnyMeddlingFromAnyCallbackKeepsTheLearnerInStep()
        {
            var random = new Random(1);
            var loop = new AgentLoop(new[] { Puppet.Definition("a", 2), Puppet.Definition("b") },
                new AgentLoopOptions { InStep = true, Threads = 1 });
            Puppet[] agents = Enumerable.Range(0, 12).Select(i => new Puppet { DecisionPeriod = i % 3, StepLimit = i })
                .ToArray();
            foreach (Role role in loop.Roles) role.Policy = Policy.Load(role.ExportModel());
            Action meddle = () =>
            {
                Puppet agent = agents[random.Next(agents.Length)];
                Role role = loop.Roles[random.Next(2)];
                int choice = random.Next(60);
                if (choice == 0) role.Mode = (RoleMode)random.Next(3);
                else if (choice < 4) agent.Role?.Remove(agent);
                else if (choice < 7) agent.EndEpisode();
                else if (choice < 10) agent.InterruptEpisode();
                else if (choice < 20) agent.RequestDecision();
                else if (agent.Role == null) role.Add(agent);
                else agent.AddReward(1);
            };
            foreach (Puppet agent in agents)
            {
                agent.Begins = meddle;
                agent.Observes = seen => { seen.Add(1); meddle(); seen.Add(0); };
                agent.Masks = mask => { mask.Forbid(1, 0); meddle(); };
                agent.Chooses = actions => { actions.Discrete[1] = 1; meddle(); };
                agent.Acts = actions =>
                {
                    Check.That(agent.Role != null && actions.Discrete[1] != 0, "it acts only on a decision of its own");
                    agent.AddReward(1, actions.Ticket);
                    meddle();
                };
            }
            for (int step = 0; step < 20000; step++)
            {
                meddle();
                loop.Step();
            }
            Check.That(loop.Roles.All(role => role.Poll().Updates > 5), "both roles learnt");
            Check.Equal(agents.Count(agent => agent.Role != null), loop.Roles.Sum(role => role.AgentCount));
        }

        [Test]
        static void TheLoopGoesOnAfterAnException()
        {
            var agent = new Puppet();
            AgentLoop loop = Puppet.Loop(RoleMode.Train, agent);
            agent.Masks = _ => loop.Step();
            Check.Throws<InvalidOperationException>(loop.Step, "callback");
            agent.Masks = _ => { };
            loop.Step();
            Check.Equal("begin observe observe act", agent.TakeCalls());
        }

        [Test]
        static void ARequestOutlivesAnAbandonedStep()
        {
            var agent = new Puppet { DecisionPeriod = 0 };
            AgentLoop loop = Puppet.Loop(RoleMode.Infer, agent);
            agent.RequestDecision();
            Check.Fails(LevelsmithError.Unavailable, loop.Step, "no model");
            loop.Roles[0].Mode = RoleMode.Human;
            Puppet.Step(loop, 3);
            Check.Equal("begin observe observe choose act", agent.TakeCalls());
        }

        [Test]
        static void AResetThatThrowsIsTriedAgain()
        {
            var agent = new Puppet { Begins = () => throw new FormatException() };
            AgentLoop loop = Puppet.Loop(RoleMode.Train, agent);
            Check.Throws<FormatException>(loop.Step);
            agent.Begins = () => { };
            loop.Step();
            Check.Equal("begin begin observe act", agent.TakeCalls());
        }

        [Test]
        static void AnAgentsMistakesAreNamed()
        {
            var agent = new Puppet { Observes = seen => seen.Add(new float[5]) };
            AgentLoop loop = Puppet.Loop(RoleMode.Train, agent);
            Check.Fails(LevelsmithError.Argument, loop.Step, "Puppet observed 5", "\"it\"", "length of 2");
            agent.Observes = seen => seen.Add(true);
            Check.Fails(LevelsmithError.Argument, loop.Step, "observed 1");
            agent.Observes = seen => seen.Add(new[] { 0, float.NaN });
            Check.Throws<ArgumentException>(loop.Step, "Observation 1 is NaN");
            agent.Observes = seen => seen.Add(new float[2]);
            agent.Masks = mask => mask.Forbid(0, 2);
            Check.Throws<ArgumentOutOfRangeException>(loop.Step, "no choice 2");
            agent.Masks = mask => { mask.Forbid(0, 0); mask.Forbid(0, 1); };
            Check.Fails(LevelsmithError.Argument, loop.Step, "\"it\"", "branch 0");
            Check.Throws<ArgumentException>(() => agent.AddReward(float.PositiveInfinity), "finite");
            Check.Throws<ArgumentException>(() => agent.AddReward(1, default(DecisionTicket)), "ticket");
            Check.Throws<InvalidOperationException>(() => Puppet.Loop(RoleMode.Human, agent), "already plays");
        }

        [Test]
        static void BadRolesAreNamed()
        {
            Check.Fails(LevelsmithError.Problem, () => new AgentLoop(new RoleDefinition[0]), "no roles");
            Check.Fails(LevelsmithError.Problem, () => new AgentLoop(new[] { Puppet.Definition("A \"b\"") }),
                "cannot name a role");
            Check.Fails(LevelsmithError.Problem,
                () => new AgentLoop(new[] { Puppet.Definition(), Puppet.Definition() }), "Two roles");
            Check.Fails(LevelsmithError.Problem, () => new AgentLoop(
                new[] { new RoleDefinition { Name = "idle", ObservationLength = 1 } }), "idle", "one action");
            Check.Throws<KeyNotFoundException>(() => Puppet.Loop(RoleMode.Human)["ti"].Poll(), "\"ti\"", "one of: it");
            RoleDefinition definition = Puppet.Definition();
            definition.LearningJson = "{\"hiden\": [8]}";
            Check.Fails(LevelsmithError.Problem, Puppet.Loop(definition, RoleMode.Train, new Puppet()).Step, "hiden",
                "hidden");
        }
    }
}
