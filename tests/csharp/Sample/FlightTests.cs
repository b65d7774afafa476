using System;
using System.IO;
using System.Linq;
using System.Text.RegularExpressions;
using TowerDefense;

namespace Levelsmith.Tests
{
    static class FlightTests
    {
        [Test]
        static void PilotsLearnToFollowRoadsThatTheyHaveNotSeen()
        {
            foreach (int seed in new[] { 1, 2, 3 })
            {
                using (var lesson = new Lesson(seed))
                {
                    lesson.Run(150);
                    double untrained = lesson.Role.Poll().MeanReturn;
                    while (lesson.Role.Poll().Decisions < 150000)
                    {
                        lesson.Run(320);
                        lesson.Player.Wait();
                    }
                    lesson.Run(450);
                    lesson.Player.Wait();
                    lesson.Player.Photograph("training");
                    double trained = lesson.Role.Poll().MeanReturn;
                    lesson.Player.Click("Infer");
                    double inferred = lesson.Run(5000);
                    Console.WriteLine(
                        $"        seed {seed}: {untrained:0.0} untrained, {trained:0.0} trained, " +
                        $"{inferred:0.0} inferring");
                    Check.That(untrained < 2 && trained > 20 && inferred > 20,
                        "the reward rose well above its untrained level");
                }
            }
        }

        [Test]
        static void AHumanLeadsWithThePointer()
        {
            using (var lesson = new Lesson(1))
            {
                lesson.Player.Click("Human");
                foreach (Cell cell in lesson.School.Map.Road.Take(11))
                {
                    lesson.Player.Point(Board.X(cell.X), Board.Y(cell.Y), false);
                    lesson.Run(40);
                }
                Check.Equal(10f, lesson.Pilots[0].EpisodeReward);
                Check.Equal(0, lesson.Role.Poll().Decisions);
            }
        }

        /// <summary>The training scene without Unity. Its role is read from the scene's file.</summary>
        sealed class Lesson : IDisposable
        {
            public readonly FlightSchool School;
            public readonly Pilot[] Pilots;
            public readonly Player Player;
            readonly AgentLoop loop;

            public Lesson(int seed)
            {
                string scene = File.ReadAllText("unity-sample/Assets/Scenes/Training.unity");
                Func<string, string> field = name => Regex.Match(scene, $@"[ -] {name}: '?(.*?)'?\n").Groups[1].Value;
                var role = new RoleDefinition
                {
                    Name = field("name"),
                    ObservationLength = int.Parse(field("observationLength")),
                    ContinuousLength = int.Parse(field("continuousLength")),
                    LearningJson = field("learningJson"),
                };
                loop = new AgentLoop(new[] { role }, new AgentLoopOptions { InStep = true, Seed = seed, Threads = 1 });
                Role.Mode = (RoleMode)int.Parse(field("mode"));
                School = new FlightSchool(seed * 1000);
                Pilots = Enumerable.Range(0, FlightSchool.Pilots).Select(_ => new Pilot(School)).ToArray();
                foreach (Pilot pilot in Pilots) Role.Add(pilot);
                Player = new Player(
                    new TrainingScreen(School, Pilots.Select(pilot => pilot.Flight).ToArray(), Role).Update);
            }

            public Role Role => loop["pilot"];

            /// <summary>Returns the reward of a flight, on average.</summary>
            public double Run(int ticks)
            {
                foreach (Pilot pilot in Pilots) pilot.Earned = pilot.Flights = 0;
                for (int tick = 0; tick < ticks; tick++)
                {
                    loop.Step();
                    School.Tick();
                }
                return Pilots.Sum(pilot => pilot.Earned) / Pilots.Sum(pilot => pilot.Flights);
            }

            public void Dispose() => loop.Dispose();
        }

        sealed class Pilot : Agent
        {
            public readonly Flight Flight;
            public float Earned, Flights;

            public Pilot(FlightSchool school)
            {
                Flight = new Flight(school);
                DecisionPeriod = FlightSchool.DecisionPeriod;
            }

            protected override void OnEpisodeBegin()
            {
                Flights++;
                Flight.Restart();
            }

            protected override void Observe(Observations observations) => Flight.Observe(observations);

            protected override void Heuristic(Actions actions) => Flight.SteerToBeacon(actions);

            protected override void Act(Actions actions)
            {
                FlightState state = Flight.Fly(actions, out float reward);
                Earned += reward;
                AddReward(reward);
                if (state == FlightState.Ended) EndEpisode();
                else if (state == FlightState.Interrupted) InterruptEpisode();
            }
        }
    }
}
