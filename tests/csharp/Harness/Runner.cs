using System;
using System.Diagnostics;
using System.IO;
using System.Linq;
using System.Reflection;

namespace Levelsmith.Tests
{
    [AttributeUsage(AttributeTargets.Method)]
    sealed class TestAttribute : Attribute { }

    sealed class SkipException : Exception
    {
        public SkipException(string lack) : base(lack) { }
    }

    /// <summary>Runs every test, or those whose names hold the first argument.</summary>
    static class Runner
    {
        static int Main(string[] arguments)
        {
            var tests = Assembly.GetExecutingAssembly().GetTypes().OrderBy(type => type.Name)
                .SelectMany(type => type.GetMethods(BindingFlags.Static | BindingFlags.NonPublic))
                .Where(method => method.IsDefined(typeof(TestAttribute)));
            int passed = 0, failed = 0;
            foreach (MethodInfo test in tests)
            {
                string name = test.DeclaringType.Name + "." + test.Name;
                if (arguments.Length > 0 && !name.Contains(arguments[0])) continue;
                Fixtures.Scratch = Directory.CreateDirectory(
                    Path.Combine(Path.GetTempPath(), "levelsmith-é-" + Guid.NewGuid())).FullName;
                var clock = Stopwatch.StartNew();
                try
                {
                    ((Action)Delegate.CreateDelegate(typeof(Action), test))();
                    Console.WriteLine($"ok      {name} ({clock.Elapsed.TotalSeconds:0.0} s)");
                    passed++;
                }
                catch (SkipException skip)
                {
                    Console.WriteLine($"skipped {name}, for want of {skip.Message}");
                }
                catch (Exception error)
                {
                    Console.WriteLine($"FAILED  {name}\n{error}");
                    failed++;
                }
                // As between two script domains.
                LevelsmithLibrary.Shutdown();
                Directory.Delete(Fixtures.Scratch, true);
            }
            Console.WriteLine($"{passed} passed, {failed} failed");
            return failed == 0 && passed > 0 ? 0 : 1;
        }
    }
}
