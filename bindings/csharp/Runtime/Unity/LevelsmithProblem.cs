using UnityEngine;

namespace Levelsmith
{
    /// <summary>A problem as an asset: a JSON file whose name ends in .lsproblem.</summary>
    public sealed class LevelsmithProblem : ScriptableObject
    {
        [SerializeField, HideInInspector] internal byte[] bytes = new byte[0];

        /// <summary>Reads the problem.</summary>
        public Problem Load() => Problem.Load(bytes);
    }
}
