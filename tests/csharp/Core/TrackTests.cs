using System;
using System.IO;
using System.Linq;

namespace Levelsmith.Tests
{
    static class TrackTests
    {
        [Test]
        static void AGeneratorExportsTheModelsThatItHas()
        {
            TrackGenerator roads = TrackGenerator.Builtin("racing");
            Check.Equal(roads.Generate(1).Json,
                TrackGenerator.Load(roads.ExportModel(), roads.ExportSolver()).Generate(1).Json);
            Check.Fails(LevelsmithError.Unavailable, () => TrackGenerator.ByRule("racing").ExportModel(), "rules");
            Check.Fails(LevelsmithError.Argument, () => roads.Generate(1, new GenerateOptions { Width = 9 }), "size");
        }

        static TrackSession Start(string game)
        {
            using (TrackGenerator generator = TrackGenerator.Builtin(game)) return generator.StartSession(3);
        }

        [Test]
        static void ATrackIsTheCommandsAndCanBePlaytested()
        {
            foreach (string game in new[] { "platformer", "racing", "motorbike" })
            {
                using (TrackGenerator plain = TrackGenerator.Builtin(game))
                using (TrackGenerator easy = plain.WithControl("difficulty", 0))
                {
                    GeneratedTrack track = easy.Generate(7);
                    Check.That(track.IsValid && track.Pieces.Count > 5, "the solver has finished it");
                    Check.Equal(Fixtures.Command($"generate {game} --seed 7 --set difficulty=0 --format jsonl").Trim(),
                        track.Json);
                    Check.Mentions(easy.Playtest(track.Json, 4), "\"success_rate\"", "\"runs\":4");
                }
            }
        }

        [Test]
        static void ModelsLoadAndSitesAreKept()
        {
            byte[] model = File.ReadAllBytes("models/tracks/platformer.onnx");
            using (TrackGenerator loaded = TrackGenerator.Load(model))
            using (TrackGenerator bound = loaded.WithSite("{\"version\": 1, \"goals\": [[-30, 4, 40]]}"))
            {
                TrackPiece last = bound.Generate(1).Pieces.Last();
                Check.That(Math.Abs(last.End.X + 30) <= 6 && Math.Abs(last.End.Z - 40) <= 6, "it ends at the goal");
                Check.Equal(TrackShape.Block, last.Shape);
                Check.Equal(4, last.Outline.Count);
                Check.Fails(LevelsmithError.Argument, () => loaded.WithControl("dificulty", 1), "difficulty");
            }
            byte[] driver = File.ReadAllBytes("models/tracks/racing.solver.onnx");
            Check.Fails(LevelsmithError.Argument, () => TrackGenerator.Load(model, driver), "plays racing");
        }

        [Test]
        static void AHostWithItsOwnPhysicsGetsJoinedPieces()
        {
            using (TrackSession session = Start("racing"))
            {
                TrackPoint end = session.Pieces.Last().End;
                TrackPiece piece = session.NextPiece(new TrackPlayer { Velocity = new TrackPoint(20, 0, 0) });
                Check.Equal(end, piece.Start);
                Check.Equal(piece, session.Pieces.Last());
                session.FollowsPlayer = true;
                session.Report(false);
                Check.That(Math.Abs(session.Difficulty - 0.35) < 1e-6, "a failure eases it");
                Check.Fails(LevelsmithError.Argument, () => session.NextPiece(new TrackPlayer { Pitch = float.NaN }));
                Check.Fails(LevelsmithError.Argument, () => session.Difficulty = 2, "0 to 1");
                session.SetControl("difficulty", 0.75);
                Check.Equal(0.75, (double)session.Difficulty);
                Check.Fails(LevelsmithError.Argument, () => session.SetControl("dificulty", 0), "difficulty");
            }
        }

        [Test]
        static void TheBikeIsRiddenAndAStepMakesNoGarbage()
        {
            using (TrackSession session = Start("motorbike"))
            {
                Check.Equal(0, Check.Allocated(() => session.Step(0, 0)));
                for (int i = 0; i < 20 * TrackSession.StepsPerSecond; i++) session.StepSolver();
                session.GiveUp();
                Check.That(session.Passed > 5, "the solver gets on");
                Check.That(session.Player.FrontWheel.X > session.Player.RearWheel.X, "the bike faces forward");
                session.Dispose();
                Check.Throws<ObjectDisposedException>(() => session.StepSolver(), "TrackSession");
            }
        }
    }
}
