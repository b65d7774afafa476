using Levelsmith.Interop;

namespace Levelsmith
{
    /// <summary>What the player of a <see cref="Dungeon"/> does in one step.</summary>
    public enum DungeonAction
    {
        /// <summary>Towards the first row.</summary>
        Up = Native.LSM_DUNGEON_UP,
        /// <summary>Towards the last row.</summary>
        Down = Native.LSM_DUNGEON_DOWN,
        /// <summary>Towards the first column.</summary>
        Left = Native.LSM_DUNGEON_LEFT,
        /// <summary>Towards the last column.</summary>
        Right = Native.LSM_DUNGEON_RIGHT,
        /// <summary>A shot hits every enemy in line, up to a wall or a hazard.</summary>
        ShootUp = Native.LSM_DUNGEON_SHOOT + Up,
        /// <inheritdoc cref="ShootUp"/>
        ShootDown = Native.LSM_DUNGEON_SHOOT + Down,
        /// <inheritdoc cref="ShootUp"/>
        ShootLeft = Native.LSM_DUNGEON_SHOOT + Left,
        /// <inheritdoc cref="ShootUp"/>
        ShootRight = Native.LSM_DUNGEON_SHOOT + Right,
    }
}
