using System;
using System.Collections.Generic;
using System.Globalization;
using System.Linq;
using System.Text.RegularExpressions;
using Levelsmith.Interop;

namespace Levelsmith
{
    /// <summary>
    /// A role's trained model, or one from ML-Agents, godot_rl or Stable-Baselines3. Lengths are for one agent.
    /// Threads that share one take turns.
    /// </summary>
    public sealed class Policy : IDisposable
    {
        readonly Handle handle;
        readonly LsmPolicyInfo info;

        Policy(ulong id)
        {
            handle = new Handle(id, Native.lsm_policy_free, nameof(Policy));
            handle.Check(Native.lsm_policy_get_info(id, out info, LsmPolicyInfo.ByteSize));
            // Only the JSON has each branch's size. A quote inside a name is escaped, so no name can match.
            string sizes = Regex.Match(ToJson(), "[{,]\\s*\"branches\":\\s*\\[([\\d,\\s]*)\\]").Groups[1].Value;
            Branches = Array.AsReadOnly(Array.ConvertAll(
                sizes.Split(new[] { ',' }, StringSplitOptions.RemoveEmptyEntries),
                size => int.Parse(size, CultureInfo.InvariantCulture)));
        }

        /// <summary>The backend in use.</summary>
        public Backend Backend => (Backend)info.backend;

        /// <summary>All of its inputs, joined in the order that <see cref="ToJson"/> gives.</summary>
        public int ObservationLength => (int)info.observation_length;

        /// <summary>The number of choices in each discrete action; 0 where the file does not say.</summary>
        public IReadOnlyList<int> Branches { get; }

        /// <summary>The number of continuous actions.</summary>
        public int ContinuousLength => (int)info.continuous_length;

        /// <summary>The choices of all branches; 0 if it takes no masks.</summary>
        public int MaskLength => (int)info.mask_length;

        /// <summary>The values that it remembers between decisions.</summary>
        public int MemoryLength => (int)info.memory_length;

        internal Handle Handle => handle;

        /// <summary>Loads a policy from the bytes of its ONNX file.</summary>
        public static Policy Load(byte[] model, PolicyOptions options = null)
        {
            Status.NotNull(model, nameof(model));
            LevelsmithLibrary.Require();
            options = options ?? new PolicyOptions();
            Status.Check(Native.lsm_policy_options_init(out LsmPolicyOptions native, LsmPolicyOptions.ByteSize));
            native.deterministic = options.Deterministic ? 1u : 0u;
            native.seed = unchecked((ulong)options.Seed);
            int[] branches = options.Branches?.ToArray() ?? new int[0];
            foreach (int size in branches) Status.NotNegative(size, nameof(options.Branches));
            RuntimeOptions runtime = options.Runtime ?? new RuntimeOptions();
            LsmRuntimeOptions nativeRuntime = runtime.ToNative();
            Status.Check(Native.lsm_policy_load(model, (ulong)model.Length, branches, (uint)branches.Length,
                ref native, ref nativeRuntime, runtime.EncodedPath, out ulong id));
            return new Policy(id);
        }

        /// <summary>
        /// Decides for some agents, without an <see cref="AgentLoop"/>. Each array holds the first agent's values, then
        /// the second's, and so on. It may be longer than that, or null if the policy has no use for it.
        /// </summary>
        /// <param name="count">The number of agents.</param>
        /// <param name="observations">What they see.</param>
        /// <param name="masks">Not 0 where a choice is allowed; null allows all.</param>
        /// <param name="memory">Read and then written. Zero an agent's part when its episode starts.</param>
        /// <param name="discrete">Gets a choice for each branch.</param>
        /// <param name="continuous">Gets the continuous actions.</param>
        public void Act(int count, float[] observations, byte[] masks, float[] memory, int[] discrete,
            float[] continuous)
        {
            if (Status.NotNegative(count, nameof(count)) == 0) return;
            if (masks != null && MaskLength == 0)
                throw new ArgumentException("This policy takes no masks. Pass null.", nameof(masks));
            handle.Check(Native.lsm_policy_act(handle.Id,
                observations, Part(observations, count, ObservationLength, nameof(observations)),
                masks, masks == null ? 0 : Part(masks, count, MaskLength, nameof(masks)),
                memory, Part(memory, count, MemoryLength, nameof(memory)),
                discrete, Part(discrete, count, Branches.Count, nameof(discrete)),
                continuous, Part(continuous, count, ContinuousLength, nameof(continuous))));
        }

        /// <summary>Describes the tool that made it, each input's name and shape, and each branch.</summary>
        public string ToJson() => Buffers.ReadText((byte[] text, ulong capacity, out ulong needed) =>
            Native.lsm_policy_get_json(handle.Id, text, capacity, out needed));

        /// <summary>Frees the network now, and not when it is collected.</summary>
        public void Dispose() => handle.Dispose();

        // The library trusts the lengths that it is given, so they are checked against the arrays here.
        static ulong Part(Array values, int count, int each, string name)
        {
            long needed = (long)count * each, length = values?.Length ?? 0;
            if (length < needed)
                throw new ArgumentException($"{name} has {length} values, but {count} agents need {each} each.", name);
            return (ulong)needed;
        }
    }
}
