using UnityEngine;
#if ENABLE_INPUT_SYSTEM && !ENABLE_LEGACY_INPUT_MANAGER
using UnityEngine.InputSystem;
#endif

namespace TowerDefense
{
    /// <summary>The mouse or a finger, from whichever input system the project uses. Its y goes up.</summary>
    static class PointerInput
    {
#if ENABLE_INPUT_SYSTEM && !ENABLE_LEGACY_INPUT_MANAGER
        public static Vector2 Position =>
            Pointer.current == null ? new Vector2(0, 0) : Pointer.current.position.ReadValue();

        public static bool WasPressed => Pointer.current != null && Pointer.current.press.wasPressedThisFrame;
#else
        public static Vector2 Position => new Vector2(Input.mousePosition.x, Input.mousePosition.y);

        public static bool WasPressed => Input.GetMouseButtonDown(0);
#endif
    }
}
