//! The points on which hosts' agent loops may differ.

use base::error::{Error, Result};

/// A set of rules for an agent loop; join them with `|`. Unity's default is none, and Godot's all
/// of the first ten. The bits are those of the C API.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct AgentRules(u32);

impl AgentRules {
    /// Periods count from the loop's first step, not from each agent's last decision.
    pub const SHARED_CLOCK: Self = Self(1);
    /// An action is not repeated on the steps between two decisions.
    pub const ACT_ONCE: Self = Self(2);
    /// An agent's limit counts decisions, not steps.
    pub const LIMIT_DECISIONS: Self = Self(4);
    /// An episode's first decision comes one step after its reset.
    pub const WAIT_AFTER_RESET: Self = Self(8);
    /// Episodes end at the next step, so rewards until then count. They end and begin in the order
    /// in which the agents joined, not role by role.
    pub const DEFER_ENDINGS: Self = Self(16);
    /// A change of mode or policy starts new episodes.
    pub const RESTART_ON_SWITCH: Self = Self(32);
    /// In human mode agents do not observe, and choose after the decision has been counted.
    pub const SKIP_HUMAN_OBSERVATIONS: Self = Self(64);
    /// While any role does not train, the schedule is set aside, and all that train learn.
    pub const SUSPEND_SCHEDULE: Self = Self(128);
    /// A model's actions are not clamped to -1 to 1, and one that takes no masks ignores them.
    pub const RAW_MODELS: Self = Self(256);
    /// An episode's return is the plain rewards given during it, even for an earlier episode.
    pub const PLAIN_RETURNS: Self = Self(512);

    /// Refuses a bit that is no rule.
    pub fn from_bits(bits: u32) -> Result<Self> {
        let unknown = || Error::argument(format!("the rules are {bits}. Use 0 to 1023."));
        (bits < 1024).then_some(Self(bits)).ok_or_else(unknown)
    }

    pub(super) fn has(self, rule: Self) -> bool {
        self.0 & rule.0 != 0
    }
}

impl std::ops::BitOr for AgentRules {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
