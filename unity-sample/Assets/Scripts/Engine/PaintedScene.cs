using UnityEngine;
using UnityEngine.SceneManagement;

namespace TowerDefense
{
    /// <summary>
    /// Shows a <see cref="Frame"/> through IMGUI, which needs no material and so works in every render pipeline.
    /// </summary>
    abstract class PaintedScene : MonoBehaviour
    {
        static readonly Area Whole = new Area(0, 0, Board.Width, Board.Height);
        static readonly Area Link = new Area(Board.Width - 136, 7, 124, 34);

        [Tooltip("The scene that the button in the corner opens.")]
        [SerializeField] string otherScene = "";

        Frame frame;
        Texture2D texture;
        GUIStyle style;

        static float Zoom => Mathf.Min((float)Screen.width / Board.Width, (float)Screen.height / Board.Height);

        protected abstract void Paint(Frame frame);

        static Rect OnScreen(Area area) => new Rect(
            Screen.width / 2f + (area.X - Board.Width / 2f) * Zoom,
            Screen.height / 2f + (area.Y - Board.Height / 2f) * Zoom,
            area.Width * Zoom, area.Height * Zoom);

        void OnEnable()
        {
            frame = new Frame();
            texture = new Texture2D(Board.Width, Board.Height, TextureFormat.RGBA32, false);
            texture.wrapMode = TextureWrapMode.Clamp;
        }

        void OnDisable() => Destroy(texture);

        void Update()
        {
            Rect whole = OnScreen(Whole);
            Vector2 pointer = PointerInput.Position;
            frame.Begin((pointer.x - whole.x) / Zoom, (Screen.height - pointer.y - whole.y) / Zoom,
                PointerInput.WasPressed);
            frame.Keys = KeyInput.Held;
            Paint(frame);
            if (frame.Button(otherScene, Link)) SceneManager.LoadScene(otherScene);
            texture.SetPixelData(frame.Picture.Pixels, 0);
            texture.Apply();
        }

        void OnGUI()
        {
            if (Event.current.type != EventType.Repaint) return;
            GUI.DrawTexture(OnScreen(Whole), texture, ScaleMode.StretchToFill, false);
            style = style ?? new GUIStyle();
            style.richText = false;
            foreach (Caption caption in frame.Captions)
            {
                style.fontSize = Mathf.Max(1, (int)(caption.Size * Zoom));
                style.alignment = caption.IsCentred ? TextAnchor.MiddleCenter : TextAnchor.MiddleLeft;
                style.normal.textColor = new Color((caption.Rgb >> 16) / 255f, (caption.Rgb >> 8 & 255) / 255f,
                    (caption.Rgb & 255) / 255f);
                GUI.Label(OnScreen(caption.Area), caption.Text, style);
            }
        }
    }
}
