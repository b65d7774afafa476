using System;
using System.IO;
using System.Linq;

namespace Levelsmith.Tests
{
    /// <summary>Training through the hooks, and running what was learnt.</summary>
    static class LearningTests
    {
        [Test]
        static void ARoleLearnsAndThenInfers()
        {
            Guesser[] agents = Guessers(false);
            AgentLoop loop = Puppet.Loop(RoleMode.Train, agents);
            Role role = loop["it"];
            Check.That(double.IsNaN(role.Poll().MeanReturn), "there is no return before training");
            Check.That(Share(loop, agents, 8) < 0.7, "it starts by guessing");
            Puppet.Step(loop, 400);
            long decisions = role.Poll().Decisions;
            role.Mode = RoleMode.Infer;
            Check.That(Share(loop, agents, 50) > 0.95, "it infers with what it has learnt");
            role.Policy = Policy.Load(role.ExportModel(best: true), new PolicyOptions { Deterministic = true });
            Check.Equal(1.0, Share(loop, agents, 50));
            role.Mode = RoleMode.Human;
            Check.That(Share(loop, agents, 50) < 0.7, "the heuristic decides");
            Check.Equal(decisions, role.Poll().Decisions);
        }

        [Test]
        static void ARoleEvolves()
        {
            foreach (LearningAlgorithm algorithm in new[] { LearningAlgorithm.Genetic, LearningAlgorithm.MuLambda })
            {
                RoleDefinition definition = Puppet.Definition();
                definition.Algorithm = algorithm;
                definition.LearningJson = "// {\n{\"hidden\": [4], \"population\": 16, \"episodes\": 1}";
                Puppet[] agents = Enumerable.Range(0, 8).Select(_ => Alternator()).ToArray();
                using (AgentLoop loop = Puppet.Loop(definition, RoleMode.Train, agents))
                {
                    Puppet.Step(loop, 1000);
                    RoleStatistics statistics = loop["it"].Poll();
                    // PPO would have made no more than three updates.
                    Check.That(statistics.Updates > 50 && statistics.BestReturn == 4,
                        $"{algorithm} reached {statistics.BestReturn} of 4 in {statistics.Updates} generations");
                    loop["it"].Policy = Policy.Load(loop["it"].ExportModel(best: true));
                    loop["it"].Mode = RoleMode.Infer;
                    loop.Step();
                }
            }
        }

        [Test]
        static void AnAlgorithmNeedsNoSettingsAndIsGivenOnce()
        {
            RoleDefinition definition = Puppet.Definition();
            definition.Algorithm = LearningAlgorithm.Genetic;
            Action step = () => Puppet.Loop(definition, RoleMode.Train, new Puppet()).Step();
            foreach (string json in new[] { null, " { // none\n }" })
            {
                definition.LearningJson = json;
                step();
            }
            definition.LearningJson = "{\"algorithm\": \"ppo\"}";
            Check.Fails(LevelsmithError.Problem, step, "algorithm");
        }

        [Test]
        static void ARoleWithAGridConvolves()
        {
            RoleDefinition definition = Puppet.Definition();
            definition.LearningJson = "{\"convolutions\": [{\"filters\": 2}], \"hidden\": [4]}";
            definition.ObservationGrid = new[] { 2, 3, 3 };
            Check.Throws<ArgumentException>(() => Puppet.Loop(definition, RoleMode.Train), "[2, 3, 3]");
            foreach (int length in new[] { 18, 20 })
            {
                definition.ObservationLength = length;
                var agent = new Puppet { Observes = seen => seen.AddOneHot(4, length) };
                using (AgentLoop loop = Puppet.Loop(definition, RoleMode.Train, agent))
                {
                    loop.Step();
                    loop["it"].Policy = Policy.Load(loop["it"].ExportModel());
                    loop["it"].Mode = RoleMode.Infer;
                    loop.Step();
                }
            }
        }

        [Test]
        static void LateRewardsReachTheDecisionThatEarnedThem()
        {
            RoleDefinition definition = Puppet.Definition(creditDelay: 1);
            // With no discount, a reward on the wrong decision would teach nothing.
            definition.LearningJson = definition.LearningJson.Replace("}", ", \"discount\": 0}");
            Guesser[] agents = Guessers(true);
            AgentLoop loop = Puppet.Loop(definition, RoleMode.Train, agents);
            Puppet.Step(loop, 400);
            Check.That(Share(loop, agents, 50) > 0.95, "it has learnt");
        }

        [Test]
        static void ATicketExpiresOrIsVoided()
        {
            DecisionTicket first = default(DecisionTicket);
            var agent = new Puppet();
            agent.Acts = actions => first = agent.StepCount == 1 ? actions.Ticket : first;
            AgentLoop loop = Puppet.Loop(RoleMode.Train, agent);
            Puppet.Step(loop, 2);
            Check.Fails(LevelsmithError.Argument, () => agent.AddReward(1, first), "credit_delay");
            loop["it"].Mode = RoleMode.Human;
            loop.Step();
            loop["it"].Mode = RoleMode.Train;
            loop.Step();
            agent.AddReward(1, first);
            agent.EndEpisode();
            Check.Equal(0.0, loop["it"].Poll().MeanReturn);
        }

        [Test]
        static void NoModeMakesGarbage()
        {
            Check.That(Check.Allocated(() => GC.KeepAlive(new byte[100])) >= 100, "allocation is counted");
            Guesser[] agents = Guessers(true);
            for (int i = 0; i < agents.Length; i++) agents[i].DecisionPeriod = 1 + i % 2;
            AgentLoop loop = Puppet.Loop(Puppet.Definition(creditDelay: 1), RoleMode.Human, agents);
            foreach (RoleMode mode in new[] { RoleMode.Human, RoleMode.Train, RoleMode.Infer })
            {
                loop["it"].Mode = mode;
                Check.Equal(0, Check.Allocated(() =>
                {
                    Puppet.Step(loop, 200);
                    loop["it"].Poll();
                }));
            }
            Check.That(loop["it"].Poll().Updates > 5, "that included updates");
        }

        [Test]
        static void AFolderKeepsTheRun()
        {
            var options = new AgentLoopOptions { Folder = Path.Combine(Fixtures.Scratch, "run") };
            Func<long> train = () =>
            {
                using (var loop = new AgentLoop(new[] { Puppet.Definition() }, options))
                {
                    loop["it"].Mode = RoleMode.Train;
                    loop["it"].Add(new Puppet());
                    Puppet.Step(loop, 10);
                    loop.Save();
                    loop.Step();
                    return loop["it"].Poll().Decisions;
                }
            };
            Check.Equal(11, train());
            Check.Same(new[] { 2, 3 },
                Policy.Load(File.ReadAllBytes(Path.Combine(options.Folder, "it.onnx"))).Branches);
            Check.Throws<LevelsmithException>(() => train(), "checkpoint");
            options.Resume = true;
            Check.Equal(22, train());
        }

        [Test]
        static void AFailedSaveIsReported()
        {
            string folder = Path.Combine(Fixtures.Scratch, "run");
            var loop = new AgentLoop(new[] { Puppet.Definition() }, new AgentLoopOptions { Folder = folder });
            loop["it"].ExportModel();
            Directory.CreateDirectory(Path.Combine(folder, "scene.checkpoint", "in the way"));
            Check.Fails(LevelsmithError.IO, loop.Dispose, "scene.checkpoint");
            loop.Dispose();
        }

        [Test]
        static void RolesLearnBySchedule()
        {
            var options = new AgentLoopOptions
            {
                InStep = true, ScheduleJson = "[{\"learn\": [\"b\"], \"steps\": 10000}]",
            };
            var loop = new AgentLoop(new[] { Puppet.Definition("a"), Puppet.Definition("b"), Puppet.Definition("c") },
                options);
            loop["c"].Learning = RoleLearning.On;
            foreach (Role role in loop.Roles)
            {
                role.Mode = RoleMode.Train;
                role.Add(new Puppet());
            }
            Puppet.Step(loop, 300);
            Check.Same(new long[] { 0, 1, 1 }, loop.Roles.Select(role => role.Poll().Updates));
            loop["b"].Learning = RoleLearning.Frozen;
            Check.Same(new[] { false, false, true }, loop.Roles.Select(role => role.Poll().IsLearning));
        }

        static Guesser[] Guessers(bool isPaidLate) =>
            Enumerable.Range(0, 32).Select(seed => new Guesser(seed, isPaidLate)).ToArray();

        /// <summary>Is paid for naming each of the four sides that it sees in an episode.</summary>
        static Puppet Alternator()
        {
            var agent = new Puppet { StepLimit = 4 };
            int side = 0;
            agent.Observes = seen => seen.AddOneHot(side, 2);
            agent.Acts = actions =>
            {
                agent.AddReward(actions.Discrete[0] == side ? 1 : 0);
                side = 1 - side;
            };
            return agent;
        }

        static double Share(AgentLoop loop, Guesser[] agents, int steps)
        {
            int before = agents.Sum(agent => agent.Right);
            Puppet.Step(loop, steps);
            return (agents.Sum(agent => agent.Right) - before) / (double)(steps * agents.Length);
        }

        /// <summary>Sees a coin, and is paid for naming its side: at once, or one decision later.</summary>
        sealed class Guesser : Agent
        {
            readonly Random random;
            readonly bool isPaidLate;
            DecisionTicket? owedFor;
            int coin;

            public int Right;

            public Guesser(int seed, bool isPaidLate)
            {
                random = new Random(seed);
                this.isPaidLate = isPaidLate;
                StepLimit = 7;
            }

            protected override void Observe(Observations observations) =>
                observations.AddOneHot(coin = random.Next(2), 2);

            protected override void Mask(ActionMask mask) => mask.Forbid(1, 2);

            protected override void Act(Actions actions)
            {
                if (!actions.IsNew) return;
                Check.That(actions.Discrete[1] != 2, "a forbidden choice is never made");
                if (owedFor.HasValue) AddReward(1, owedFor.Value);
                owedFor = null;
                if (actions.Discrete[0] != coin) return;
                Right++;
                if (isPaidLate)
                {
                    owedFor = actions.Ticket;
                    return;
                }
                AddReward(1);
                EndEpisode();
            }
        }
    }
}
