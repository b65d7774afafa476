using System;

namespace UnityEngine
{
    public class Object
    {
        public extern string name { get; set; }
        public extern HideFlags hideFlags { get; set; }
        public static extern void Destroy(Object obj);
        public static extern void DestroyImmediate(Object obj);
        public static extern implicit operator bool(Object exists);
        public static extern bool operator ==(Object x, Object y);
        public static extern bool operator !=(Object x, Object y);
        public override extern bool Equals(object other);
        public override extern int GetHashCode();
    }

    public class ScriptableObject : Object
    {
        public static extern T CreateInstance<T>() where T : ScriptableObject;
    }

    public sealed class GameObject : Object
    {
        public extern GameObject(string name);
        public extern SceneManagement.Scene scene { get; }
        public extern T AddComponent<T>() where T : Component;
    }

    public class Component : Object
    {
        public extern GameObject gameObject { get; }
        public extern Transform transform { get; }
        public extern T GetComponent<T>();
        public extern T GetComponentInParent<T>();
    }

    public class Transform : Component
    {
        public extern Vector3 localPosition { get; set; }
    }

    public class Behaviour : Component
    {
        public extern bool enabled { get; set; }
        public extern bool isActiveAndEnabled { get; }
    }

    public class MonoBehaviour : Behaviour { }

    [Flags]
    public enum HideFlags { HideAndDontSave = 61 }

    public class Application
    {
        public static extern event Action quitting;
        public static extern bool isEditor { get; }
        public static extern bool isPlaying { get; }
        public static extern string persistentDataPath { get; }
        public static extern string streamingAssetsPath { get; }
        public static extern void OpenURL(string url);
    }

    public class Debug
    {
        public static extern void Log(object message);
        public static extern void LogWarning(object message, Object context);
        public static extern void LogException(Exception exception, Object context);
    }

    public class Time
    {
        public static extern float deltaTime { get; }
        public static extern float timeScale { get; set; }
    }

    public static class Random
    {
        public static extern int Range(int minInclusive, int maxExclusive);
        public static extern float Range(float minInclusive, float maxInclusive);
    }

    public class Input
    {
        public static extern Vector3 mousePosition { get; }
        public static extern bool GetMouseButtonDown(int button);
        public static extern bool GetKey(KeyCode key);
    }

    public enum KeyCode { Space = 32, UpArrow = 273, DownArrow = 274, RightArrow = 275, LeftArrow = 276 }

    public class GridLayout : Behaviour { }
}

namespace UnityEngine.SceneManagement
{
    public struct Scene
    {
        public extern string name { get; set; }
    }

    public class SceneManager
    {
        public static extern void LoadScene(string sceneName);
    }
}
