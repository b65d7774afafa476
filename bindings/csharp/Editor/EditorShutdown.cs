using UnityEditor;

namespace Levelsmith.Authoring
{
    /// <summary>
    /// Unity never unloads a native library, so its threads must be ended before the scripts that own them go.
    /// </summary>
    internal static class EditorShutdown
    {
        [InitializeOnLoadMethod]
        static void Register()
        {
            AssemblyReloadEvents.beforeAssemblyReload += LevelsmithLibrary.Shutdown;
            EditorApplication.quitting += LevelsmithLibrary.Shutdown;
        }
    }
}
