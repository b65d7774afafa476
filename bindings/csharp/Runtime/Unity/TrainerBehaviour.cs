using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using UnityEngine;

namespace Levelsmith
{
    /// <summary>
    /// Steps a scene's agents before each physics tick, and trains them: in the editor or in a built game.
    /// </summary>
    [AddComponentMenu("Levelsmith/Trainer"), DefaultExecutionOrder(-100), DisallowMultipleComponent]
    public sealed class TrainerBehaviour : MonoBehaviour
    {
        // Unity's editor refuses more.
        const float FastestTime = 100;

        // Each trainer takes itself out when destroyed, so this is right with domain reload switched off too.
        static readonly List<TrainerBehaviour> Living = new List<TrainerBehaviour>();

        [SerializeField] internal List<RoleSettings> roles = new List<RoleSettings> { new RoleSettings() };
        [Tooltip("Sets Time.timeScale while this is enabled. At 1 it is left alone."), Range(0, FastestTime)]
        [SerializeField] float timeScale = 1;
        [Tooltip("Switch this off to call Step yourself, as a turn-based game would.")]
        [SerializeField] bool stepInFixedUpdate = true;
        [Tooltip("When agents decide, act and end. With every rule, they do so as in Godot.")]
        [SerializeField] AgentRules rules = AgentRules.None;

        [Header("Training")]
        [Tooltip("Keep a checkpoint, each role's best model and statistics, and go on from them next time.")]
        [SerializeField] bool keepRun = true;
        [Tooltip("Where to keep them, under Application.persistentDataPath. If empty, Levelsmith/SCENE. " +
            "Each trainer needs its own.")]
        [SerializeField] string folder = "";
        [Tooltip("Learn within the step, so that a run is repeatable; and not on a worker, where no frame waits.")]
        [SerializeField] bool inStep = false;
        [SerializeField] long seed = 0;
        [Tooltip("For an update. 0 chooses by the number of cores."), Min(0)]
        [SerializeField] int threads = 0;
        [Tooltip("Optional turns to learn, such as " +
            "[{\"learn\": [\"a\"], \"steps\": 50000}, {\"learn\": [\"b\"], \"steps\": 10000}]."), TextArea]
        [SerializeField] string scheduleJson = "";

        [Header("Runtime for models")]
        [Tooltip("All but Builtin need ONNX Runtime, as do other tools' models.")]
        [SerializeField] Backend backend = Backend.Builtin;
        [Tooltip("If the backend is unavailable, try ONNX Runtime's CPU and then the built-in one.")]
        [SerializeField] bool fallback = false;
        [Tooltip("ONNX Runtime's file or folder, under StreamingAssets. If empty, beside the native library.")]
        [SerializeField] string onnxRuntimePath = "";

        readonly List<RoleLink> links = new List<RoleLink>();
        AgentLoop loop;
        float appliedTimeScale = 1;
        float earlierTimeScale = 1;

        /// <summary>
        /// Its roles, each with its mode, model and statistics. It is made from the Inspector's settings on first use.
        /// </summary>
        public AgentLoop Loop => loop ?? Open();

        /// <summary>Sets Time.timeScale while this is enabled: from 0 to 100. At 1 it is left alone.</summary>
        public float TimeScale
        {
            get => timeScale;
            set => timeScale = value >= 0 && value <= FastestTime
                ? value
                : throw new ArgumentOutOfRangeException(nameof(TimeScale),
                    $"TimeScale is {value}. Give 0 to {FastestTime}.");
        }

        /// <summary>Where the run is kept, or null if it is not.</summary>
        public string RunFolder => keepRun
            ? Path.Combine(Application.persistentDataPath,
                folder == "" ? Path.Combine("Levelsmith", gameObject.scene.name ?? "") : folder)
            : null;

        internal AgentLoop RunningLoop => loop;

        /// <summary>Takes one step. Call it yourself only if Step In Fixed Update is off.</summary>
        public void Step()
        {
            AgentLoop running = Loop;
            foreach (RoleLink link in links)
            {
                // By name, because the list can be reordered while playing.
                foreach (RoleSettings settings in roles)
                    if (settings.name == link.Role.Name) link.Sync(settings);
            }
            running.Step();
        }

        internal static TrainerBehaviour FindFor(AgentBehaviour agent)
        {
            TrainerBehaviour above = agent.GetComponentInParent<TrainerBehaviour>();
            if (above != null) return above;
            if (Living.Count == 1) return Living[0];
            throw new InvalidOperationException(
                $"There are {Living.Count} trainers for the agent \"{agent.name}\" to choose from. Have one, " +
                "or set the agent's Trainer.");
        }

        void Awake() => Living.Add(this);

        // Reloading scripts while playing empties the list, and calls only this.
        void OnEnable()
        {
            if (!Living.Contains(this)) Living.Add(this);
        }

        void Update() => ApplyTimeScale(timeScale);

        void FixedUpdate()
        {
            if (!stepInFixedUpdate) return;
            try
            {
                Step();
            }
            catch (Exception error)
            {
                // The same error would otherwise be logged on every tick.
                enabled = false;
                Debug.LogException(error, this);
                Debug.LogWarning("The Levelsmith trainer has stopped after that error. Enable it to go on.", this);
            }
        }

        // A phone may end a paused game without another word.
        void OnApplicationPause(bool isPaused)
        {
            if (isPaused && keepRun) loop?.Save();
        }

        void OnDisable() => ApplyTimeScale(1);

        void OnDestroy()
        {
            Living.Remove(this);
            foreach (RoleLink link in links) link.Dispose();
            links.Clear();
            AgentLoop closing = loop;
            // With scene reload switched off, the editor can wake this same object again.
            loop = null;
            closing?.Dispose();
        }

        AgentLoop Open()
        {
            var options = new AgentLoopOptions
            {
                Folder = RunFolder,
                Resume = keepRun,
                InStep = inStep,
                Seed = seed,
                Threads = threads,
                ScheduleJson = scheduleJson,
                // The Inspector's "Everything" sets every bit, also those that are no rule.
                Rules = rules & (AgentRules)Enum.GetValues(typeof(AgentRules)).Cast<int>().Sum(),
            };
            var runtime = new RuntimeOptions
            {
                Backend = backend,
                Fallback = fallback,
                OnnxRuntimePath = onnxRuntimePath == ""
                    ? null
                    : Path.Combine(Application.streamingAssetsPath, onnxRuntimePath),
            };
            loop = new AgentLoop(roles.Select(role => role.ToDefinition()), options);
            links.AddRange(roles.Select(role => new RoleLink(loop[role.name], role, runtime, seed)));
            return loop;
        }

        // Written only when it changes, so that a game's own pause menu keeps working.
        void ApplyTimeScale(float wanted)
        {
            if (wanted == appliedTimeScale) return;
            if (appliedTimeScale == 1) earlierTimeScale = Time.timeScale;
            Time.timeScale = wanted == 1 ? earlierTimeScale : wanted;
            appliedTimeScale = wanted;
        }
    }
}
