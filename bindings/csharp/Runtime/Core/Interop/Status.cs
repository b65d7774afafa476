using System;

namespace Levelsmith.Interop
{
    /// <summary>Turns failures into exceptions.</summary>
    internal static class Status
    {
        [ThreadStatic] static byte[] messageBuffer;

        /// <summary>Must come straight after the call, because the message is that of this thread's last.</summary>
        public static void Check(int status)
        {
            MetricHost.RethrowPending();
            if (status < 0) throw new LevelsmithException((LevelsmithError)status, LastMessage());
        }

        /// <summary>What a call's level misses, or null. It too must come straight after the call.</summary>
        public static string Shortfall(int status) => status == Native.LSM_GOALS_NOT_MET ? LastMessage() : null;

        public static T NotNull<T>(T value, string name) where T : class =>
            value ?? throw new ArgumentNullException(name);

        /// <summary>A negative number would reach the library as a huge one.</summary>
        public static uint NotNegative(int value, string name) =>
            value >= 0
                ? (uint)value
                : throw new ArgumentOutOfRangeException(name, $"{name} is {value}. Give 0 or more.");

        /// <summary>The same for a 64-bit count.</summary>
        public static ulong NotNegative(long value, string name) =>
            value >= 0
                ? (ulong)value
                : throw new ArgumentOutOfRangeException(name, $"{name} is {value}. Give 0 or more.");

        static string LastMessage()
        {
            byte[] message = messageBuffer ?? (messageBuffer = new byte[Native.LSM_MESSAGE_CAPACITY]);
            Native.lsm_last_error(message, (ulong)message.Length, out _);
            return Buffers.Decode(message);
        }
    }
}
