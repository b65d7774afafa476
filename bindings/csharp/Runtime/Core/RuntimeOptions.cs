using Levelsmith.Interop;

namespace Levelsmith
{
    /// <summary>What runs a network. All but the first need ONNX Runtime.</summary>
    public enum Backend
    {
        /// <summary>Needs no other library, and gives the same results on every CPU.</summary>
        Builtin = Native.LSM_BACKEND_BUILTIN,
        /// <summary>ONNX Runtime on the CPU.</summary>
        Cpu = Native.LSM_BACKEND_CPU,
        /// <summary>NVIDIA's CUDA.</summary>
        Cuda = Native.LSM_BACKEND_CUDA,
        /// <summary>NVIDIA's TensorRT.</summary>
        TensorRT = Native.LSM_BACKEND_TENSORRT,
        /// <summary>DirectML, on Windows.</summary>
        DirectML = Native.LSM_BACKEND_DIRECTML,
        /// <summary>Core ML, on macOS.</summary>
        CoreML = Native.LSM_BACKEND_COREML,
        /// <summary>WebGPU, on Vulkan, Metal or DirectX 12.</summary>
        WebGpu = Native.LSM_BACKEND_WEBGPU,
    }

    /// <summary>The choice of runtime for a generator or a policy.</summary>
    public sealed class RuntimeOptions
    {
        /// <summary>The backend to ask for.</summary>
        public Backend Backend { get; set; }

        /// <summary>If the backend is unavailable, try ONNX Runtime's CPU and then the built-in one.</summary>
        public bool Fallback { get; set; }

        /// <summary>ONNX Runtime's threads for one call; 0 means 1.</summary>
        public int Threads { get; set; }

        /// <summary>
        /// ONNX Runtime's file or folder. With none: ORT_DYLIB_PATH, or else beside the native library.
        /// </summary>
        public string OnnxRuntimePath { get; set; }

        internal byte[] EncodedPath => Buffers.EncodeOptional(OnnxRuntimePath, nameof(OnnxRuntimePath));

        internal LsmRuntimeOptions ToNative()
        {
            Status.Check(Native.lsm_runtime_options_init(out LsmRuntimeOptions native, LsmRuntimeOptions.ByteSize));
            native.backend = (uint)Backend;
            native.fallback = Fallback ? 1u : 0u;
            native.threads = Status.NotNegative(Threads, nameof(Threads));
            return native;
        }
    }
}
