using System;
using System.IO;
using System.Linq;
using System.Text;
using TowerDefense;

namespace Levelsmith.Tests
{
    /// <summary>Uses one of the sample's screens as a person does: by reading its captions and clicking.</summary>
    sealed class Player
    {
        readonly Frame frame = new Frame();
        readonly Action<Frame> update;

        public Player(Action<Frame> update)
        {
            this.update = update;
            Wait();
        }

        public void Wait() => Point(-1, -1, false);

        public void Point(float x, float y, bool clicks)
        {
            frame.Begin(x, y, clicks);
            update(frame);
        }

        public void Hold(Keys keys, int frames)
        {
            frame.Keys = keys;
            for (int i = 0; i < frames; i++) Wait();
            frame.Keys = Keys.None;
        }

        public void Click(Cell cell) => Point(Board.X(cell.X), Board.Y(cell.Y), true);

        public void Click(string text)
        {
            Area area = frame.Captions.Single(caption => caption.Text == text).Area;
            Point(area.X + area.Width / 2, area.Y + area.Height / 2, true);
        }

        public bool Sees(string text)
        {
            Wait();
            return frame.Captions.Any(caption => caption.Text.Contains(text));
        }

        /// <summary>
        /// Leaves the picture, without its captions, beside the tests for anyone who changes the art.
        /// </summary>
        public void Photograph(string name)
        {
            PixelBuffer picture = frame.Picture;
            using (var file = new BinaryWriter(File.Create(Path.Combine(Fixtures.Build, name + ".pam"))))
            {
                file.Write(
                    Encoding.ASCII.GetBytes(
                    $"P7\nWIDTH {picture.Width}\nHEIGHT {picture.Height}\nDEPTH 4\nMAXVAL " +
                    "255\nTUPLTYPE RGB_ALPHA\nENDHDR\n"));
                for (int y = picture.Height - 1; y >= 0; y--)
                    for (int x = 0; x < picture.Width; x++) file.Write(picture.Pixels[y * picture.Width + x]);
            }
        }
    }
}
