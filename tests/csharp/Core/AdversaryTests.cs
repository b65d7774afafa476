using System;
using System.Linq;

namespace Levelsmith.Tests
{
    static class AdversaryTests
    {
        static RoleDefinition Generator()
        {
            RoleDefinition role = Puppet.Definition(creditDelay: 4);
            role.Auxiliary = new[] { new AuxiliaryInput("difficulty", -1, 1) };
            role.SignalsJson = "{\"failure\": {\"weights\": {\"difficulty\": 2}}} // Both ways.";
            role.VarietyJson = "{\"reward\": 3}";
            role.GhostJson = "{\"chance\": 1, \"reward\": 5}";
            return role;
        }

        [Test]
        static void ADialIsLearntAndTurnedAfterTraining()
        {
            Puppet[] agents = Enumerable.Range(0, 32).Select(_ => new Puppet()).ToArray();
            int failures = 0;
            foreach (Puppet agent in agents)
                agent.Acts = actions =>
                {
                    failures += actions.Discrete[0];
                    agent.Signal("failure", actions.Discrete[0]);
                    agent.EndEpisode();
                };
            using (AgentLoop loop = Puppet.Loop(Generator(), RoleMode.Train, agents))
            {
                Puppet.Step(loop, 300);
                loop.Roles[0].Mode = RoleMode.Infer;
                foreach (int difficulty in new[] { -1, 1 })
                {
                    foreach (Puppet agent in agents) agent.SetAuxiliary(difficulty);
                    failures = 0;
                    Puppet.Step(loop, 10);
                    Check.That(difficulty < 0 ? failures < 32 : failures > 288, $"{failures} suits {difficulty}");
                }
            }
        }

        [Test]
        static void SignalsVarietyAndGhostsAreCredited()
        {
            var agent = new Puppet();
            Actions latest = null;
            agent.Acts = actions => latest = actions;
            agent.SetAuxiliary(-0.5f);
            using (AgentLoop loop = Puppet.Loop(Generator(), RoleMode.Train, agent))
            {
                loop.Step();
                DecisionTicket first = latest.Ticket;
                loop.Step();
                Check.That(latest.WantsGhost && latest.Auxiliary[0] == -0.5f, "the learner's wishes arrive");
                agent.Signal("failure", 1, first);
                agent.RewardVariety(new[] { 1f, 2f });
                agent.ReportGhost(false, first);
                Check.Equal(-1f + 3 + 5, agent.EpisodeReward);
                Check.Equal(0, Check.Allocated(() => agent.Signal("failure", 0)));
                Check.Fails(LevelsmithError.Argument, () => agent.Signal("falure", 1), "failure");
                Check.Throws<ArgumentOutOfRangeException>(() => agent.SetAuxiliary(float.NaN), "-1 to 1");
                agent.SetAuxiliary(0, 0);
                agent.EndEpisode();
                Check.Fails(LevelsmithError.Argument, loop.Step, "2 auxiliary inputs", "has 1");
            }
        }
    }
}
