using System;
using System.Collections.Generic;

namespace Levelsmith.Tests
{
    /// <summary>An agent whose callbacks a test supplies, and that notes which were called.</summary>
    sealed class Puppet : Agent
    {
        readonly List<string> calls = new List<string>();

        public Action Begins = () => { };
        public Action<Observations> Observes = seen => seen.AddOneHot(0, 2);
        public Action<ActionMask> Masks = mask => { };
        public Action<Actions> Acts = actions => { };
        public Action<Actions> Chooses = actions => { };

        public static RoleDefinition Definition(string name = "it", int creditDelay = 0) => new RoleDefinition
        {
            Name = name,
            ObservationLength = 2,
            Branches = new[] { 2, 3 },
            ContinuousLength = 1,
            CreditDelay = creditDelay,
            LearningJson = "{\"hidden\": [16], \"update_every\": 256, \"learning_rate\": 0.005}",
        };

        public static AgentLoop Loop(RoleMode mode, params Agent[] agents) => Loop(Definition(), mode, agents);

        public static AgentLoop Loop(RoleDefinition definition, RoleMode mode, params Agent[] agents)
        {
            var loop = new AgentLoop(new[] { definition }, new AgentLoopOptions { InStep = true, Threads = 1 });
            loop.Roles[0].Mode = mode;
            foreach (Agent agent in agents) loop.Roles[0].Add(agent);
            return loop;
        }

        public static void Step(AgentLoop loop, int times)
        {
            for (int i = 0; i < times; i++) loop.Step();
        }

        /// <summary>The callbacks since it was last asked.</summary>
        public string TakeCalls()
        {
            string joined = string.Join(" ", calls);
            calls.Clear();
            return joined;
        }

        protected override void OnEpisodeBegin()
        {
            calls.Add("begin");
            Begins();
        }

        protected override void Observe(Observations observations)
        {
            calls.Add("observe");
            Observes(observations);
        }

        protected override void Mask(ActionMask mask) => Masks(mask);

        protected override void Heuristic(Actions actions)
        {
            calls.Add("choose");
            Chooses(actions);
        }

        protected override void Act(Actions actions)
        {
            calls.Add(actions.IsNew ? "act" : "repeat");
            Acts(actions);
        }
    }
}
