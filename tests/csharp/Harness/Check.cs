using System;
using System.Collections.Generic;
using System.Linq;

namespace Levelsmith.Tests
{
    static class Check
    {
        public static void That(bool holds, string claim)
        {
            if (!holds) throw new Exception("It is not so that " + claim);
        }

        public static void Equal<T>(T expected, T actual) =>
            That(EqualityComparer<T>.Default.Equals(expected, actual), $"this is `{expected}`: `{actual}`");

        public static void Same<T>(IEnumerable<T> expected, IEnumerable<T> actual) =>
            That(expected.SequenceEqual(actual),
                $"this is [{string.Join(", ", expected)}]: [{string.Join(", ", actual)}]");

        public static void Mentions(string text, params string[] parts)
        {
            foreach (string part in parts) That(text.Contains(part), $"`{part}` is in `{text}`");
        }

        public static T Throws<T>(Action action, params string[] parts) where T : Exception
        {
            try
            {
                action();
            }
            catch (T error)
            {
                Mentions(error.Message, parts);
                return error;
            }
            throw new Exception($"No {typeof(T).Name} was thrown.");
        }

        public static void Fails(LevelsmithError kind, Action action, params string[] parts) =>
            Equal(kind, Throws<LevelsmithException>(action, parts).Error);

        /// <summary>
        /// The bytes that this thread allocates in a second run, after the first has warmed everything up.
        /// </summary>
        public static long Allocated(Action action)
        {
            action();
            long before = GC.GetAllocatedBytesForCurrentThread();
            action();
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }
}
