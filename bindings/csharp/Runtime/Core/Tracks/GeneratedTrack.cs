using System;
using System.Collections.Generic;
using Levelsmith.Interop;

namespace Levelsmith
{
    /// <summary>A whole track from a <see cref="TrackGenerator"/>. It holds nothing to dispose of.</summary>
    public sealed class GeneratedTrack
    {
        internal GeneratedTrack(Handle track, string shortfall)
        {
            Shortfall = shortfall;
            track.Check(Native.lsm_track_count_pieces(track.Id, out uint count));
            var pieces = new TrackPiece[count];
            for (uint i = 0; i < count; i++) pieces[i] = new TrackPiece(track, i, Native.lsm_track_get_piece);
            Pieces = Array.AsReadOnly(pieces);
            Json = Buffers.ReadText((byte[] text, ulong capacity, out ulong needed) =>
                Native.lsm_track_get_json(track.Id, text, capacity, out needed));
        }

        /// <summary>Whether it reaches its goals, and the solver has finished it.</summary>
        public bool IsValid => Shortfall == null;

        /// <summary>Why it is not valid, or null.</summary>
        public string Shortfall { get; }

        /// <summary>In order, starting with those that open every track of its game.</summary>
        public IReadOnlyList<TrackPiece> Pieces { get; }

        /// <summary>Its file, with its segments, goals, obstacles and metrics.</summary>
        public string Json { get; }
    }
}
