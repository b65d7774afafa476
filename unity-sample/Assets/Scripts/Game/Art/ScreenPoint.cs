namespace TowerDefense
{
    /// <summary>A place in pixels, from the top left.</summary>
    struct ScreenPoint
    {
        public readonly float X, Y;

        public ScreenPoint(float x, float y)
        {
            X = x;
            Y = y;
        }
    }
}
