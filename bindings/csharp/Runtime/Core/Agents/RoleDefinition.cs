using System.Collections.Generic;

namespace Levelsmith
{
    /// <summary>How a role learns.</summary>
    public enum LearningAlgorithm
    {
        /// <summary>Proximal policy optimisation.</summary>
        Ppo,
        /// <summary>Evolution by a ranked elite, crossover, mutation and fresh individuals.</summary>
        Genetic,
        /// <summary>Evolution in which mutated copies of the best replace the worst.</summary>
        MuLambda,
        /// <summary>Deep Q-learning, for a role with no continuous actions.</summary>
        Dqn,
        /// <summary>The plain policy gradient over whole episodes, with a baseline.</summary>
        Reinforce,
    }

    /// <summary>
    /// What the agents of one role see and do. An <see cref="AgentLoop"/> reads it once, when it is made.
    /// </summary>
    public sealed class RoleDefinition
    {
        /// <summary>Up to 63 of a-z, 0-9 and _, starting with a letter.</summary>
        public string Name { get; set; }

        /// <summary>The number of values that <see cref="Agent.Observe"/> adds.</summary>
        public int ObservationLength { get; set; }

        /// <summary>
        /// The channels, rows and columns of a grid that the first of those values form, channel by channel; or none.
        /// Convolutions need one.
        /// </summary>
        public IReadOnlyList<int> ObservationGrid { get; set; }

        /// <summary>The number of choices in each discrete action.</summary>
        public IReadOnlyList<int> Branches { get; set; }

        /// <summary>The number of continuous actions, each from -1 to 1.</summary>
        public int ContinuousLength { get; set; }

        /// <summary>
        /// How late a reward with a <see cref="DecisionTicket"/> may come, in the agent's own decisions.
        /// </summary>
        public int CreditDelay { get; set; }

        /// <summary>Scale each input by its running mean and spread. The exported model does the same.</summary>
        public bool Normalise { get; set; } = true;

        /// <summary>How it learns. Give this or "algorithm" in <see cref="LearningJson"/>.</summary>
        public LearningAlgorithm Algorithm { get; set; }

        /// <summary>
        /// The role's "learning" object of docs/scenes.md, such as <c>{"hidden": [128, 128]}</c>; or none.
        /// </summary>
        public string LearningJson { get; set; }

        /// <summary>Dials that follow the observations. See <see cref="Agent.SetAuxiliary"/>.</summary>
        public IReadOnlyList<AuxiliaryInput> Auxiliary { get; set; }

        /// <summary>
        /// What <see cref="Agent.Signal"/> is worth: the role's "signals" object of docs/scenes.md, such as
        /// <c>{"failure": {"weights": {"difficulty": 2}}}</c>; or none.
        /// </summary>
        public string SignalsJson { get; set; }

        /// <summary>In training, the chance that an agent's last action replaces its new one.</summary>
        public float Sticky { get; set; }

        /// <summary>The "variety" object, for <see cref="Agent.RewardVariety"/>; or none.</summary>
        public string VarietyJson { get; set; }

        /// <summary>The "ghost" object, for <see cref="Actions.WantsGhost"/>; or none.</summary>
        public string GhostJson { get; set; }
    }
}
