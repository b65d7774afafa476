using UnityEngine;

namespace TowerDefense
{
    sealed class PlatformerScene : PaintedScene
    {
        PlatformerScreen screen;

        protected override void Paint(Frame frame)
        {
            screen = screen ?? new PlatformerScreen(Random.Range(0, 1000000));
            screen.Update(frame, Time.deltaTime);
        }

        void OnDestroy()
        {
            screen?.Dispose();
            screen = null;
        }
    }
}
