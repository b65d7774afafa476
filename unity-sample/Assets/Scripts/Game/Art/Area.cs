namespace TowerDefense
{
    /// <summary>A rectangle of pixels, from the top left.</summary>
    struct Area
    {
        public readonly float X, Y, Width, Height;

        public Area(float x, float y, float width, float height)
        {
            X = x;
            Y = y;
            Width = width;
            Height = height;
        }

        public bool Contains(float x, float y) => x >= X && x < X + Width && y >= Y && y < Y + Height;
    }
}
