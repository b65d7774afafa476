using UnityEngine;

namespace Levelsmith
{
    /// <summary>Conversions to and from Unity's own types.</summary>
    public static class UnityExtensions
    {
        /// <summary>Makes a texture, which is yours to destroy.</summary>
        public static Texture2D ToTexture(this LevelPicture picture)
        {
            var texture = new Texture2D(picture.Width, picture.Height, TextureFormat.RGBA32, false);
            texture.wrapMode = TextureWrapMode.Clamp;
            texture.SetPixelData(picture.ToRgba(bottomUp: true), 0);
            texture.Apply();
            return texture;
        }

        /// <summary>The same place in Unity's left-handed axes, so that a turn to the right stays one.</summary>
        public static Vector3 ToVector3(this TrackPoint point) => new Vector3(point.X, point.Y, -point.Z);

        /// <summary>The reverse of <see cref="ToVector3"/>.</summary>
        public static TrackPoint ToTrackPoint(this Vector3 point) => new TrackPoint(point.x, point.y, -point.z);

        /// <summary>Adds two values.</summary>
        public static void Add(this Observations observations, Vector2 value)
        {
            observations.Add(value.x);
            observations.Add(value.y);
        }

        /// <summary>Adds three values.</summary>
        public static void Add(this Observations observations, Vector3 value)
        {
            observations.Add(value.x);
            observations.Add(value.y);
            observations.Add(value.z);
        }
    }
}
