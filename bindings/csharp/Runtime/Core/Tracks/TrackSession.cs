using System;
using System.Collections.Generic;
using Levelsmith.Interop;

namespace Levelsmith
{
    /// <summary>How a step of the built-in physics failed.</summary>
    public enum Mishap
    {
        /// <summary>It did not.</summary>
        None = Native.LSM_MISHAP_NONE,
        /// <summary>The player fell from the track, or left the road.</summary>
        Fell = Native.LSM_MISHAP_FELL,
        /// <summary>The rider's head hit a platform.</summary>
        Crashed = Native.LSM_MISHAP_CRASHED,
        /// <summary>The solver passed no piece for some seconds.</summary>
        Stalled = Native.LSM_MISHAP_STALLED,
    }

    /// <summary>
    /// An endless track, laid while someone plays. With physics of your own, call <see cref="NextPiece"/> and
    /// <see cref="Report"/>; with the built-in physics, <see cref="Step"/>. Use it from one thread at a time.
    /// </summary>
    public sealed class TrackSession : IDisposable
    {
        /// <summary>The steps of the built-in physics in one second.</summary>
        public const int StepsPerSecond = Native.LSM_SESSION_STEPS_PER_SECOND;

        static readonly byte[] DifficultyName = Buffers.Encode("difficulty", nameof(Difficulty));

        readonly Handle handle;
        readonly List<TrackPiece> pieces = new List<TrackPiece>();
        bool followsPlayer;

        internal TrackSession(ulong id)
        {
            handle = new Handle(id, Native.lsm_session_free, nameof(TrackSession));
            Pieces = pieces.AsReadOnly();
            CatchUp();
        }

        /// <summary>The pieces so far, starting with those that open every track. The list grows.</summary>
        public IReadOnlyList<TrackPiece> Pieces { get; }

        /// <summary>The player in the built-in physics.</summary>
        public TrackPlayer Player { get; private set; }

        /// <summary>How many of the pieces that player has got past.</summary>
        public int Passed { get; private set; }

        /// <summary>From 0 to 1. A change holds from the next piece on.</summary>
        public double Difficulty
        {
            get
            {
                handle.Check(Native.lsm_session_get_control(handle.Id, DifficultyName, out double value));
                return value;
            }
            set => handle.Check(Native.lsm_session_set_control(handle.Id, DifficultyName, value));
        }

        /// <summary>
        /// If true, <see cref="Difficulty"/> rises by 0.01 with each piece that is passed, and falls by 0.15 with each
        /// failure.
        /// </summary>
        public bool FollowsPlayer
        {
            get => followsPlayer;
            set
            {
                handle.Check(Native.lsm_session_follow_player(handle.Id, value ? 1u : 0u));
                followsPlayer = value;
            }
        }

        /// <summary>A control's present value.</summary>
        public double GetControl(string name)
        {
            handle.Check(
                Native.lsm_session_get_control(handle.Id, Buffers.Encode(name, nameof(name)), out double value));
            return value;
        }

        /// <summary>Changes a control, as <see cref="TrackGenerator.WithControl"/> does.</summary>
        public void SetControl(string name, double value) =>
            handle.Check(Native.lsm_session_set_control(handle.Id, Buffers.Encode(name, nameof(name)), value));

        /// <summary>Lays one more piece, for a player in this state. Keep about five ahead of the player.</summary>
        public TrackPiece NextPiece(TrackPlayer player)
        {
            LsmPlayer native = player.ToNative();
            handle.Check(Native.lsm_session_next_piece(handle.Id, ref native));
            CatchUp();
            return pieces[pieces.Count - 1];
        }

        /// <summary>Says that the player has passed a piece, or has failed one.</summary>
        public void Report(bool hasPassed) => handle.Check(Native.lsm_session_report(handle.Id, hasPassed ? 1u : 0u));

        /// <summary>
        /// Runs the built-in physics for one step, and lays pieces as needed; only those are allocated. After a mishap
        /// the player is back on the track.
        /// </summary>
        /// <param name="throttle">From -1, braking or backing, to 1.</param>
        /// <param name="steer">From -1, left or leaning back, to 1.</param>
        /// <param name="jump">Only the runner can.</param>
        public Mishap Step(float throttle, float steer, bool jump = false) =>
            Advance(new LsmPlayerInput { throttle = throttle, steer = steer, jump = jump ? 1u : 0u });

        /// <summary>The same with the solver at the controls.</summary>
        public Mishap StepSolver() => Advance(new LsmPlayerInput { by_solver = 1 });

        /// <summary>Puts the player back on the track as a mishap does: for a person who is stuck.</summary>
        public void GiveUp()
        {
            handle.Check(Native.lsm_session_give_up(handle.Id));
            CatchUp();
        }

        /// <summary>Frees it. Its pieces stay good.</summary>
        public void Dispose() => handle.Dispose();

        Mishap Advance(LsmPlayerInput input)
        {
            input.size = LsmPlayerInput.ByteSize;
            handle.Check(Native.lsm_session_step(handle.Id, ref input, out uint mishap));
            CatchUp();
            return (Mishap)mishap;
        }

        void CatchUp()
        {
            handle.Check(Native.lsm_session_get_player(handle.Id, out LsmPlayer player, LsmPlayer.ByteSize));
            handle.Check(Native.lsm_session_get_info(handle.Id, out LsmSessionInfo info, LsmSessionInfo.ByteSize));
            Player = TrackPlayer.From(player);
            Passed = (int)info.passed;
            while (pieces.Count < info.piece_count)
                pieces.Add(new TrackPiece(handle, (uint)pieces.Count, Native.lsm_session_get_piece));
        }
    }
}
