using System;
using Levelsmith.Interop;

namespace Levelsmith
{
    /// <summary>Changes how an <see cref="AgentLoop"/> runs. Godot's default is all of these.</summary>
    [Flags]
    public enum AgentRules
    {
        /// <summary>The default.</summary>
        None = 0,
        /// <summary>Periods count from the loop's first step, not from each agent's last decision.</summary>
        SharedClock = Native.LSM_RULE_SHARED_CLOCK,
        /// <summary>Act is not called on the steps between two decisions.</summary>
        ActOnce = Native.LSM_RULE_ACT_ONCE,
        /// <summary>StepLimit counts decisions.</summary>
        LimitDecisions = Native.LSM_RULE_LIMIT_DECISIONS,
        /// <summary>An episode's first decision comes one step after its reset.</summary>
        WaitAfterReset = Native.LSM_RULE_WAIT_AFTER_RESET,
        /// <summary>Episodes end at the next step, so rewards until then count.</summary>
        DeferEndings = Native.LSM_RULE_DEFER_ENDINGS,
        /// <summary>A change of mode or policy starts new episodes.</summary>
        RestartOnSwitch = Native.LSM_RULE_RESTART_ON_SWITCH,
        /// <summary>In Human mode, Observe and Mask are not called.</summary>
        SkipHumanObservations = Native.LSM_RULE_SKIP_HUMAN_OBSERVATIONS,
        /// <summary>While any role does not train, the schedule is set aside, and all that train learn.</summary>
        SuspendSchedule = Native.LSM_RULE_SUSPEND_SCHEDULE,
        /// <summary>A model's actions are not clamped to -1 to 1, and one that takes no masks ignores them.</summary>
        RawModels = Native.LSM_RULE_RAW_MODELS,
        /// <summary>EpisodeReward is what AddReward gave during the episode, even for an earlier one.</summary>
        PlainReturns = Native.LSM_RULE_PLAIN_RETURNS,
    }
}
