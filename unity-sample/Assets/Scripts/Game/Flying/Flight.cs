using System;
using Levelsmith;

namespace TowerDefense
{
    enum FlightState { Flying, Ended, Interrupted }

    /// <summary>
    /// One UFO that must follow the road by thrust alone. It earns 1 for each cell, and loses 1 for leaving the road.
    /// </summary>
    sealed class Flight
    {
        const int CellsAhead = 5;
        const float TickSeconds = 0.02f;
        const float Thrust = 30, Drag = 3;

        readonly FlightSchool school;
        DefenseMap map;
        float speedX, speedY;
        int reached;

        public Flight(FlightSchool school)
        {
            this.school = school;
            Restart();
        }

        /// <summary>In cells.</summary>
        public float X { get; private set; }

        public float Y { get; private set; }

        public void Restart()
        {
            map = school.Map;
            X = map.Road[0].X;
            Y = map.Road[0].Y;
            speedX = speedY = reached = 0;
        }

        /// <summary>Its speed and the cells ahead: 12 values.</summary>
        public void Observe(Observations observations)
        {
            observations.Add(speedX);
            observations.Add(speedY);
            for (int ahead = 1; ahead <= CellsAhead; ahead++)
            {
                Cell cell = map.Road[Math.Min(reached + ahead, map.Road.Count - 1)];
                observations.Add(cell.X - X);
                observations.Add(cell.Y - Y);
            }
        }

        public void SteerToBeacon(Actions actions)
        {
            actions.Continuous[0] = Math.Max(-1, Math.Min(1, (school.BeaconX - X) * 0.8f - speedX * 0.2f));
            actions.Continuous[1] = Math.Max(-1, Math.Min(1, (school.BeaconY - Y) * 0.8f - speedY * 0.2f));
        }

        /// <summary>Takes one tick.</summary>
        public FlightState Fly(Actions actions, out float reward)
        {
            reward = 0;
            if (map != school.Map) return FlightState.Interrupted;
            speedX += (actions.Continuous[0] * Thrust - speedX * Drag) * TickSeconds;
            speedY += (actions.Continuous[1] * Thrust - speedY * Drag) * TickSeconds;
            X += speedX * TickSeconds;
            Y += speedY * TickSeconds;
            var below = new Cell((int)Math.Round(X), (int)Math.Round(Y));
            // Two cells either way, because it may cross a corner within a tick.
            for (int index = Math.Max(0, reached - 2); index <= Math.Min(reached + 2, map.Road.Count - 1); index++)
            {
                if (map.Road[index] != below) continue;
                reward = Math.Max(0, index - reached);
                reached = Math.Max(reached, index);
                return reached == map.Road.Count - 1 ? FlightState.Ended : FlightState.Flying;
            }
            reward = -1;
            return FlightState.Ended;
        }
    }
}
