using System;

namespace Levelsmith.Interop
{
    /// <summary>Turns failures into exceptions.</summary>
    internal static class Status
    {
        /// <summary>Must come straight after the call, because the message is that of this thread's last.</summary>
        public static void Check(int status)
        {
            MetricHost.RethrowPending();
            if (status >= 0) return;
            var message = new byte[Native.LSM_MESSAGE_CAPACITY];
            Native.lsm_last_error(message, (ulong)message.Length, out _);
            throw new LevelsmithException((LevelsmithError)status, Buffers.Decode(message));
        }

        public static T NotNull<T>(T value, string name) where T : class =>
            value ?? throw new ArgumentNullException(name);

        /// <summary>A negative number would reach the library as a huge one.</summary>
        public static uint NotNegative(int value, string name) =>
            value >= 0
                ? (uint)value
                : throw new ArgumentOutOfRangeException(name, $"{name} is {value}. Give 0 or more.");
    }
}
