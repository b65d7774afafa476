using System;
using UnityEngine;
using Object = UnityEngine.Object;

namespace UnityEditor
{
    [AttributeUsage(AttributeTargets.Method)]
    public class InitializeOnLoadMethodAttribute : Attribute { }

    [AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
    public sealed class MenuItem : Attribute { public extern MenuItem(string itemName); }

    public class CustomEditor : Attribute { public extern CustomEditor(Type inspectedType); }

    public static class AssemblyReloadEvents
    {
        public delegate void AssemblyReloadCallback();

        public static extern event AssemblyReloadCallback beforeAssemblyReload;
    }

    public sealed class EditorApplication
    {
        public delegate void CallbackFunction();

        public static CallbackFunction delayCall;
        public static extern event Action quitting;
    }

    public class EditorWindow : ScriptableObject
    {
        public extern Rect position { get; set; }
        public static extern T GetWindow<T>(string title) where T : EditorWindow;
        public static extern T GetWindow<T>(string title, params Type[] desiredDockNextTo) where T : EditorWindow;
        public extern void Repaint();
    }

    public class Editor : ScriptableObject
    {
        public extern Object target { get; set; }
        public extern bool DrawDefaultInspector();
        public virtual extern void OnInspectorGUI();
        public virtual extern bool RequiresConstantRepaint();
    }

    public class EditorUtility
    {
        public static extern void RevealInFinder(string path);
        public static extern string SaveFilePanelInProject(string title, string defaultName, string extension,
            string message);
    }

    public sealed class AssetDatabase
    {
        public static extern void ImportAsset(string path);
        public static extern T LoadAssetAtPath<T>(string assetPath) where T : Object;
    }

    public class AssetImporter : Object { }
}

namespace UnityEditor.AssetImporters
{
    [AttributeUsage(AttributeTargets.Class)]
    public class ScriptedImporterAttribute : Attribute { public extern ScriptedImporterAttribute(int version,
        string ext); }

    public abstract class ScriptedImporter : AssetImporter
    {
        public abstract void OnImportAsset(AssetImportContext ctx);
    }

    public class AssetImportContext
    {
        public extern string assetPath { get; }
        public extern void AddObjectToAsset(string identifier, Object obj);
        public extern void SetMainObject(Object obj);
        public extern void LogImportError(string msg, Object obj);
    }
}
