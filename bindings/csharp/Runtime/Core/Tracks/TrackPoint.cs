namespace Levelsmith
{
    /// <summary>
    /// A place or a velocity on a track. Y is up, and Z is to the right of X, which is the mirror of Unity's axes.
    /// </summary>
    public struct TrackPoint
    {
        /// <summary>In metres, or the motorbike's units.</summary>
        public float X;
        /// <inheritdoc cref="X"/>
        public float Y;
        /// <inheritdoc cref="X"/>
        public float Z;

        /// <summary>Makes one from its coordinates.</summary>
        public TrackPoint(float x, float y, float z)
        {
            X = x;
            Y = y;
            Z = z;
        }
    }
}
