using UnityEditor;
using UnityEngine;

namespace Levelsmith.Authoring
{
    internal static class AssetFiles
    {
        /// <summary>
        /// Asks where to save some bytes, and returns the asset that they become; or null if the user cancels.
        /// </summary>
        public static T Save<T>(string title, string name, string extension, byte[] bytes) where T : Object
        {
            string path = EditorUtility.SaveFilePanelInProject(title, FileNames.Safe(name), extension, "");
            if (string.IsNullOrEmpty(path)) return null;
            LevelsmithLibrary.WriteFile(path, bytes);
            AssetDatabase.ImportAsset(path);
            T asset = AssetDatabase.LoadAssetAtPath<T>(path);
            EditorGUIUtility.PingObject(asset);
            return asset;
        }

        public static void SaveModel(string name, byte[] bytes) =>
            Save<LevelsmithModel>("Save the model", name, LevelsmithModelImporter.Extension, bytes);
    }
}
