using System;
using System.Diagnostics;
using System.IO;
using System.Threading;
using System.Threading.Tasks;

namespace Levelsmith.Tests
{
    static class Fixtures
    {
        public const string Stripes = @"{
            ""version"": 1, ""name"": ""rayé <b>"", ""size"": {""width"": 6, ""height"": 4},
            ""tiles"": [{""name"": ""floor"", ""symbol"": "".""}, {""name"": ""arbre"", ""symbol"": ""🌲""}],
            ""metrics"": {""forêt"": {""type"": ""host""}, ""width"": {""type"": ""host""}},
            ""goals"": {""forêt"": {""min"": 18}}}";

        /// <summary>It has so few levels that any generator repeats itself.</summary>
        public const string Tiny = @"{
            ""version"": 1, ""name"": ""tiny"", ""size"": {""width"": 2, ""height"": 2},
            ""tiles"": [{""name"": ""floor"", ""symbol"": "".""}, {""name"": ""wall"", ""symbol"": ""#""}],
            ""metrics"": {""mur \""é\\"": {""type"": ""count"", ""tiles"": ""wall""}},
            ""goals"": {""mur \""é\\"": {""min"": 1}},
            ""controls"": {""mur \""é\\"": {""min"": 1, ""max"": 3}}}";

        /// <summary>An empty folder for the running test.</summary>
        public static string Scratch;

        /// <summary>Holds the tests, and their copies of the library and the command.</summary>
        public static string Build => AppDomain.CurrentDomain.BaseDirectory;

        public static RuntimeOptions OnnxRuntime =>
            Environment.GetEnvironmentVariable("ORT_DYLIB_PATH") == null
                ? throw new SkipException("ORT_DYLIB_PATH")
                : new RuntimeOptions { Backend = Backend.Cpu };

        public static byte[] PublicModel(string name)
        {
            string path = Path.Combine(Environment.GetEnvironmentVariable("LEVELSMITH_DATA") ?? "", "onnx", name);
            return File.Exists(path) ? File.ReadAllBytes(path) : throw new SkipException("LEVELSMITH_DATA");
        }

        /// <summary>What the command writes, without the last line feed.</summary>
        public static string Command(string arguments) => Run(Path.Combine(Build, "levelsmith"), arguments);

        public static string Run(string program, string arguments, string libraryPath = null)
        {
            var start = new ProcessStartInfo(program, arguments)
            {
                UseShellExecute = false,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            };
            if (libraryPath != null) start.EnvironmentVariables["LD_LIBRARY_PATH"] = libraryPath;
            using (Process process = Process.Start(start))
            {
                Task<string> messages = process.StandardError.ReadToEndAsync();
                string output = process.StandardOutput.ReadToEnd();
                process.WaitForExit();
                Check.That(process.ExitCode == 0,
                    $"`{program} {arguments}` succeeds. It wrote: {output}{messages.Result}");
                return output.TrimEnd('\n');
            }
        }

        public static string Write(string name, string text)
        {
            string path = Path.Combine(Scratch, name);
            File.WriteAllText(path, text);
            return path;
        }

        public static TrainingProgress PollUntil(TrainingJob job, Func<TrainingProgress, bool> isReached)
        {
            while (true)
            {
                TrainingProgress progress = job.Poll();
                if (isReached(progress) || progress.IsFinished) return progress;
                Thread.Sleep(1);
            }
        }

        public static void Collect()
        {
            GC.Collect();
            GC.WaitForPendingFinalizers();
            GC.Collect();
        }
    }
}
