using System;
using System.Collections.Generic;
using System.Globalization;
using System.Linq;
using System.Text.RegularExpressions;
using Levelsmith.Interop;

namespace Levelsmith
{
    /// <summary>
    /// Copies of one built-in game that take their steps together, for a learner of your own. Every array has the first
    /// game's values, then the second's, and so on. Use it from one thread at a time.
    /// </summary>
    public sealed class Environments : IDisposable
    {
        readonly Handle handle;
        readonly byte[] states;

        /// <summary>Opens the games. Game <c>i</c> starts as if it had been reset with the seed <c>i</c>.</summary>
        /// <param name="game">A built-in problem's or track's name, or the text of a problem's file.</param>
        /// <param name="count">How many copies.</param>
        /// <param name="optionsJson">Gymnasium's options (see docs/python.md), with "version": 1.</param>
        public Environments(string game, int count, string optionsJson = null)
        {
            LevelsmithLibrary.Require();
            Status.Check(Native.lsm_environments_open(
                Buffers.Encode(game, nameof(game)), Buffers.EncodeOptional(optionsJson, nameof(optionsJson)),
                Status.NotNegative(count, nameof(count)), out ulong id));
            handle = new Handle(id, Native.lsm_environments_free, nameof(Environments));
            string json = ToJson();
            ObservationLength = Regex.Matches(Capture(json, @"""observations"":\{(.*?)\}"), @"\[.*?\]").Cast<Match>()
                .Sum(shape => Numbers(shape.Value).Aggregate(1, (size, side) => size * side));
            Branches = Array.AsReadOnly(Numbers(Capture(json, @"""branches"":\[(.*?)\]")));
            ContinuousLength = Numbers(Capture(json, @"""continuous"":(\d+)"))[0];
            Observations = new float[count * ObservationLength];
            Masks = new byte[count * Branches.Sum()];
            Rewards = new float[count];
            states = new byte[count];
            Observe();
        }

        /// <summary>The number of games.</summary>
        public int Count => states.Length;

        /// <summary>How many numbers one game observes.</summary>
        public int ObservationLength { get; }

        /// <summary>The number of choices in each of one game's discrete actions.</summary>
        public IReadOnlyList<int> Branches { get; }

        /// <summary>The number of one game's continuous actions.</summary>
        public int ContinuousLength { get; }

        /// <summary>What each game sees now. This and the arrays below are refilled by every step and reset.</summary>
        public float[] Observations { get; }

        /// <summary>1 for each discrete choice that is worth taking, though any may be taken.</summary>
        public byte[] Masks { get; }

        /// <summary>What each game's last step earned.</summary>
        public float[] Rewards { get; }

        /// <summary>Whether nothing more can be earned in a game's episode.</summary>
        public bool HasEnded(int index) => Is(index, Native.LSM_STEP_ENDED);

        /// <summary>Whether a limit on steps has stopped a game's episode.</summary>
        public bool WasInterrupted(int index) => Is(index, Native.LSM_STEP_INTERRUPTED);

        /// <summary>Whether it ended with a valid level, an escape or a finished track.</summary>
        public bool HasSucceeded(int index) => Is(index, Native.LSM_STEP_SUCCEEDED);

        /// <summary>Starts every game anew: each from its seed or, with none, from where its random stream is.</summary>
        public void Reset(long[] seeds = null)
        {
            ulong[] given = Array.ConvertAll(seeds ?? new long[0], seed => unchecked((ulong)seed));
            handle.Check(Native.lsm_environments_reset(handle.Id, given, (ulong)given.Length));
            Observe();
        }

        /// <summary>
        /// Takes each game's actions; an array that the game has no use for may be null. A game whose episode was over
        /// starts anew instead. After a bad action, no game has moved.
        /// </summary>
        public void Step(int[] discrete, float[] continuous = null)
        {
            handle.Check(Native.lsm_environments_step(
                handle.Id, discrete, (ulong)(discrete?.Length ?? 0), continuous, (ulong)(continuous?.Length ?? 0)));
            Observe();
        }

        /// <summary>One game's level as rows of symbols, or its track so far as JSON.</summary>
        public string GetText(int index) => Buffers.ReadText((byte[] text, ulong capacity, out ulong needed) =>
            Native.lsm_environments_get_text(
                handle.Id, Status.NotNegative(index, nameof(index)), text, capacity, out needed)).TrimEnd('\n');

        /// <summary>A picture of one game.</summary>
        public LevelPicture Draw(int index)
        {
            uint game = Status.NotNegative(index, nameof(index)), width = 0;
            byte[] pixels = Buffers.Read((byte[] buffer, ulong capacity, out ulong needed) =>
                Native.lsm_environments_draw(handle.Id, game, out width, buffer, capacity, out needed));
            return new LevelPicture((int)width, pixels.Length / 4 / (int)width, pixels);
        }

        /// <summary>Describes the shapes and the bound of one game's observations, and its actions.</summary>
        public string ToJson() => Buffers.ReadText((byte[] text, ulong capacity, out ulong needed) =>
            Native.lsm_environments_get_json(handle.Id, text, capacity, out needed));

        /// <summary>Frees the games.</summary>
        public void Dispose() => handle.Dispose();

        // The library writes JSON in one compact form, and Unity has no parser that the core could use.
        static string Capture(string json, string pattern) => Regex.Match(json, pattern).Groups[1].Value;

        static int[] Numbers(string text) => Regex.Matches(text, @"\d+").Cast<Match>()
            .Select(number => int.Parse(number.Value, CultureInfo.InvariantCulture)).ToArray();

        bool Is(int index, int state) => (uint)index < Count
            ? (states[index] & state) != 0
            : throw new ArgumentOutOfRangeException(nameof(index), $"There is no game {index}. Use one below {Count}.");

        void Observe() => handle.Check(Native.lsm_environments_observe(
            handle.Id, Observations, (ulong)Observations.Length, Masks, (ulong)Masks.Length, Rewards, (ulong)Count,
            states, (ulong)Count));
    }
}
