using System;
using System.Text;
using Levelsmith.Interop;

namespace Levelsmith
{
    /// <summary>
    /// Makes tracks for "platformer", "racing" or "motorbike": whole, or piece by piece during play. Any number of
    /// threads may use one at once.
    /// </summary>
    public sealed class TrackGenerator : IDisposable
    {
        // A buffer that is too short would have the rides made twice.
        const int UsualReportBytes = 1 << 18;

        readonly Handle handle;

        TrackGenerator(ulong id) => handle = new Handle(id, Native.lsm_track_generator_free, nameof(TrackGenerator));

        /// <summary>A game's trained generator and solver.</summary>
        public static TrackGenerator Builtin(string game)
        {
            LevelsmithLibrary.Require();
            Status.Check(Native.lsm_track_generator_builtin(Buffers.Encode(game, nameof(game)), out ulong id));
            return new TrackGenerator(id);
        }

        /// <summary>
        /// Loads the two model files that <c>levelsmith train</c> wrote. With no solver, the built-in one serves.
        /// </summary>
        public static TrackGenerator Load(byte[] model, byte[] solver = null)
        {
            LevelsmithLibrary.Require();
            Status.Check(Native.lsm_track_generator_load(Status.NotNull(model, nameof(model)), (ulong)model.Length,
                solver, (ulong)(solver?.Length ?? 0), out ulong id));
            return new TrackGenerator(id);
        }

        /// <summary>
        /// Makes a copy with a control set: "difficulty" from 0 to 1, the platformer's "climb", or the racing game's
        /// "air_time" and "obstacles".
        /// </summary>
        public TrackGenerator WithControl(string name, double value)
        {
            byte[] encoded = Buffers.Encode(name, nameof(name));
            handle.Check(Native.lsm_track_generator_with_control(handle.Id, encoded, value, out ulong id));
            return new TrackGenerator(id);
        }

        /// <summary>Makes a copy that is bound for the goals, and round the obstacles, of a site's JSON.</summary>
        public TrackGenerator WithSite(string json)
        {
            byte[] site = Encoding.UTF8.GetBytes(Status.NotNull(json, nameof(json)));
            handle.Check(Native.lsm_track_generator_with_site(handle.Id, site, (ulong)site.Length, out ulong id));
            return new TrackGenerator(id);
        }

        /// <summary>The track of a seed. See <see cref="GeneratedTrack.IsValid"/>.</summary>
        public GeneratedTrack Generate(long seed)
        {
            int status = Native.lsm_track_generator_generate(handle.Id, unchecked((ulong)seed), out ulong id);
            handle.Check(status);
            string shortfall = Status.Shortfall(status);
            using (var track = new Handle(id, Native.lsm_track_free, nameof(GeneratedTrack)))
                return new GeneratedTrack(track, shortfall);
        }

        /// <summary>
        /// Has the solver ride each track of a JSON text. The report, in JSON too, has the success rate and where the
        /// rides failed.
        /// </summary>
        public string Playtest(string tracksJson, int runs = 100, long seed = 0)
        {
            byte[] tracks = Encoding.UTF8.GetBytes(Status.NotNull(tracksJson, nameof(tracksJson)));
            uint count = Status.NotNegative(runs, nameof(runs));
            return Buffers.Decode(Buffers.Read(
                (byte[] text, ulong capacity, out ulong needed) => Native.lsm_track_generator_playtest(
                    handle.Id, tracks, (ulong)tracks.Length, count, unchecked((ulong)seed), text, capacity, out needed),
                UsualReportBytes));
        }

        /// <summary>Starts an endless track with this generator's controls. It outlives the generator.</summary>
        public TrackSession StartSession(long seed)
        {
            handle.Check(Native.lsm_session_start(handle.Id, unchecked((ulong)seed), out ulong id));
            return new TrackSession(id);
        }

        /// <summary>Frees it. Its copies, tracks and sessions stay good.</summary>
        public void Dispose() => handle.Dispose();
    }
}
