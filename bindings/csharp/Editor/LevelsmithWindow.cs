using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Text;
using UnityEditor;
using UnityEngine;

namespace Levelsmith.Authoring
{
    /// <summary>Picks a problem, trains it, previews and judges its levels, and saves its model.</summary>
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
        [SerializeField] RecipeChoice recipe = new RecipeChoice();
        [SerializeField] List<ControlSlider> sliders = new List<ControlSlider>();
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
            if (action != null || IsTraining || (bench != null && (bench.IsPreviewing || bench.IsJudging))) Repaint();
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
            Notice(error);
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
            {
                seconds = Math.Max(1, EditorGUILayout.IntField("Seconds", seconds));
                string[] names = RecipeChoice.Names;
                int shown = Array.IndexOf(names, recipe.name), picked = EditorGUILayout.Popup("Recipe", shown, names);
                if (picked != shown) deferred = () => recipe.name = names[picked];
                if (recipe.IsCustom) recipe.json = EditorGUILayout.TextArea(recipe.json);
            }
            using (new EditorGUILayout.HorizontalScope())
            {
                Button("Train", !IsTraining, () => bench.Train(seconds, recipe.Recipe));
                Button("Cancel", IsTraining, bench.Cancel);
                Button("Save model...", bench.HasTrainedModel,
                    () => AssetFiles.SaveModel(bench.Problem.Name, bench.ExportModel()));
                if (bench.IsJudging) Button($"Stop judging ({bench.JudgedShare * 100:0}%)", true, bench.StopJudging);
                else Button("Judge", true, () => bench.Judge());
            }
            CurveView.Draw(record);
            GUILayout.Label(bench.Summary, plain);
            Notice(bench.Warning);
        }

        void DrawPreview(GUIStyle plain)
        {
            GUILayout.Label("Preview", EditorStyles.boldLabel);
            EditorGUI.BeginChangeCheck();
            seed = EditorGUILayout.LongField("First seed", seed);
            using (new EditorGUI.DisabledScope(!bench.HasTrainedModel))
                raw = EditorGUILayout.Toggle("No retry or repair", raw);
            foreach (ControlSlider slider in sliders) DrawSlider(slider);
            if (GUILayout.Button("Next levels")) seed += bench.Levels.Length;
            if (EditorGUI.EndChangeCheck()) deferred = () => bench.Preview(seed, raw, sliders);
            previews.Draw(position.width - Margin, plain);
            Notice(bench.Shortfall);
        }

        static void DrawSlider(ControlSlider slider)
        {
            using (new EditorGUILayout.HorizontalScope())
            {
                slider.isOn = EditorGUILayout.Toggle(slider.metric, slider.isOn);
                using (new EditorGUI.DisabledScope(!slider.isOn))
                    slider.Set(EditorGUILayout.Slider(slider.value, slider.min, slider.max));
            }
        }

        static void Notice(string text)
        {
            if (text == null) return;
            GUILayout.Label(text, new GUIStyle(EditorStyles.helpBox) { richText = false, fontSize = 12 });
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
            Generator untrained = asset == null ? Generator.Builtin(builtin) : Generator.ForProblem(asset.Load());
            sliders = ControlSlider.For(untrained, sliders);
            bench = new Workbench(untrained, Path.GetFullPath(ModelPath), record);
            bench.Judged += page => Application.OpenURL(new Uri(page).AbsoluteUri);
            bench.Preview(seed, raw, sliders);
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
