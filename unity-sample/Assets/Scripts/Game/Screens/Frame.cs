using System.Collections.Generic;

namespace TowerDefense
{
    /// <summary>Text for the engine to draw over the picture.</summary>
    struct Caption
    {
        public string Text;
        public Area Area;
        public int Size, Rgb;
        public bool IsCentred;
    }

    /// <summary>
    /// All that passes between a screen and the engine: the pointer comes in, and a picture and captions go out.
    /// </summary>
    sealed class Frame
    {
        public readonly PixelBuffer Picture = new PixelBuffer(Board.Width, Board.Height);
        public readonly List<Caption> Captions = new List<Caption>();
        bool isClickWaiting;

        public float PointerX { get; private set; }

        public float PointerY { get; private set; }

        /// <summary>A place in the bar of buttons.</summary>
        public static Area Slot(float x, float width) => new Area(x, Board.Bottom + 12, width, 48);

        public void Begin(float pointerX, float pointerY, bool isClicked)
        {
            PointerX = pointerX;
            PointerY = pointerY;
            isClickWaiting = isClicked;
            Captions.Clear();
        }

        /// <summary>Says whether the area was clicked. Each click goes to one caller.</summary>
        public bool TakeClick(Area area)
        {
            if (!isClickWaiting || !area.Contains(PointerX, PointerY)) return false;
            isClickWaiting = false;
            return true;
        }

        public void Write(string text, Area area, int size, int rgb, bool isCentred = true) =>
            Captions.Add(new Caption { Text = text, Area = area, Size = size, Rgb = rgb, IsCentred = isCentred });

        /// <summary>Writes in the bar above the map.</summary>
        public void Report(string text, float x, int rgb) =>
            Write(text, new Area(x, 0, Board.Width - x, Board.Top), 20, rgb, isCentred: false);

        /// <summary>Draws a button, and says whether it was clicked.</summary>
        public bool Button(string text, Area area, bool isChosen = false, bool isEnabled = true, float indent = 0)
        {
            bool isLit = isEnabled && area.Contains(PointerX, PointerY);
            Picture.Box(area, 10, isChosen ? Palette.Blue : isLit ? Palette.PanelLit : Palette.Panel,
                isEnabled ? 1 : 0.4f);
            Write(text, new Area(area.X + indent, area.Y, area.Width - indent, area.Height), 18,
                isEnabled ? Palette.White : Palette.Muted);
            return isEnabled && TakeClick(area);
        }
    }
}
