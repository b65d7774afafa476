using UnityEngine;

namespace Levelsmith
{
    /// <summary>Saves running jobs and ends the library's threads when a built game quits.</summary>
    internal static class PlayerShutdown
    {
        [RuntimeInitializeOnLoadMethod(RuntimeInitializeLoadType.SubsystemRegistration)]
        static void Register()
        {
            // In the editor this event marks the end of Play mode, which the editor window's job must outlive.
            if (!Application.isEditor) Application.quitting += LevelsmithLibrary.Shutdown;
        }
    }
}
