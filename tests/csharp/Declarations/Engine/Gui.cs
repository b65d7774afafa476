using System;

namespace UnityEngine
{
    public enum EventType { Repaint = 7 }

    public enum ScaleMode { StretchToFill = 0, ScaleToFit = 2 }

    public enum TextAnchor { MiddleLeft = 3, MiddleCenter = 4, MiddleRight = 5 }

    public sealed class Event
    {
        public static extern Event current { get; set; }
        public extern EventType type { get; set; }
    }

    public sealed class GUIStyleState
    {
        public extern Color textColor { get; set; }
    }

    public sealed class GUIStyle
    {
        public extern GUIStyle();
        public extern GUIStyle(GUIStyle other);
        public extern TextAnchor alignment { get; set; }
        public extern int fontSize { get; set; }
        public extern GUIStyleState normal { get; set; }
        public extern bool richText { get; set; }
    }

    public class GUI
    {
        public abstract class Scope : IDisposable { public extern void Dispose(); }

        public static extern void Label(Rect position, string text, GUIStyle style);
        public static extern void DrawTexture(Rect position, Texture image, ScaleMode scaleMode);
        public static extern void DrawTexture(Rect position, Texture image, ScaleMode scaleMode, bool alphaBlend);
    }

    public sealed class GUILayoutOption { }

    public class GUILayout
    {
        public static extern bool Button(string text, params GUILayoutOption[] options);
        public static extern void Label(string text, params GUILayoutOption[] options);
        public static extern void Label(string text, GUIStyle style, params GUILayoutOption[] options);
    }
}
