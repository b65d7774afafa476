using UnityEngine;

namespace Levelsmith
{
    /// <summary>A generator's or a role's model as an asset: an ONNX file whose name ends in .lsmodel.</summary>
    [PreferBinarySerialization]
    public sealed class LevelsmithModel : ScriptableObject
    {
        [SerializeField, HideInInspector] internal byte[] bytes = new byte[0];

        /// <summary>Makes a new generator from it.</summary>
        public Generator LoadGenerator() => Generator.Load(bytes);

        /// <summary>Makes a new track generator from it. With no solver, the game's built-in one serves.</summary>
        public TrackGenerator LoadTrackGenerator(LevelsmithModel solver = null) =>
            TrackGenerator.Load(bytes, solver == null ? null : solver.bytes);

        /// <summary>Makes a player of the dungeon from it.</summary>
        public DungeonSolver LoadDungeonSolver() => DungeonSolver.Load(bytes);

        /// <summary>Makes a new policy from it.</summary>
        public Policy LoadPolicy(PolicyOptions options = null) => Policy.Load(bytes, options);
    }
}
