namespace UnityEngine
{
    public sealed class Screen
    {
        public static extern int width { get; }
        public static extern int height { get; }
    }

    public enum TextureFormat { RGBA32 = 4 }

    public enum TextureWrapMode { Clamp = 1 }

    public class Texture : Object
    {
        public virtual extern int width { get; set; }
        public virtual extern int height { get; set; }
        public extern TextureWrapMode wrapMode { get; set; }
    }

    public sealed class Texture2D : Texture
    {
        public extern Texture2D(int width, int height, TextureFormat textureFormat, bool mipChain);
        public extern void SetPixelData<T>(T[] data, int mipLevel, int sourceDataStartIndex = 0);
        public extern void Apply();
    }

    public enum SpriteMeshType { FullRect = 0 }

    public sealed class Sprite : Object
    {
        public extern Texture2D texture { get; }
        public static extern Sprite Create(Texture2D texture, Rect rect, Vector2 pivot, float pixelsPerUnit,
            uint extrude, SpriteMeshType meshType);
    }
}

namespace UnityEngine.Tilemaps
{
    public abstract class TileBase : ScriptableObject { }

    public class Tile : TileBase
    {
        public enum ColliderType { None = 0 }

        public extern Sprite sprite { get; set; }
        public extern ColliderType colliderType { get; set; }
    }

    public sealed class Tilemap : GridLayout
    {
        public extern TileBase GetTile(Vector3Int position);
        public extern void SetTile(Vector3Int position, TileBase tile);
        public extern void SetTiles(Vector3Int[] positionArray, TileBase[] tileArray);
        public extern void ClearAllTiles();
    }
}
