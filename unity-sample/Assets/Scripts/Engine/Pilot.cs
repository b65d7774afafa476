using Levelsmith;

namespace TowerDefense
{
    /// <summary>The agent that flies one UFO.</summary>
    sealed class Pilot : AgentBehaviour
    {
        public Flight Flight { get; set; }

        protected override void OnEpisodeBegin() => Flight.Restart();

        protected override void Observe(Observations observations) => Flight.Observe(observations);

        protected override void Heuristic(Actions actions) => Flight.SteerToBeacon(actions);

        protected override void Act(Actions actions)
        {
            FlightState state = Flight.Fly(actions, out float reward);
            AddReward(reward);
            if (state == FlightState.Ended) EndEpisode();
            else if (state == FlightState.Interrupted) InterruptEpisode();
        }
    }
}
