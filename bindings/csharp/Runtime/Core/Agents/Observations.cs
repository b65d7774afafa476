using System;
using Levelsmith.Interop;

namespace Levelsmith
{
    /// <summary>Collects what an agent sees. Add the same things in the same order every time.</summary>
    public sealed class Observations
    {
        internal float[] Values;

        internal Observations(int length) => Values = new float[length];

        /// <summary>The number of values added so far.</summary>
        public int Count { get; internal set; }

        /// <summary>Adds one finite number.</summary>
        public void Add(float value)
        {
            if (float.IsNaN(value) || float.IsInfinity(value))
                throw new ArgumentException($"Observation {Count} is {value}. Give finite numbers.", nameof(value));
            // Any surplus is kept, so that the library can say how many there were.
            if (Count == Values.Length) Array.Resize(ref Values, 2 * Count);
            Values[Count++] = value;
        }

        /// <summary>Adds 1 or 0.</summary>
        public void Add(bool value) => Add(value ? 1f : 0f);

        /// <summary>Adds every number of an array.</summary>
        public void Add(float[] values)
        {
            foreach (float value in Status.NotNull(values, nameof(values))) Add(value);
        }

        /// <summary>Adds <paramref name="count"/> values: 1 at <paramref name="index"/>, and 0 elsewhere.</summary>
        public void AddOneHot(int index, int count)
        {
            if (index < 0 || index >= count)
                throw new ArgumentOutOfRangeException(nameof(index),
                    $"index is {index}. Give one from 0 to {count - 1}.");
            for (int i = 0; i < count; i++) Add(i == index);
        }
    }
}
