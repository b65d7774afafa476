using System.IO;
using System.Linq;
using UnityEditor;
using UnityEngine;

namespace Levelsmith.Authoring
{
    /// <summary>Adds each role's statistics to a trainer's Inspector, and saves its model as an asset.</summary>
    [CustomEditor(typeof(TrainerBehaviour))]
    internal sealed class TrainerInspector : Editor
    {
        public override bool RequiresConstantRepaint() => Application.isPlaying;

        public override void OnInspectorGUI()
        {
            DrawDefaultInspector();
            var trainer = (TrainerBehaviour)target;
            foreach (RoleSettings settings in trainer.roles) DrawRole(trainer, settings);
            string folder = trainer.RunFolder;
            using (new EditorGUI.DisabledScope(!Directory.Exists(folder)))
                if (GUILayout.Button("Show the run's folder")) EditorUtility.RevealInFinder(folder);
        }

        static void DrawRole(TrainerBehaviour trainer, RoleSettings settings)
        {
            string roleName = settings.name;
            Role role = trainer.RunningLoop?.Roles.FirstOrDefault(running => running.Name == roleName);
            RoleStatistics statistics = role?.Poll() ?? default(RoleStatistics);
            string safeName = FileNames.Safe(roleName);
            string kept = trainer.RunFolder == null ? null : Path.Combine(trainer.RunFolder, safeName + ".onnx");
            GUILayout.Label(safeName, EditorStyles.boldLabel);
            GUILayout.Label(statistics.Episodes == 0
                ? "No episode has been trained in this play."
                : $"Mean return {statistics.MeanReturn:0.###} after {statistics.Decisions:N0} decisions; " +
                  $"{statistics.Dropped:N0} dropped");
            if (settings.algorithm == LearningAlgorithm.Genetic || settings.algorithm == LearningAlgorithm.MuLambda)
                GUILayout.Label(statistics.Updates == 0
                    ? "No generation has been judged."
                    : $"Best fitness {statistics.BestReturn:0.###} after {statistics.Updates:N0} generations");
            using (new EditorGUI.DisabledScope(statistics.Decisions == 0 && !File.Exists(kept)))
            {
                if (!GUILayout.Button("Save the best model...")) return;
                byte[] model = statistics.Decisions > 0 ? role.ExportModel(best: true) : File.ReadAllBytes(kept);
                // A dialog inside the Inspector's layout would upset it.
                EditorApplication.delayCall += () => AssetFiles.SaveModel(roleName, model);
            }
        }
    }
}
