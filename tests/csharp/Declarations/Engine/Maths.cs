namespace UnityEngine
{
    public struct Mathf
    {
        public static extern int Clamp(int value, int min, int max);
        public static extern int Max(int a, int b);
        public static extern float Min(float a, float b);
    }

    public struct Vector2
    {
        public float x, y;
        public extern Vector2(float x, float y);
        public static extern implicit operator Vector2(Vector3 v);
        public static extern implicit operator Vector3(Vector2 v);
    }

    public struct Vector3
    {
        public float x, y, z;
        public extern Vector3(float x, float y, float z);
        public extern float magnitude { get; }
        public static extern Vector3 operator +(Vector3 a, Vector3 b);
        public static extern Vector3 operator *(Vector3 a, float d);
    }

    public struct Vector3Int
    {
        public extern Vector3Int(int x, int y, int z);
        public extern int x { get; set; }
        public extern int y { get; set; }
    }

    public struct Rect
    {
        public extern Rect(float x, float y, float width, float height);
        public extern float x { get; set; }
        public extern float y { get; set; }
        public extern float width { get; set; }
        public extern float height { get; set; }
        public extern float yMax { get; set; }
    }

    public struct Color
    {
        public extern Color(float r, float g, float b);
        public extern Color(float r, float g, float b, float a);
    }
}
