using System;
using UnityEngine;
using Object = UnityEngine.Object;

namespace UnityEditor
{
    public sealed class EditorStyles
    {
        public static extern GUIStyle boldLabel { get; }
        public static extern GUIStyle helpBox { get; }
        public static extern GUIStyle miniLabel { get; }
        public static extern GUIStyle wordWrappedLabel { get; }
    }

    public sealed class EditorGUI
    {
        public struct DisabledScope : IDisposable
        {
            public extern DisabledScope(bool disabled);
            public extern void Dispose();
        }

        public static extern void BeginChangeCheck();
        public static extern bool EndChangeCheck();
        public static extern void DrawRect(Rect rect, Color color);
    }

    public sealed class EditorGUILayout
    {
        public class HorizontalScope : GUI.Scope { public extern HorizontalScope(params GUILayoutOption[] options); }

        public static extern Vector2 BeginScrollView(Vector2 scrollPosition, params GUILayoutOption[] options);
        public static extern void EndScrollView();
        public static extern Rect GetControlRect(bool hasLabel, float height, params GUILayoutOption[] options);
        public static extern int IntField(string label, int value, params GUILayoutOption[] options);
        public static extern long LongField(string label, long value, params GUILayoutOption[] options);
        public static extern Object ObjectField(string label, Object obj, Type objType, bool allowSceneObjects,
            params GUILayoutOption[] options);
        public static extern int Popup(string label, int selectedIndex, string[] displayedOptions,
            params GUILayoutOption[] options);
        public static extern float Slider(float value, float leftValue, float rightValue,
            params GUILayoutOption[] options);
        public static extern string TextArea(string text, params GUILayoutOption[] options);
        public static extern bool Toggle(string label, bool value, params GUILayoutOption[] options);
    }

    public sealed class EditorGUIUtility
    {
        public static extern void PingObject(Object obj);
    }

    public class Handles
    {
        public static extern Color color { get; set; }
        public static extern void DrawAAPolyLine(float width, params Vector3[] points);
    }
}
