using System.IO;
using UnityEditor.AssetImporters;
using UnityEngine;

namespace Levelsmith.Authoring
{
    /// <summary>It has an ending of its own, because Unity disables both importers when two claim .onnx.</summary>
    [ScriptedImporter(1, Extension)]
    internal sealed class LevelsmithModelImporter : ScriptedImporter
    {
        public const string Extension = "lsmodel";

        public override void OnImportAsset(AssetImportContext context)
        {
            var model = ScriptableObject.CreateInstance<LevelsmithModel>();
            model.bytes = File.ReadAllBytes(context.assetPath);
            context.AddObjectToAsset("model", model);
            context.SetMainObject(model);
        }
    }
}
