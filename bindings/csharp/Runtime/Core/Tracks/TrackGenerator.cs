using System;
using System.Collections.Generic;
using System.Text;
using System.Text.RegularExpressions;
using Levelsmith.Interop;

namespace Levelsmith
{
    /// <summary>
    /// Makes tracks for "platformer", "racing" or "motorbike": whole, or piece by piece during play. Any number of
    /// threads may use one at once.
    /// </summary>
    public sealed class TrackGenerator : IDisposable
    {
        readonly Handle handle;

        TrackGenerator(ulong id) => handle = new Handle(id, Native.lsm_track_generator_free, nameof(TrackGenerator));

        /// <summary>One of <see cref="LevelsmithLibrary.TrackNames"/>.</summary>
        public string Game => Regex.Match(Describe(), @"""game"":""([^""]*)").Groups[1].Value;

        /// <summary>What <see cref="WithControl"/> can set. Every read makes a new list.</summary>
        public IReadOnlyList<ControlRange> Controls => ControlRange.ReadAll(Describe());

        /// <summary>A game's trained generator and solver.</summary>
        public static TrackGenerator Builtin(string game)
        {
            LevelsmithLibrary.Require();
            Status.Check(Native.lsm_track_generator_builtin(Buffers.Encode(game, nameof(game)), out ulong id));
            return new TrackGenerator(id);
        }

        /// <summary>The baseline that trained generators are judged against: it lays tracks by fixed rules.</summary>
        public static TrackGenerator ByRule(string game)
        {
            LevelsmithLibrary.Require();
            Status.Check(Native.lsm_track_generator_by_rule(Buffers.Encode(game, nameof(game)), out ulong id));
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
        public GeneratedTrack Generate(long seed) => Generate(seed, null);

        /// <summary>
        /// The same with options. With <see cref="GenerateOptions.Raw"/> it is the first track laid, ridden once.
        /// </summary>
        public GeneratedTrack Generate(long seed, GenerateOptions options)
        {
            LsmGenerateOptions native = GenerateOptions.ToNative(options);
            int status =
                Native.lsm_track_generator_generate_with(handle.Id, ref native, unchecked((ulong)seed), out ulong id);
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
            return Buffers.ReadReport((byte[] text, ulong capacity, out ulong needed) =>
                Native.lsm_track_generator_playtest(handle.Id, tracks, (ulong)tracks.Length, count,
                    unchecked((ulong)seed), text, capacity, out needed));
        }

        /// <summary>Starts an endless track with this generator's controls. It outlives the generator.</summary>
        public TrackSession StartSession(long seed)
        {
            handle.Check(Native.lsm_session_start(handle.Id, unchecked((ulong)seed), out ulong id));
            return new TrackSession(id);
        }

        /// <summary>The bytes of its model file. One that follows rules has none, and throws.</summary>
        public byte[] ExportModel() => Export(ofSolver: 0);

        /// <summary>The bytes of its solver's model file.</summary>
        public byte[] ExportSolver() => Export(ofSolver: 1);

        /// <summary>Frees it. Its copies, tracks and sessions stay good.</summary>
        public void Dispose() => handle.Dispose();

        string Describe() => Buffers.ReadText((byte[] text, ulong capacity, out ulong needed) =>
            Native.lsm_track_generator_get_json(handle.Id, text, capacity, out needed));

        byte[] Export(uint ofSolver) => Buffers.Read((byte[] bytes, ulong capacity, out ulong needed) =>
            Native.lsm_track_generator_save(handle.Id, ofSolver, bytes, capacity, out needed));
    }
}
