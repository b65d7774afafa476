using Levelsmith;
using UnityEngine;

namespace TowerDefense
{
    /// <summary>
    /// Fills the trainer's scene with pilots. Their role is described on the trainer, in the Inspector.
    /// </summary>
    [RequireComponent(typeof(TrainerBehaviour))]
    sealed class TrainingScene : PaintedScene
    {
        TrainerBehaviour trainer;
        FlightSchool school;
        TrainingScreen screen;
        int speed;

        protected override void Paint(Frame frame)
        {
            screen.Update(frame);
            // Only on a click, so that the Inspector's slider works too.
            if (screen.Speed != speed) trainer.TimeScale = speed = screen.Speed;
        }

        void Start()
        {
            trainer = GetComponent<TrainerBehaviour>();
            school = new FlightSchool(Random.Range(0, 1000000));
            var flights = new Flight[FlightSchool.Pilots];
            for (int i = 0; i < flights.Length; i++)
            {
                var pilot = new GameObject($"Pilot {i}").AddComponent<Pilot>();
                pilot.Flight = flights[i] = new Flight(school);
                pilot.DecisionPeriod = FlightSchool.DecisionPeriod;
            }
            screen = new TrainingScreen(school, flights, trainer.Loop["pilot"]);
        }

        void FixedUpdate() => school.Tick();
    }
}
