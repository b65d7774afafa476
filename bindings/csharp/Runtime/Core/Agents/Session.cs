using System;
using System.Collections.Generic;
using System.Linq;
using System.Text;
using System.Threading;
using Levelsmith.Interop;

namespace Levelsmith
{
    /// <summary>
    /// The library's learner for one loop. It opens on first use, so a loop that never trains needs no trainer.
    /// </summary>
    internal sealed class Session : IDisposable
    {
        // Shared by all loops, so that a ticket from one cannot pass for a ticket of another.
        static long lastLearnerId;

        readonly IReadOnlyList<Role> roles;
        readonly AgentLoopOptions options;
        readonly ulong[] oneAgent = new ulong[1];
        readonly ulong[] oneTicket = new ulong[1];
        readonly float[] oneReward = new float[1];
        readonly Dictionary<string, byte[]> signalNames = new Dictionary<string, byte[]>();
        Handle handle;

        public Session(IReadOnlyList<Role> roles, AgentLoopOptions options)
        {
            this.roles = roles;
            this.options = options;
        }

        public bool IsDisposed { get; private set; }

        /// <summary>
        /// False again after a shutdown, since games go on removing and rewarding agents as they quit.
        /// </summary>
        public bool IsOpen => handle != null && handle.IsAlive;

        ulong Id => (handle ?? Open()).Id;

        public void Decide(Role role, DecisionBatch batch)
        {
            ulong id = Id, count = (ulong)batch.Count;
            for (int place = 0; place < batch.Count; place++)
            {
                if (batch[place].LearnerId == 0)
                    batch[place].LearnerId = (ulong)Interlocked.Increment(ref lastLearnerId);
                batch.Ids[place] = batch[place].LearnerId;
                if (role.AuxiliaryLength > 0 && !batch[place].IsLearnerInEpisode) HoldAuxiliary(batch[place]);
            }
            ulong masks = batch.Masker == null ? 0 : count * (ulong)batch[0].Mask.Flags.Length;
            handle.Check(Native.lsm_scene_decide(id, role.Index, batch.Ids, (uint)count,
                batch.Observations, count * (ulong)role.ObservationLength, batch.Masks, masks,
                batch.Discrete, (ulong)batch.Discrete.Length, batch.Continuous, (ulong)batch.Continuous.Length,
                batch.Tickets));
            for (int place = 0; place < batch.Count; place++) ReadWishes(batch[place]);
        }

        public float Signal(Seat seat, string name, float amount, ulong ticket)
        {
            if (!signalNames.TryGetValue(name, out byte[] encoded))
                signalNames[name] = encoded = Buffers.Encode(name, nameof(name));
            handle.Check(
                Native.lsm_scene_signal(Id, seat.Role.Index, seat.LearnerId, encoded, amount, ticket,
                    out float reward));
            return reward;
        }

        public float RewardVariety(Seat seat, float[] transition, ulong ticket)
        {
            handle.Check(Native.lsm_scene_reward_variety(
                Id, seat.Role.Index, seat.LearnerId, transition, (ulong)transition.Length, ticket, out float reward));
            return reward;
        }

        public float ReportGhost(Seat seat, bool hasPassed, ulong ticket)
        {
            handle.Check(Native.lsm_scene_report_ghost(
                Id, seat.Role.Index, seat.LearnerId, hasPassed ? 1u : 0u, ticket, out float reward));
            return reward;
        }

        public void Reward(Seat seat, float reward, ulong ticket)
        {
            oneReward[0] = reward;
            oneTicket[0] = ticket;
            if (IsOpen) handle.Check(Native.lsm_scene_reward(Id, seat.Role.Index, Only(seat), 1, oneReward, oneTicket));
        }

        public void End(Seat seat)
        {
            if (IsOpen) handle.Check(Native.lsm_scene_end_episodes(Id, seat.Role.Index, Only(seat), 1));
        }

        public void Interrupt(Seat seat, bool hasLooked)
        {
            float[] seen = hasLooked ? seat.Observations.Values : null;
            if (IsOpen)
                handle.Check(Native.lsm_scene_interrupt_episodes(Id, seat.Role.Index, Only(seat), 1, seen,
                    (ulong)(seen?.Length ?? 0)));
        }

        public void Remove(Seat seat)
        {
            if (IsOpen && seat.LearnerId != 0)
                handle.Check(Native.lsm_scene_remove_agents(Id, seat.Role.Index, Only(seat), 1));
            seat.LearnerId = 0;
            seat.IsLearnerInEpisode = false;
        }

        public void SetLearning(Role role)
        {
            if (IsOpen) handle.Check(Native.lsm_scene_set_learning(Id, role.Index, (uint)role.Learning));
        }

        public RoleStatistics Poll(Role role)
        {
            if (!IsOpen) return RoleStatistics.Untrained;
            handle.Check(
                Native.lsm_scene_poll(Id, role.Index, out LsmRoleStatistics statistics, LsmRoleStatistics.ByteSize));
            return new RoleStatistics(statistics);
        }

        public byte[] Export(Role role, bool best) => Buffers.Read((byte[] bytes, ulong capacity, out ulong needed) =>
            Native.lsm_scene_export(Id, role.Index, best ? 1u : 0u, bytes, capacity, out needed));

        public void Save()
        {
            if (IsOpen) handle.Check(Native.lsm_scene_save(Id));
        }

        public void Dispose()
        {
            IsDisposed = true;
            handle?.DisposeChecked();
        }

        public void CheckNotDisposed()
        {
            if (IsDisposed)
                throw new ObjectDisposedException(nameof(AgentLoop),
                    "This AgentLoop has been disposed. Make a new one.");
        }

        void HoldAuxiliary(Seat seat)
        {
            float[] given = seat.Agent.AuxiliaryFor(seat.Role);
            handle.Check(Native.lsm_scene_set_auxiliary(
                Id, seat.Role.Index, seat.LearnerId, given, (ulong)(given?.Length ?? 0)));
        }

        void ReadWishes(Seat seat)
        {
            float[] drawn = seat.Actions.Auxiliary;
            if (drawn.Length > 0 && !seat.IsLearnerInEpisode)
                handle.Check(Native.lsm_scene_get_auxiliary(
                    Id, seat.Role.Index, seat.LearnerId, drawn, (ulong)drawn.Length, out _));
            if (!seat.Role.HasGhost) return;
            handle.Check(Native.lsm_scene_wants_ghost(Id, seat.Role.Index, out uint wanted));
            seat.Actions.WantsGhost = wanted != 0;
        }

        ulong[] Only(Seat seat)
        {
            oneAgent[0] = seat.LearnerId;
            return oneAgent;
        }

        Handle Open()
        {
            CheckNotDisposed();
            LevelsmithLibrary.Require();
            Status.Check(Native.lsm_scene_options_init(out LsmSceneOptions native, LsmSceneOptions.ByteSize));
            native.in_step = options.InStep ? 1u : 0u;
            native.seed = unchecked((ulong)options.Seed);
            native.threads = Status.NotNegative(options.Threads, nameof(options.Threads));
            native.resume = (uint)(options.Resume ? Native.LSM_RESUME_NEW_EPISODES : Native.LSM_RESUME_NO);
            string listed = string.Join(",\n", roles.Select(role => role.Json));
            string schedule = string.IsNullOrWhiteSpace(options.ScheduleJson) ? "[]" : options.ScheduleJson;
            byte[] description = Encoding.UTF8.GetBytes(
                "{\"version\": 1, \"roles\": {" + listed + "},\n\"schedule\": " + schedule + "\n}");
            byte[] folder = Buffers.EncodeOptional(options.Folder, nameof(options.Folder));
            Status.Check(
                Native.lsm_scene_open(description, (ulong)description.Length, ref native, folder, out ulong id));
            handle = new Handle(id, Native.lsm_scene_free, nameof(AgentLoop));
            foreach (Role role in roles) SetLearning(role);
            return handle;
        }
    }
}
