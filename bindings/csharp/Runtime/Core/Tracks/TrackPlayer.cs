using Levelsmith.Interop;

namespace Levelsmith
{
    /// <summary>The state of whoever is on a track. Angles are in radians.</summary>
    public struct TrackPlayer
    {
        /// <summary>The runner's feet, the ground under the car, or the middle of the bike's frame.</summary>
        public TrackPoint Position;
        /// <summary>Per second.</summary>
        public TrackPoint Velocity;
        /// <summary>From X towards Z.</summary>
        public float Heading;
        /// <summary>Positive with the front raised.</summary>
        public float Pitch;
        /// <summary>Positive with the right side lowered.</summary>
        public float Roll;
        /// <summary>How fast the car's heading or the bike's pitch changes.</summary>
        public float Spin;
        /// <summary>Whether the bike's rider sits forward.</summary>
        public bool LeansForward;
        /// <summary>Whether it touches the track.</summary>
        public bool IsGrounded;
        /// <summary>The hub of one of the bike's wheels.</summary>
        public TrackPoint RearWheel;
        /// <inheritdoc cref="RearWheel"/>
        public TrackPoint FrontWheel;
        /// <summary>How far that wheel has turned.</summary>
        public float RearWheelAngle;
        /// <inheritdoc cref="RearWheelAngle"/>
        public float FrontWheelAngle;

        internal static TrackPlayer From(LsmPlayer native) => new TrackPlayer
        {
            Position = new TrackPoint(native.x, native.y, native.z),
            Velocity = new TrackPoint(native.velocity_x, native.velocity_y, native.velocity_z),
            Heading = native.heading,
            Pitch = native.pitch,
            Roll = native.roll,
            Spin = native.spin,
            LeansForward = native.leans_forward != 0,
            IsGrounded = native.is_grounded != 0,
            RearWheel = new TrackPoint(native.rear_x, native.rear_y, 0),
            FrontWheel = new TrackPoint(native.front_x, native.front_y, 0),
            RearWheelAngle = native.rear_angle,
            FrontWheelAngle = native.front_angle,
        };

        /// <summary>No generator looks at the wheels.</summary>
        internal LsmPlayer ToNative() => new LsmPlayer
        {
            size = LsmPlayer.ByteSize,
            x = Position.X,
            y = Position.Y,
            z = Position.Z,
            velocity_x = Velocity.X,
            velocity_y = Velocity.Y,
            velocity_z = Velocity.Z,
            heading = Heading,
            pitch = Pitch,
            roll = Roll,
            spin = Spin,
            leans_forward = LeansForward ? 1u : 0u,
            is_grounded = IsGrounded ? 1u : 0u,
        };
    }
}
