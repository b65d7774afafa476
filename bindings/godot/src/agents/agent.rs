//! `LevelsmithAgent`.

use std::sync::Weak;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use godot::classes::notify::NodeNotification;
use godot::global::push_warning;
use godot::prelude::*;
use levelsmith::{AgentLoop, Credit};
use parking_lot::Mutex;

use super::action::LevelsmithAction;
use super::trainer::{LevelsmithTrainer, TRAINERS};
use crate::errors::Failure;

/// The group of agents that no trainer has taken on.
pub const WAITING: &str = "_levelsmith_waiting_agents";

/// The physics steps after which an agent says that there is no trainer.
const PATIENCE: u32 = 120;

/// Something in your scene that observes, acts and earns rewards. Extend it, and add it to the body
/// that it controls.
///
/// ```gdscript
/// extends LevelsmithAgent
///
/// func _observe() -> PackedFloat32Array:
///     return [ball.position.x - paddle.position.x]
///
/// func _act(action: LevelsmithAction) -> void:
///     paddle.velocity.x = 300.0 * action.continuous[0]
/// ```
///
/// A [LevelsmithTrainer] calls it after the other nodes' physics processing. Agents may be added and
/// removed at any time, and one that cannot process is passed over.
#[derive(GodotClass)]
#[class(init, base = Node)]
pub struct LevelsmithAgent {
    /// The [member LevelsmithRole.role_name] of the role that it plays.
    #[export]
    #[init(val = "agent".into())]
    pub role: StringName,
    /// With none, it takes the trainer with which it shares the nearest ancestor. This is
    /// read when the agent enters the tree, as is [member role].
    #[export]
    pub trainer: Option<Gd<LevelsmithTrainer>>,
    /// The physics steps from one decision to the next. With 0, it decides only after
    /// [method request_decision].
    #[export(range = (0.0, 60.0, or_greater))]
    #[init(val = 5)]
    pub decision_period: i64,
    /// An episode is interrupted after this many decisions. 0 sets no limit.
    #[export(range = (0.0, 10000.0, or_greater))]
    pub max_decisions: i64,
    /// Values from -1 to 1 for [member LevelsmithRole.auxiliary], by name; one that is left out is 0. In
    /// training they hold from the next episode on, and with none they are drawn.
    #[export]
    pub auxiliary: VarDictionary,
    /// The rewards of this episode so far.
    #[var(no_set, get)]
    episode_return: PhantomVar<f64>,
    /// The decisions of this episode so far.
    #[var(no_set, get)]
    episode_decisions: PhantomVar<i64>,
    /// The loop of the trainer that has taken it on, and its number there.
    pub link: (Weak<Mutex<AgentLoop>>, u64),
    /// A request for a decision that waits for a trainer.
    pub is_requested: AtomicBool,
    steps_waited: u32,
    base: Base<Node>,
}

#[godot_api]
impl LevelsmithAgent {
    /// An episode is over, and the next has not yet begun.
    #[signal]
    pub fn episode_ended(episode_return: f64);

    /// Override this to reset the agent. Its first decision comes one physics step later, when
    /// bodies have taken their new places.
    #[func(virtual, gd_self)]
    pub fn begin_episode(_this: Gd<Self>) {}

    /// Override this to return [member LevelsmithRole.observations] finite numbers, as a
    /// [PackedFloat32Array] or an [Array].
    #[func(virtual, gd_self)]
    pub fn observe(_this: Gd<Self>) -> Variant {
        Variant::nil()
    }

    /// Override this to forbid choices. Return a [PackedByteArray] or an [Array] with an entry for
    /// each choice of each branch, true or 1 where it is allowed. An empty one allows all.
    #[func(virtual, gd_self)]
    pub fn mask(_this: Gd<Self>) -> Variant {
        Variant::nil()
    }

    /// Override this to fill in `action` for [constant LevelsmithRole.MODE_HUMAN]. It starts as zeros.
    #[func(virtual, gd_self)]
    pub fn heuristic(_this: Gd<Self>, action: Gd<LevelsmithAction>) {
        drop(action);
    }

    /// Override this to carry out a decision. It is called once for each.
    #[func(virtual, gd_self)]
    pub fn act(_this: Gd<Self>, action: Gd<LevelsmithAction>) {
        drop(action);
    }

    /// Rewards the latest decision. Rewards add up; those before an episode's first decision are
    /// ignored.
    #[func]
    fn add_reward(&self, amount: f64) {
        self.credit(0, amount);
    }

    /// Rewards the earlier decision that has this [member LevelsmithAction.ticket], which must be
    /// within [member LevelsmithRole.credit_delay]. A ticket of 0 means the latest.
    #[func]
    fn credit(&self, ticket: i64, amount: f64) {
        self.pay(ticket, Credit::Reward(amount));
    }

    /// Reports an amount of one of [member LevelsmithRole.signals], such as one failure of the solver. The
    /// decision with this ticket, or for 0 the latest, gets what the auxiliary inputs make it worth.
    #[func]
    fn send_signal(&self, name: GString, amount: f32, #[opt(default = 0)] ticket: i64) {
        self.pay(ticket, Credit::Signal(&name.to_string(), amount));
    }

    /// Rewards a decision for how unlike the role's recent transitions this one is. A transition is some
    /// measures, and then the values that name its kinds.
    #[func]
    fn reward_variety(&self, transition: PackedFloat32Array, #[opt(default = 0)] ticket: i64) {
        self.pay(ticket, Credit::Variety(transition.as_slice()));
    }

    /// Says how the ghost of [member LevelsmithAction.wants_ghost] fared. If it did not pass, the piece
    /// needs momentum, and its decision is rewarded.
    #[func]
    fn report_ghost(&self, has_passed: bool, ticket: i64) {
        self.pay(ticket, Credit::Ghost(has_passed));
    }

    /// Ends the episode because nothing more can be earned: the agent fell, or won. The next begins
    /// at the trainer's next step.
    #[func]
    fn end_episode(&self) {
        self.call(AgentLoop::end);
    }

    /// Stops an episode that could have gone on, as at a time limit. The learner estimates what it
    /// would have earned.
    #[func]
    fn interrupt_episode(&self) {
        self.call(AgentLoop::interrupt);
    }

    /// Asks for a decision at the trainer's next step, whatever [member decision_period] is.
    #[func]
    pub fn request_decision(&self) {
        self.is_requested.store(self.call(AgentLoop::request_decision).is_none(), Relaxed);
    }

    #[func]
    fn get_episode_return(&self) -> f64 {
        self.call(|agents, id| Ok(agents.agent(id)?.episode_return)).unwrap_or(0.0)
    }

    #[func]
    fn get_episode_decisions(&self) -> i64 {
        self.call(|agents, id| Ok(agents.agent(id)?.decisions as i64)).unwrap_or(0)
    }
}

impl LevelsmithAgent {
    /// `None` if it has no trainer, or once a failure has been reported. A ticket that has run out
    /// loses one reward, which is no reason to stop the trainer.
    fn call<T>(
        &self,
        call: impl FnOnce(&mut AgentLoop, u64) -> levelsmith::Result<T>,
    ) -> Option<T> {
        let result = call(&mut self.link.0.upgrade()?.lock(), self.link.1);
        result.map_err(|error| Failure::from(error).at(self.base().get_name()).report()).ok()
    }

    fn pay(&self, ticket: i64, credit: Credit) {
        self.call(|agents, id| agents.credit(id, credit, ticket as u64));
    }

    fn wait_for_trainer(&mut self) {
        self.steps_waited += 1;
        if self.steps_waited < PATIENCE {
            return;
        }
        self.base_mut().set_physics_process_internal(false);
        if !self.base().get_tree().has_group(TRAINERS) {
            let path = self.base().get_path();
            push_warning(vslice![format!(
                "Levelsmith: {path} is idle. Add a LevelsmithTrainer to the scene."
            )]);
        }
    }
}

#[godot_api]
impl INode for LevelsmithAgent {
    // A script's `_enter_tree` would replace ours, but both get notifications.
    fn on_notification(&mut self, what: NodeNotification) {
        match what {
            NodeNotification::ENTER_TREE => self.base_mut().add_to_group(WAITING),
            NodeNotification::EXIT_TREE => {
                self.call(AgentLoop::remove);
                self.link = Default::default();
            }
            NodeNotification::READY => self.base_mut().set_physics_process_internal(true),
            NodeNotification::INTERNAL_PHYSICS_PROCESS => self.wait_for_trainer(),
            _ => {}
        }
    }
}
