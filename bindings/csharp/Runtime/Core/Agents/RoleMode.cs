using Levelsmith.Interop;

namespace Levelsmith
{
    /// <summary>Who decides for a role's agents.</summary>
    public enum RoleMode
    {
        /// <summary>Each agent's own heuristic.</summary>
        Human = Native.LSM_MODE_HUMAN,
        /// <summary>A policy that learns from their rewards.</summary>
        Train = Native.LSM_MODE_TRAIN,
        /// <summary>A finished policy. This needs no trainer in the native library.</summary>
        Infer = Native.LSM_MODE_INFER,
    }

    /// <summary>When a role in <see cref="RoleMode.Train"/> learns.</summary>
    public enum RoleLearning
    {
        /// <summary>When the schedule says so; with no schedule, always.</summary>
        Scheduled = Native.LSM_LEARNING_SCHEDULED,
        /// <summary>Always.</summary>
        On = Native.LSM_LEARNING_ON,
        /// <summary>Never; it goes on acting.</summary>
        Frozen = Native.LSM_LEARNING_FROZEN,
    }
}
