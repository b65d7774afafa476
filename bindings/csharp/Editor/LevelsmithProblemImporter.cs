using System.IO;
using UnityEditor.AssetImporters;
using UnityEngine;

namespace Levelsmith.Authoring
{
    /// <summary>Shows a problem's mistakes in the Console as soon as it is saved.</summary>
    [ScriptedImporter(1, Extension)]
    internal sealed class LevelsmithProblemImporter : ScriptedImporter
    {
        public const string Extension = "lsproblem";

        public override void OnImportAsset(AssetImportContext context)
        {
            var problem = ScriptableObject.CreateInstance<LevelsmithProblem>();
            problem.bytes = File.ReadAllBytes(context.assetPath);
            context.AddObjectToAsset("problem", problem);
            context.SetMainObject(problem);
            try
            {
                problem.Load();
            }
            catch (LevelsmithException error)
            {
                // In a project's first import the native library may not be ready, which is no fault of the file's.
                if (error.Error != LevelsmithError.Unavailable)
                    context.LogImportError($"{context.assetPath}: {error.Message}", problem);
            }
        }
    }
}
