using System;
using System.IO;
using System.Linq;
using System.Text;
using UnityEditor;
using UnityEngine;

namespace Levelsmith.Authoring
{
    /// <summary>Picks a problem, trains it, previews its levels and saves its model.</summary>
    internal sealed class LevelsmithWindow : EditorWindow
    {
        // In the project's cache, where Unity imports nothing.
        const string ModelPath = "Library/Levelsmith/window.onnx";
        const float Margin = 24;

        [SerializeField] LevelsmithProblem asset = null;
        [SerializeField] string builtin = "zelda";
        [SerializeField] int seconds = 60;
        [SerializeField] long seed = 0;
        [SerializeField] bool raw = false;
        [SerializeField] TrainingRecord record = new TrainingRecord();

        readonly PreviewView previews = new PreviewView();
        // Unity would otherwise carry these over a reload, though the workbench that they describe is gone.
        [NonSerialized] byte[] openedFile;
        [NonSerialized] string error;
        string[] builtins = new string[0];
        Workbench bench;
        Vector2 scroll;
        // Run after OnGUI, whose controls must not change between its layout and its event.
        Action deferred;

        [MenuItem("Window/Levelsmith")]
        static void Open() => GetWindow<LevelsmithWindow>("Levelsmith");

        bool IsTraining => bench != null && bench.IsTraining;

        void OnEnable() => deferred = Reopen;

        void OnDisable() => CloseBench();

        // Unity calls this ten times a second.
        void OnInspectorUpdate()
        {
            Action action = deferred;
            deferred = null;
            if (action == null && !IsTraining && HasFileChanged()) action = Reopen;
            if (action != null || IsTraining || (bench != null && bench.IsPreviewing)) Repaint();
            try
            {
                if (action != null) error = null;
                action?.Invoke();
                if (bench == null) return;
                bench.Update();
                previews.Show(bench.Levels);
            }
            catch (Exception failure) when (
                failure is LevelsmithException || failure is IOException || failure is UnauthorizedAccessException)
            {
                error = failure.Message;
                Repaint();
            }
        }

        void OnGUI()
        {
            var plain = new GUIStyle(EditorStyles.wordWrappedLabel) { richText = false };
            scroll = EditorGUILayout.BeginScrollView(scroll);
            using (new EditorGUI.DisabledScope(IsTraining)) DrawProblem();
            if (error != null)
                GUILayout.Label(error, new GUIStyle(EditorStyles.helpBox) { richText = false, fontSize = 12 });
            if (bench != null)
            {
                DrawTraining(plain);
                DrawPreview(plain);
            }
            EditorGUILayout.EndScrollView();
        }

        void DrawProblem()
        {
            GUILayout.Label("Problem", EditorStyles.boldLabel);
            EditorGUI.BeginChangeCheck();
            asset = (LevelsmithProblem)EditorGUILayout.ObjectField("Yours", asset, typeof(LevelsmithProblem), false);
            using (new EditorGUI.DisabledScope(asset != null))
            {
                int picked = EditorGUILayout.Popup("Built in", Array.IndexOf(builtins, builtin), builtins);
                if (picked >= 0) builtin = builtins[picked];
            }
            if (EditorGUI.EndChangeCheck()) deferred = Reopen;
            Button("Copy to a new problem asset...", bench != null, CopyProblem);
        }

        void DrawTraining(GUIStyle plain)
        {
            GUILayout.Label("Training", EditorStyles.boldLabel);
            using (new EditorGUI.DisabledScope(IsTraining))
                seconds = Math.Max(1, EditorGUILayout.IntField("Seconds", seconds));
            using (new EditorGUILayout.HorizontalScope())
            {
                Button("Train", !IsTraining, () => bench.Train(seconds));
                Button("Cancel", IsTraining, bench.Cancel);
                Button("Save model...", bench.HasTrainedModel,
                    () => AssetFiles.SaveModel(bench.Problem.Name, bench.ExportModel()));
            }
            CurveView.Draw(record);
            TrainingProgress progress = bench.Progress;
            GUILayout.Label(progress.Steps == 0 ? "" : $"{progress.Steps:N0} steps in {progress.Seconds:0} s", plain);
        }

        void DrawPreview(GUIStyle plain)
        {
            GUILayout.Label("Preview", EditorStyles.boldLabel);
            EditorGUI.BeginChangeCheck();
            seed = EditorGUILayout.LongField("First seed", seed);
            using (new EditorGUI.DisabledScope(!bench.HasTrainedModel))
                raw = EditorGUILayout.Toggle("No retry or repair", raw);
            if (GUILayout.Button("Next levels")) seed += bench.Levels.Length;
            if (EditorGUI.EndChangeCheck()) deferred = () => bench.Preview(seed, raw);
            previews.Draw(position.width - Margin, plain);
        }

        void Button(string text, bool isEnabled, Action action)
        {
            using (new EditorGUI.DisabledScope(!isEnabled))
                if (GUILayout.Button(text)) deferred = action;
        }

        bool HasFileChanged() =>
            asset == null ? openedFile != null : openedFile == null || !asset.bytes.SequenceEqual(openedFile);

        void Reopen()
        {
            CloseBench();
            openedFile = asset == null ? null : asset.bytes;
            builtins = LevelsmithLibrary.BuiltinNames.ToArray();
            Generator untrained = asset == null ? Generator.Builtin(builtin) : Generator.Search(asset.Load());
            bench = new Workbench(untrained, Path.GetFullPath(ModelPath), record);
            bench.Preview(seed, raw);
        }

        void CopyProblem()
        {
            byte[] text = Encoding.UTF8.GetBytes(bench.Problem.ToJson());
            var copy = AssetFiles.Save<LevelsmithProblem>("Save the problem", bench.Problem.Name,
                LevelsmithProblemImporter.Extension, text);
            if (copy != null) asset = copy;
        }

        void CloseBench()
        {
            bench?.Dispose();
            bench = null;
            previews.Clear();
        }
    }
}
