using UnityEngine;

namespace TowerDefense
{
    sealed class DefenseScene : PaintedScene
    {
        DefenseScreen screen;

        protected override void Paint(Frame frame)
        {
            screen = screen ?? new DefenseScreen(Random.Range(0, 1000000));
            screen.Update(frame, Time.deltaTime);
        }

        // With scene reload switched off, the next play would otherwise go on with this game.
        void OnDestroy() => screen = null;
    }
}
