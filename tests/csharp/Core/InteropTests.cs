using System;
using System.IO;
using System.Linq;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;

namespace Levelsmith.Tests
{
    static class InteropTests
    {
        static readonly Assembly Core = typeof(Generator).Assembly;
        static readonly string Header = File.ReadAllText("include/levelsmith.h");

        [Test]
        static void EveryStructHasTheLayoutThatACompilerGivesIt()
        {
            var source = new StringBuilder("#include <stddef.h>\n#include \"levelsmith.h\"\n");
            Action<string, object> require = (value, expected) =>
                source.AppendLine($"_Static_assert({value} == {expected}, \"{value}\");");
            MatchCollection structs = Regex.Matches(Header, @"^\} (Lsm\w+);", RegexOptions.Multiline);
            Check.That(structs.Count > 20, "the header's structs were found");
            foreach (Match found in structs)
            {
                string name = found.Groups[1].Value;
                Type type = Core.GetType("Levelsmith.Interop." + name);
                if (type == null)
                {
                    require($"sizeof({name})", $"8 && sizeof((({name} *)0)->id) == 8");
                    continue;
                }
                require($"sizeof({name})", Marshal.SizeOf(type));
                require($"sizeof({name})", type.GetField("ByteSize").GetRawConstantValue());
                foreach (FieldInfo field in type.GetFields(BindingFlags.Instance | BindingFlags.Public))
                {
                    require($"offsetof({name}, {field.Name})", Marshal.OffsetOf(type, field.Name));
                    require($"_Generic((({name} *)0)->{field.Name}, {NameInC(field.FieldType)}: 1, default: 0)", 1);
                }
            }
            string check =
                $"-std=c11 -ffreestanding -fsyntax-only -Iinclude '{Fixtures.Write("layout.c", source.ToString())}'";
            Fixtures.Run("cc", check);
            if (RuntimeInformation.ProcessArchitecture == Architecture.X64) Fixtures.Run("cc", "-m32 " + check);
        }

        [Test]
        static void EveryFunctionOfTheHeaderIsDeclaredAndExported()
        {
            MethodInfo[] imports = Core.GetType("Levelsmith.Interop.Native")
                .GetMethods(BindingFlags.Static | BindingFlags.Public);
            var declared = Regex.Matches(Header, @"^\w+ (lsm_\w+)\(", RegexOptions.Multiline).Cast<Match>();
            Check.Same(declared.Select(match => match.Groups[1].Value).OrderBy(name => name),
                imports.Select(method => method.Name).OrderBy(name => name));
            foreach (MethodInfo import in imports) Marshal.Prelink(import);
        }

        [Test]
        static void AProgramNeedsOnlyTheCoreSourcesAndAPlainCompiler() =>
            Check.Equal(Fixtures.Command("generate zelda --seed 7"), RunAlone(ShortestProgram, Fixtures.Build));

        [Test]
        static void AMissingLibraryIsNamed() =>
            Check.Mentions(RunAlone(ShortestProgram, Fixtures.Scratch), "could not be loaded", "Plugins");

        [Test]
        static void AnOldLibraryIsRefused() =>
            Check.Mentions(RunAlone(ShortestProgram, StandIn("unsigned lsm_abi_version(void) { return 0; }")),
                "ABI version 0", "Update it");

        [Test]
        static void InferringNeverCallsTheTrainer()
        {
            string model = Path.Combine(Fixtures.Scratch, "it.onnx");
            using (AgentLoop loop = Puppet.Loop(RoleMode.Train)) File.WriteAllBytes(model, loop["it"].ExportModel());
            var trainer = Regex.Matches(Header, @"^\w+ (lsm_(scene|train)\w+)\(", RegexOptions.Multiline).Cast<Match>();
            string library = StandIn("#include <stdlib.h>\n" +
                string.Concat(trainer.Select(match => $"void {match.Groups[1]}(void) {{ exit(9); }}\n")));
            string program = @"
                var agent = new Levelsmith.Tests.Puppet { StepLimit = 1 };
                agent.Acts = actions => { agent.AddReward(1); agent.AddReward(2, actions.Ticket); };
                using (var loop = Levelsmith.Tests.Puppet.Loop(RoleMode.Infer, agent)) {
                    loop.Roles[0].Policy = Policy.Load(System.IO.File.ReadAllBytes(""" + model + @"""));
                    loop.Step(); loop.Step(); loop.Roles[0].Poll(); loop.Save();
                }
                System.Console.WriteLine(agent.TakeCalls() + agent.EpisodeReward);";
            Check.Equal("begin observe act begin observe act3", RunAlone(program, library));
        }

        const string ShortestProgram =
            "System.Console.WriteLine(string.Join(\"\\n\", Generator.Builtin(\"zelda\").Generate(7).Rows));";

        static string NameInC(Type type) =>
            type == typeof(uint) ? "uint32_t" : type == typeof(ulong) ? "uint64_t" : type == typeof(float) ? "float" :
            type == typeof(double) ? "double" : type == typeof(int) ? "int32_t" :
            type == typeof(byte[]) ? "char *" : type.Name;

        /// <summary>Builds a library that has these functions, and the real one's for the rest.</summary>
        static string StandIn(string source)
        {
            string folder = Fixtures.Scratch;
            string real = Path.Combine(Fixtures.Build, "liblevelsmith.so");
            Fixtures.Run("cc",
                $"-shared -fPIC '{Fixtures.Write("stand-in.c", source)}' -Wl,--no-as-needed " +
                $"'{real}' -o '{folder}/liblevelsmith.so'");
            return folder;
        }

        static string RunAlone(string statements, string libraryFolder)
        {
            string source = Fixtures.Write("Program.cs",
                "using Levelsmith; class Program { static void Main() { try { " + statements +
                " } catch (LevelsmithException error) { System.Console.WriteLine(error.Message); } } }");
            string program = Path.ChangeExtension(source, "exe");
            Fixtures.Run("mcs",
                $"-out:'{program}' '{source}' tests/csharp/Harness/Puppet.cs " +
                "-recurse:bindings/csharp/Runtime/Core/*.cs");
            return Fixtures.Run("mono", $"'{program}'", libraryFolder);
        }
    }
}
