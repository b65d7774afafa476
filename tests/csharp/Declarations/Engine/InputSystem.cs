namespace UnityEngine.InputSystem
{
    public abstract class InputControl<TValue> where TValue : struct
    {
        public extern TValue ReadValue();
    }

    public class Pointer
    {
        public static extern Pointer current { get; }
        public extern Controls.Vector2Control position { get; }
        public extern Controls.ButtonControl press { get; }
    }

    public class Keyboard
    {
        public static extern Keyboard current { get; }
        public extern Controls.KeyControl upArrowKey { get; }
        public extern Controls.KeyControl downArrowKey { get; }
        public extern Controls.KeyControl leftArrowKey { get; }
        public extern Controls.KeyControl rightArrowKey { get; }
        public extern Controls.KeyControl spaceKey { get; }
    }
}

namespace UnityEngine.InputSystem.Controls
{
    public class Vector2Control : InputControl<Vector2> { }

    public class ButtonControl : InputControl<float>
    {
        public extern bool wasPressedThisFrame { get; }
        public extern bool isPressed { get; }
    }

    public class KeyControl : ButtonControl { }
}
