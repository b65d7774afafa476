using System;
using UnityEngine;

namespace Levelsmith
{
    /// <summary>A role as the Inspector shows it.</summary>
    [Serializable]
    internal sealed class RoleSettings
    {
        [Tooltip("Up to 63 of a-z, 0-9 and _, starting with a letter.")]
        public string name = "agent";
        [Tooltip("Who decides. It may be changed while playing.")]
        public RoleMode mode = RoleMode.Train;
        [Tooltip("What decides in Infer. With none, what the role has learnt since play began.")]
        public LevelsmithModel model = null;
        [Tooltip("With a model, always take the likeliest action.")]
        public bool deterministic = false;
        [Tooltip("The number of values that each agent's Observe adds."), Min(1)]
        public int observationLength = 1;
        [Tooltip("For convolutions: the channels, rows and columns of a grid that the first of those values form.")]
        public int[] observationGrid = { };
        [Tooltip("The number of choices in each discrete action.")]
        public int[] branches = { 2 };
        [Tooltip("The number of continuous actions, each from -1 to 1."), Min(0)]
        public int continuousLength = 0;
        [Tooltip("How late a reward with a ticket may come, in the agent's own decisions."), Min(0)]
        public int creditDelay = 0;
        [Tooltip("Scale each input by its running mean and spread.")]
        public bool normalise = true;
        [Tooltip("Ppo follows gradients. The others evolve a population, and need episodes that end.")]
        public LearningAlgorithm algorithm = LearningAlgorithm.Ppo;
        [Tooltip("Optional settings of the learner, such as {\"hidden\": [128, 128], \"discount\": 0.95}."), TextArea]
        public string learningJson = "";
        [Tooltip("Dials, such as a difficulty, that training draws for each episode and adds to the observations.")]
        public AuxiliarySettings[] auxiliary = { };
        [Tooltip("What Signal is worth, such as {\"failure\": {\"weights\": {\"difficulty\": 2}}}."), TextArea]
        public string signalsJson = "";
        [Tooltip("In training, the chance that an agent's last action is given again."), Range(0, 0.9f)]
        public float sticky = 0;
        [Tooltip("For RewardVariety, such as {\"buffer\": 200, \"reward\": 0.3}.")]
        public string varietyJson = "";
        [Tooltip("For WantsGhost, such as {\"chance\": 0.05, \"reward\": 1}.")]
        public string ghostJson = "";

        public RoleDefinition ToDefinition() => new RoleDefinition
        {
            Name = name,
            ObservationLength = observationLength,
            ObservationGrid = observationGrid,
            Branches = branches,
            ContinuousLength = continuousLength,
            CreditDelay = creditDelay,
            Normalise = normalise,
            Algorithm = algorithm,
            LearningJson = learningJson,
            Auxiliary = Array.ConvertAll(auxiliary, input => new AuxiliaryInput(input.name, input.values)),
            SignalsJson = signalsJson,
            Sticky = sticky,
            VarietyJson = varietyJson,
            GhostJson = ghostJson,
        };
    }
}
