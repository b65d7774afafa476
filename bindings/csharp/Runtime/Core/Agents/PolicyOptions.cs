using System.Collections.Generic;

namespace Levelsmith
{
    /// <summary>How to load a <see cref="Policy"/>.</summary>
    public sealed class PolicyOptions
    {
        /// <summary>Always take the likeliest action. It is an error if the file can only sample.</summary>
        public bool Deterministic { get; set; }

        /// <summary>For sampling actions.</summary>
        public long Seed { get; set; }

        /// <summary>
        /// The number of choices in each discrete action, for a godot_rl file, which does not record them.
        /// </summary>
        public IReadOnlyList<int> Branches { get; set; }

        /// <summary>Null for the built-in runtime. Another tool's model needs ONNX Runtime.</summary>
        public RuntimeOptions Runtime { get; set; }
    }
}
