#if ENABLE_INPUT_SYSTEM && !ENABLE_LEGACY_INPUT_MANAGER
using UnityEngine.InputSystem;
using UnityEngine.InputSystem.Controls;
#else
using UnityEngine;
#endif

namespace TowerDefense
{
    /// <summary>The keys that are held down, from whichever input system the project uses.</summary>
    static class KeyInput
    {
#if ENABLE_INPUT_SYSTEM && !ENABLE_LEGACY_INPUT_MANAGER
        public static Keys Held => Keyboard.current == null ? Keys.None : On(Keyboard.current);

        static Keys On(Keyboard keyboard) =>
            If(keyboard.upArrowKey, Keys.Up) | If(keyboard.downArrowKey, Keys.Down) |
            If(keyboard.leftArrowKey, Keys.Left) | If(keyboard.rightArrowKey, Keys.Right) |
            If(keyboard.spaceKey, Keys.Space);

        static Keys If(KeyControl control, Keys key) => control.isPressed ? key : Keys.None;
#else
        public static Keys Held =>
            If(KeyCode.UpArrow, Keys.Up) | If(KeyCode.DownArrow, Keys.Down) | If(KeyCode.LeftArrow, Keys.Left) |
            If(KeyCode.RightArrow, Keys.Right) | If(KeyCode.Space, Keys.Space);

        static Keys If(KeyCode code, Keys key) => Input.GetKey(code) ? key : Keys.None;
#endif
    }
}
