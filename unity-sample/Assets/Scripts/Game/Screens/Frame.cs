using System;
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

    [Flags]
    enum Keys { None = 0, Up = 1, Down = 2, Left = 4, Right = 8, Space = 16 }

    /// <summary>
    /// All that passes between a screen and the engine: input comes in, and a picture and captions go out.
    /// </summary>
    sealed class Frame
    {
        public readonly PixelBuffer Picture = new PixelBuffer(Board.Width, Board.Height);
        public readonly List<Caption> Captions = new List<Caption>();
        bool isClickWaiting;

        /// <summary>Those that are held down.</summary>
        public Keys Keys { get; set; }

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

        /// <summary>1 if the one key is held, -1 if the other is, and 0 for both or neither.</summary>
        public int Axis(Keys more, Keys less) => ((Keys & more) != 0 ? 1 : 0) - ((Keys & less) != 0 ? 1 : 0);

        /// <summary>Draws a slider from 0 to 1, which a click sets, and returns its value.</summary>
        public float Slider(Area area, float value)
        {
            float left = area.X + 24, length = area.Width - 48, middle = area.Y + area.Height / 2;
            if (TakeClick(area)) value = Math.Max(0, Math.Min(1, (PointerX - left) / length));
            Picture.Box(area, 10, Palette.Panel);
            Picture.Line(left, middle, left + length, middle, 6, Palette.Muted);
            Picture.Disc(left + value * length, middle, 11, Palette.Gold);
            return value;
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
