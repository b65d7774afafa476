using UnityEngine;

namespace Levelsmith
{
    /// <summary>An <see cref="Agent"/> as a component. It plays its role while it is enabled.</summary>
    public abstract class AgentBehaviour : MonoBehaviour
    {
        [Tooltip("If empty, the one above it in the hierarchy, or else the only one.")]
        [SerializeField] TrainerBehaviour trainer = null;
        [Tooltip("The name of its role. If empty, the trainer's first.")]
        [SerializeField] string role = "";
        [Tooltip("The steps from one decision to the next. With 0, it decides only after RequestDecision."), Min(0)]
        [SerializeField] int decisionPeriod = 1;
        [Tooltip("The steps after which an episode is interrupted; 0 for no limit."), Min(0)]
        [SerializeField] int stepLimit = 0;

        Relay relay;

        /// <inheritdoc cref="Agent.Role"/>
        public Role Role => Inner.Role;

        /// <inheritdoc cref="Agent.DecisionPeriod"/>
        public int DecisionPeriod
        {
            get => decisionPeriod;
            set => decisionPeriod = Inner.DecisionPeriod = value;
        }

        /// <inheritdoc cref="Agent.StepLimit"/>
        public int StepLimit
        {
            get => stepLimit;
            set => stepLimit = Inner.StepLimit = value;
        }

        /// <inheritdoc cref="Agent.StepCount"/>
        public int StepCount => Inner.StepCount;

        /// <inheritdoc cref="Agent.EpisodeReward"/>
        public float EpisodeReward => Inner.EpisodeReward;

        Relay Inner => relay ?? (relay = new Relay(this));

        /// <summary>Leaves its role, and plays this one from now on.</summary>
        public void Join(TrainerBehaviour newTrainer, string roleName)
        {
            trainer = newTrainer;
            role = roleName;
            Role?.Remove(Inner);
            if (isActiveAndEnabled) Enter();
        }

        /// <inheritdoc cref="Agent.AddReward(float)"/>
        public void AddReward(float reward) => Inner.AddReward(reward);

        /// <inheritdoc cref="Agent.AddReward(float, DecisionTicket)"/>
        public void AddReward(float reward, DecisionTicket ticket) => Inner.AddReward(reward, ticket);

        /// <inheritdoc cref="Agent.SetAuxiliary"/>
        public void SetAuxiliary(params float[] values) => Inner.SetAuxiliary(values);

        /// <inheritdoc cref="Agent.Signal"/>
        public void Signal(string signal, float amount, DecisionTicket? ticket = null) =>
            Inner.Signal(signal, amount, ticket);

        /// <inheritdoc cref="Agent.RewardVariety"/>
        public void RewardVariety(float[] transition, DecisionTicket? ticket = null) =>
            Inner.RewardVariety(transition, ticket);

        /// <inheritdoc cref="Agent.ReportGhost"/>
        public void ReportGhost(bool hasPassed, DecisionTicket ticket) => Inner.ReportGhost(hasPassed, ticket);

        /// <inheritdoc cref="Agent.EndEpisode"/>
        public void EndEpisode() => Inner.EndEpisode();

        /// <inheritdoc cref="Agent.InterruptEpisode"/>
        public void InterruptEpisode() => Inner.InterruptEpisode();

        /// <inheritdoc cref="Agent.RequestDecision"/>
        public void RequestDecision() => Inner.RequestDecision();

        /// <summary>Resets the agent and its surroundings, before an episode's first observation.</summary>
        protected virtual void OnEpisodeBegin() { }

        /// <summary>Adds what it sees: exactly as many values as its role's Observation Length.</summary>
        protected abstract void Observe(Observations observations);

        /// <summary>Forbids the choices that it cannot make now.</summary>
        protected virtual void Mask(ActionMask mask) { }

        /// <summary>Carries out a decision. It is called on every step, also on those between decisions.</summary>
        protected abstract void Act(Actions actions);

        /// <summary>Decides while its role is set to Human. The actions start at zero.</summary>
        protected virtual void Heuristic(Actions actions) { }

        /// <summary>Joins its role. An override must call this.</summary>
        protected virtual void OnEnable() => Enter();

        /// <summary>Leaves its role. An override must call this.</summary>
        protected virtual void OnDisable() => Role?.Remove(Inner);

        /// <summary>Takes up changes made in the Inspector. An override must call this.</summary>
        protected virtual void OnValidate() => PassSettings();

        void Enter()
        {
            PassSettings();
            if (trainer == null) trainer = TrainerBehaviour.FindFor(this);
            (string.IsNullOrEmpty(role) ? trainer.Loop.Roles[0] : trainer.Loop[role]).Add(Inner);
        }

        void PassSettings()
        {
            Inner.DecisionPeriod = decisionPeriod;
            Inner.StepLimit = stepLimit;
        }

        sealed class Relay : Agent
        {
            readonly AgentBehaviour owner;

            public Relay(AgentBehaviour owner) => this.owner = owner;

            public override string ToString() => $"{owner.GetType().Name} \"{owner.name}\"";

            protected override void OnEpisodeBegin() => owner.OnEpisodeBegin();

            protected override void Observe(Observations observations) => owner.Observe(observations);

            protected override void Mask(ActionMask mask) => owner.Mask(mask);

            protected override void Act(Actions actions) => owner.Act(actions);

            protected override void Heuristic(Actions actions) => owner.Heuristic(actions);
        }
    }
}
