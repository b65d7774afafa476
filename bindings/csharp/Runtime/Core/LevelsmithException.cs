using System;
using Levelsmith.Interop;

namespace Levelsmith
{
    /// <summary>The kind of failure. Later versions may add more.</summary>
    public enum LevelsmithError
    {
        /// <summary>An argument or option is out of range.</summary>
        Argument = Native.LSM_ERROR_ARGUMENT,
        /// <summary>The object was freed by another thread.</summary>
        Handle = Native.LSM_ERROR_HANDLE,
        /// <summary>An array is too short.</summary>
        Buffer = Native.LSM_ERROR_BUFFER,
        /// <summary>A malformed problem, role or schedule.</summary>
        Problem = Native.LSM_ERROR_PROBLEM,
        /// <summary>A malformed level.</summary>
        Level = Native.LSM_ERROR_LEVEL,
        /// <summary>A model that is damaged, or made for something else.</summary>
        Model = Native.LSM_ERROR_MODEL,
        /// <summary>A damaged checkpoint, or one of another run.</summary>
        Checkpoint = Native.LSM_ERROR_CHECKPOINT,
        /// <summary>The system refused a file or a thread.</summary>
        IO = Native.LSM_ERROR_IO,
        /// <summary>What was asked for is not there: not yet, not for this object, or not in this build.</summary>
        Unavailable = Native.LSM_ERROR_UNAVAILABLE,
        /// <summary>A fault in the library. Please report it.</summary>
        Internal = Native.LSM_ERROR_INTERNAL,
        /// <summary>ONNX Runtime, or the backend asked of it, is missing or has failed.</summary>
        Runtime = Native.LSM_ERROR_RUNTIME,
    }

    /// <summary>A failure whose message names the cause and the cure.</summary>
    public sealed class LevelsmithException : Exception
    {
        internal LevelsmithException(LevelsmithError error, string message, Exception inner = null)
            : base(message, inner) => Error = error;

        /// <summary>The kind of failure.</summary>
        public LevelsmithError Error { get; }
    }
}
