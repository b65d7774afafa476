using System;
using System.IO;
using System.Linq;
using System.Threading;
using System.Threading.Tasks;

namespace Levelsmith.Tests
{
    static class LifetimeTests
    {
        [Test]
        static void LevelsOutliveTheirGenerator()
        {
            Generator generator = Generator.Builtin("zelda");
            Level level = generator.Generate(7);
            generator.Dispose();
            generator.Dispose();
            Check.That(level.Evaluate().IsValid, "the level can still be judged");
            Check.Throws<ObjectDisposedException>(() => generator.Generate(7), "Generator has been disposed");
        }

        [Test]
        static void AForgottenJobIsStoppedByItsFinaliser()
        {
            // Made on a thread that ends, so that no stack can keep it alive.
            var thread = new Thread(() => Fixtures.PollUntil(LongJob(), progress => progress.Steps > 0));
            thread.Start();
            thread.Join();
            Fixtures.Collect();
            Check.That(File.Exists(Checkpoint), "it saved as it stopped");
        }

        [Test]
        static void ShutdownStopsEverythingAndTheLibraryStartsAgain()
        {
            Generator generator = Generator.Builtin("zelda");
            string before = generator.Generate(7).ToString();
            TrainingJob job = LongJob();
            Task[] tasks = Enumerable.Range(0, 8).Select(_ => generator.GenerateBatchAsync(0, 1000000)).ToArray<Task>();
            var agent = new Puppet();
            AgentLoop loop = Puppet.Loop(RoleMode.Train, agent);
            loop.Step();
            Fixtures.PollUntil(job, progress => progress.Steps > 0);

            LevelsmithLibrary.Shutdown();
            Check.That(File.Exists(Checkpoint), "the job saved");
            foreach (Task task in tasks) Check.Throws<OperationCanceledException>(() => task.GetAwaiter().GetResult());
            Check.Throws<ObjectDisposedException>(() => job.Poll(), "shut down");
            Check.Throws<ObjectDisposedException>(loop.Step, "shut down");

            // What a game does as it is torn down must stay quiet.
            agent.AddReward(1);
            agent.InterruptEpisode();
            loop.Dispose();
            job.Dispose();
            generator.Dispose();
            Check.Equal(before, Generator.Builtin("zelda").Generate(7).ToString());
        }

        [Test]
        static void ADomainUnloadsAfterShutdown()
        {
            for (int reload = 0; reload < 3; reload++)
            {
                AppDomain domain = AppDomain.CreateDomain("scripts");
                domain.DoCallBack(WorkAndShutDown);
                Check.Equal(Fixtures.Command("generate zelda --seed 7"), (string)domain.GetData("rows"));
                AppDomain.Unload(domain);
            }
        }

        static string Checkpoint => Path.Combine(Fixtures.Scratch, "long.onnx.checkpoint");

        static TrainingJob LongJob() => TrainingJob.Start(Problem.Builtin("zelda"),
            new TrainingOptions { Seconds = 3600, Threads = 1, ModelPath = Path.ChangeExtension(Checkpoint, null) });

        static void WorkAndShutDown()
        {
            Generator zelda = Generator.Builtin("zelda");
            zelda.GenerateBatchAsync(0, 1000000);
            TrainingJob job = TrainingJob.Start(Problem.Parse(Fixtures.Stripes).WithHostMetric((metric, level) => 1));
            job.Poll();
            AppDomain.CurrentDomain.SetData("rows", zelda.Generate(7).ToString());
            LevelsmithLibrary.Shutdown();
        }
    }
}
