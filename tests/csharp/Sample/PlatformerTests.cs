using TowerDefense;

namespace Levelsmith.Tests
{
    static class PlatformerTests
    {
        static Player Play(PlatformerScreen screen, float seconds) =>
            new Player(frame => screen.Update(frame, seconds));

        [Test]
        static void KeysRunTurnAndJump()
        {
            using (var screen = new PlatformerScreen(1))
            {
                Player player = Play(screen, 0.05f);
                player.Hold(Keys.Right, 2);
                Check.That(screen.Session.Player.Heading > 0.2f, "it has turned to the right");
                player.Hold(Keys.Up | Keys.Space, 4);
                Check.That(screen.Session.Player.Position.Y > 1, "it has jumped");
                player.Hold(Keys.Down, 70);
                Check.That(player.Sees("Falls 1"), "backing off the block is a fall");
            }
        }

        [Test]
        static void TheSolverPlaysAndTheDifficultyFollowsIt()
        {
            using (var screen = new PlatformerScreen(1))
            {
                Player player = Play(screen, 0.25f);
                Area slider = PlatformerScreen.DifficultySlider;
                player.Point(slider.X + 1, slider.Y + 1, true);
                Check.That(player.Sees("Difficulty 0.00"), "the slider sets the difficulty");
                player.Click("Watch the solver");
                player.Click("Follow my failures");
                player.Hold(Keys.None, 80);
                player.Photograph("platformer");
                Check.That(screen.Session.Passed > 10 && screen.Session.Difficulty > 0.05, "the solver gets on");
            }
        }
    }
}
