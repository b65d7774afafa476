using System.Collections.Generic;
using UnityEditor;
using UnityEngine;

namespace Levelsmith.Authoring
{
    /// <summary>Draws a run's success and yield against its budget.</summary>
    internal static class CurveView
    {
        const float Height = 130;
        static readonly Color Paper = new Color(0.12f, 0.13f, 0.16f);
        static readonly Color Rule = new Color(1, 1, 1, 0.1f);
        static readonly Color SuccessInk = new Color(0.35f, 0.65f, 1);
        static readonly Color YieldInk = new Color(1, 0.7f, 0.25f);

        public static void Draw(TrainingRecord record)
        {
            Rect area = EditorGUILayout.GetControlRect(false, Height);
            if (Event.current.type != EventType.Repaint) return;
            EditorGUI.DrawRect(area, Paper);
            for (int quarter = 1; quarter < 4; quarter++)
                EditorGUI.DrawRect(new Rect(area.x, area.y + area.height * quarter / 4, area.width, 1), Rule);
            DrawLine(area, record.done, record.success, SuccessInk, "Valid", 2);
            DrawLine(area, record.done, record.bestYield, YieldInk, "Valid and varied", 1);
        }

        static void DrawLine(Rect area, List<float> across, List<float> up, Color ink, string name, int row)
        {
            var style = new GUIStyle(EditorStyles.miniLabel) { alignment = TextAnchor.MiddleRight };
            style.normal.textColor = ink;
            string latest = up.Count == 0 ? "" : $": {up[up.Count - 1] * 100:0} of 100";
            GUI.Label(new Rect(area.x, area.yMax - 16 * row - 4, area.width - 6, 16), name + latest, style);
            if (across.Count < 2) return;
            var points = new Vector3[across.Count];
            for (int i = 0; i < points.Length; i++)
                points[i] = new Vector3(area.x + area.width * across[i], area.yMax - 2 - (area.height - 4) * up[i], 0);
            Color earlier = Handles.color;
            Handles.color = ink;
            Handles.DrawAAPolyLine(3, points);
            Handles.color = earlier;
        }
    }
}
