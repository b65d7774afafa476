using System;

namespace Levelsmith
{
    /// <summary>Keeps a running role and its Inspector settings in step, whichever of them is changed.</summary>
    internal sealed class RoleLink : IDisposable
    {
        readonly PolicyOptions options;
        RoleMode agreedMode;
        LevelsmithModel loadedModel;
        Policy loaded;

        public RoleLink(Role role, RoleSettings settings, RuntimeOptions runtime, long seed)
        {
            Role = role;
            role.Mode = agreedMode = settings.mode;
            options = new PolicyOptions { Runtime = runtime, Seed = seed, Branches = role.Branches };
        }

        public Role Role { get; }

        public void Sync(RoleSettings settings)
        {
            if (settings.mode != agreedMode) Role.Mode = settings.mode;
            settings.mode = agreedMode = Role.Mode;
            // Only now, so that a model which no longer fits does not stand in the way of training a new one.
            bool hasChanged = settings.model != loadedModel ||
                (loaded != null && settings.deterministic != options.Deterministic);
            if (agreedMode == RoleMode.Infer && hasChanged) Load(settings);
        }

        public void Dispose() => loaded?.Dispose();

        void Load(RoleSettings settings)
        {
            options.Deterministic = settings.deterministic;
            Policy next = settings.model == null ? null : settings.model.LoadPolicy(options);
            Role.Policy = next;
            loaded?.Dispose();
            loaded = next;
            loadedModel = settings.model;
        }
    }
}
