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
