using System;
using System.IO;
using System.Linq;
using System.Reflection;

namespace Levelsmith.Tests
{
    static class PolicyTests
    {
        [Test]
        static void AModelMustFitItsRole()
        {
            Policy policy = Policy.Load(Puppet.Loop(RoleMode.Train)["it"].ExportModel());
            RoleDefinition swapped = Puppet.Definition("swapped"), wider = Puppet.Definition("wider");
            swapped.Branches = new[] { 3, 2 };
            wider.ObservationLength = 9;
            var loop = new AgentLoop(new[] { swapped, wider });
            Check.Fails(LevelsmithError.Model, () => loop["swapped"].Policy = policy, "[2, 3]", "\"swapped\"",
                "[3, 2]");
            Check.Fails(LevelsmithError.Model, () => loop["wider"].Policy = policy, "2 observations", "9 observations");
            Check.Fails(LevelsmithError.Unavailable, Puppet.Loop(RoleMode.Infer, new Puppet()).Step, "\"it\"",
                "no model");
            Check.Fails(LevelsmithError.Model, () => Policy.Load(File.ReadAllBytes("models/zelda.onnx")));
        }

        [Test]
        static void ShortArraysNeverReachTheLibrary()
        {
            Policy policy = Policy.Load(Puppet.Loop(RoleMode.Train)["it"].ExportModel());
            Check.Throws<ArgumentException>(() => policy.Act(2, new float[3], null, null, new int[4], new float[2]),
                "observations has 3");
            Check.Throws<ArgumentException>(() => policy.Act(2, new float[4], null, null, new int[4], null),
                "continuous has 0");
            var chosen = new int[4];
            policy.Act(2, new float[4], new byte[] { 0, 1, 0, 0, 1, 1, 0, 0, 1, 0 }, null, chosen, new float[2]);
            Check.Same(new[] { 1, 2, 0, 1 }, chosen);
        }

        [Test]
        static void AModelWithoutMasksRefusesAnAgentThatForbids()
        {
            Policy policy = Policy.Load(File.ReadAllBytes("tests/data/sb3-discrete.onnx"),
                new PolicyOptions { Runtime = Fixtures.OnnxRuntime });
            var agent = new Puppet { Observes = seen => seen.Add(new float[4]) };
            var definition = new RoleDefinition { Name = "cart", ObservationLength = 4, Branches = new[] { 2 } };
            AgentLoop loop = Puppet.Loop(definition, RoleMode.Infer, agent);
            loop["cart"].Policy = policy;
            loop.Step();
            Check.Equal("begin observe act", agent.TakeCalls());
            agent.Masks = mask => mask.Forbid(0, 0);
            Check.Fails(LevelsmithError.Model, loop.Step, "takes no masks");
        }

        [Test]
        static void EachAgentHasItsOwnMemoryForAnEpisode()
        {
            Policy policy = Policy.Load(Fixtures.PublicModel("mlagents-hybrid-memory.onnx"),
                new PolicyOptions { Runtime = Fixtures.OnnxRuntime });
            float[] seen = Enumerable.Range(0, 8).Select(i => i * 0.1f).ToArray(),
                memory = new float[policy.MemoryLength];
            var byAge = new float[4][];
            for (int age = 0; age < byAge.Length; age++)
            {
                byAge[age] = (float[])memory.Clone();
                policy.Act(1, seen, null, memory, new int[2], new float[2]);
            }
            Func<Agent, int> ageOf = agent =>
                Array.FindIndex(byAge, known => known.Zip(MemoryOf(agent), (a, b) => Math.Abs(a - b)).Max() < 1e-5);

            Puppet[] agents = Enumerable.Range(0, 2)
                .Select(_ => new Puppet { Observes = observations => observations.Add(seen) }).ToArray();
            var definition = new RoleDefinition
            {
                Name = "it", ObservationLength = 8, Branches = new[] { 2, 3 }, ContinuousLength = 2,
            };
            AgentLoop loop = Puppet.Loop(definition, RoleMode.Infer, agents[0]);
            loop["it"].Policy = policy;
            loop.Step();
            loop["it"].Add(agents[1]);
            loop.Step();
            Check.Same(new[] { 2, 1 }, agents.Select(ageOf));
            agents[1].EndEpisode();
            loop.Step();
            Check.Same(new[] { 3, 1 }, agents.Select(ageOf));
            loop["it"].Remove(agents[0]);
            loop.Step();
            Check.Equal(2, ageOf(agents[1]));
        }

        // This model samples inside its graph, so its actions cannot show what it remembers.
        static float[] MemoryOf(Agent agent)
        {
            Func<string, object> read = name =>
                typeof(Agent).GetProperty(name, BindingFlags.Instance | BindingFlags.NonPublic).GetValue(agent);
            var memory = new float[agent.Role.Policy.MemoryLength];
            object[] arguments = { read("LoopId"), read("Id"), memory, (ulong)memory.Length, 0ul };
            Check.Equal(0, (int)typeof(Agent).Assembly.GetType("Levelsmith.Interop.Native")
                .GetMethod("lsm_agents_get_memory").Invoke(null, arguments));
            return memory;
        }
    }
}
