using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using Levelsmith.Interop;

namespace Levelsmith
{
    /// <summary>The native library as a whole.</summary>
    public static class LevelsmithLibrary
    {
        static volatile bool isLoaded;
        static volatile int epoch;

        /// <summary>The names that <see cref="Generator.Builtin"/> and <see cref="Problem.Builtin"/> take.</summary>
        public static IReadOnlyList<string> BuiltinNames => Names(Native.lsm_library_get_builtins);

        /// <summary>The games that <see cref="TrackGenerator.Builtin"/> takes.</summary>
        public static IReadOnlyList<string> TrackNames => Names(Native.lsm_library_get_tracks);

        /// <summary>The presets that <see cref="TrainingOptions.Recipe"/> takes for a tile generator.</summary>
        public static IReadOnlyList<string> RecipeNames => Names(Native.lsm_library_get_recipes);

        /// <summary>Counts shutdowns, so that an object can tell that it has been freed by one.</summary>
        internal static int Epoch => epoch;

        /// <summary>Loads ONNX Runtime, and lists the built-in backend and each that it was built with.</summary>
        /// <param name="onnxRuntimePath">As for <see cref="RuntimeOptions.OnnxRuntimePath"/>.</param>
        public static IReadOnlyList<Backend> FindBackends(string onnxRuntimePath = null)
        {
            Require();
            byte[] path = Buffers.EncodeOptional(onnxRuntimePath, nameof(onnxRuntimePath));
            Status.Check(Native.lsm_runtime_get_backends(path, out uint found));
            return Enumerable.Range(0, 32).Where(bit => (found >> bit & 1) != 0).Select(bit => (Backend)bit).ToArray();
        }

        /// <summary>Writes a file so that a crash or a full disk leaves the old one whole.</summary>
        /// <exception cref="IOException">The system refused it.</exception>
        public static void WriteFile(string path, byte[] bytes)
        {
            Require();
            ulong length = (ulong)Status.NotNull(bytes, nameof(bytes)).Length;
            try
            {
                Status.Check(Native.lsm_file_write(Buffers.Encode(path, nameof(path)), bytes, length));
            }
            catch (LevelsmithException error) when (error.Error == LevelsmithError.IO)
            {
                throw new IOException(error.Message, error);
            }
        }

        /// <summary>
        /// Cancels background work and training, waits for every thread, and frees every object. New objects can
        /// be made afterwards. In Unity the package calls this before scripts reload, and on quitting.
        /// </summary>
        public static void Shutdown()
        {
            if (MetricHost.IsMeasuring)
                throw new InvalidOperationException("A host metric cannot shut down the library that is calling it.");
            if (!isLoaded) return;
            Background.Drain(() =>
            {
                epoch++;
                Status.Check(Native.lsm_library_shutdown());
            });
        }

        /// <summary>Every way to make a first object starts here.</summary>
        internal static void Require()
        {
            if (isLoaded) return;
            uint version;
            try
            {
                version = Native.lsm_abi_version();
            }
            catch (Exception error) when (error is TypeLoadException || error is BadImageFormatException)
            {
                throw new LevelsmithException(LevelsmithError.Unavailable,
                    "The native library \"levelsmith\" could not be loaded. Check that the package's Plugins folder " +
                    "has a build for this platform or, outside Unity, that it is on the library path.", error);
            }
            if (version < Native.LSM_ABI_VERSION)
                throw new LevelsmithException(LevelsmithError.Unavailable,
                    $"The native library has ABI version {version}, " +
                    $"but these bindings need {Native.LSM_ABI_VERSION}. " +
                    "Update it, and restart Unity, which never unloads a library.");
            isLoaded = true;
        }

        static string[] Names(Buffers.Writer<byte> write)
        {
            Require();
            return Buffers.ReadLines(write);
        }
    }
}
