using System;
using System.Collections.Generic;
using Levelsmith;

namespace TowerDefense
{
    /// <summary>Shows the pilots and their learning curve, and switches who flies.</summary>
    sealed class TrainingScreen
    {
        const int MostPoints = 100;
        const float LongestRoad = 94;
        static readonly Area Chart = Frame.Slot(800, 388);
        static readonly RoleMode[] Modes = { RoleMode.Human, RoleMode.Train, RoleMode.Infer };
        static readonly int[] Speeds = { 1, 5, 20 };

        readonly FlightSchool school;
        readonly IReadOnlyList<Flight> flights;
        readonly Role role;
        readonly Scenery scenery = new Scenery();
        readonly List<float> curve = new List<float>();
        long updatesPerPoint = 1;

        public TrainingScreen(FlightSchool school, IReadOnlyList<Flight> flights, Role role)
        {
            this.school = school;
            this.flights = flights;
            this.role = role;
        }

        /// <summary>The time scale that the player has chosen.</summary>
        public int Speed { get; private set; } = 5;

        public void Update(Frame frame)
        {
            school.BeaconX = Board.Column(frame.PointerX);
            school.BeaconY = Board.Row(frame.PointerY);
            frame.Picture.CopyFrom(scenery.Of(school.Map));
            for (int i = 0; i < flights.Count; i++)
                Figures.PaintSaucer(frame.Picture, i % 2 == 0 ? UfoKind.Scout : UfoKind.Dart, Board.X(flights[i].X),
                    Board.Y(flights[i].Y));
            RoleStatistics statistics = role.Poll();
            frame.Report(Describe(statistics), 16, Palette.White);
            ShowCurve(frame.Picture, statistics);
            for (int i = 0; i < Modes.Length; i++)
            {
                bool isReady = Modes[i] != RoleMode.Infer || statistics.Decisions > 0;
                if (frame.Button(Modes[i].ToString(), Frame.Slot(12 + i * 128, 120), role.Mode == Modes[i], isReady))
                    role.Mode = Modes[i];
            }
            for (int i = 0; i < Speeds.Length; i++)
                if (frame.Button($"{Speeds[i]}x", Frame.Slot(460 + i * 88, 80), Speed == Speeds[i])) Speed = Speeds[i];
            if (role.Mode == RoleMode.Human) Speed = 1;
        }

        string Describe(RoleStatistics statistics)
        {
            if (role.Mode == RoleMode.Human) return "Lead the UFOs along the road with the pointer";
            if (role.Mode == RoleMode.Infer) return "Flying with what has been learnt";
            return statistics.Episodes == 0
                ? "Learning to fly"
                : $"Learning to fly: {statistics.MeanReturn:0.0} cells a flight after " +
                  $"{statistics.Decisions:N0} decisions";
        }

        void ShowCurve(PixelBuffer picture, RoleStatistics statistics)
        {
            if (statistics.Episodes > 0 && statistics.Updates >= curve.Count * updatesPerPoint)
                curve.Add((float)statistics.MeanReturn);
            if (curve.Count > MostPoints)
            {
                for (int i = 1; i < curve.Count; i++) curve.RemoveAt(i);
                updatesPerPoint *= 2;
            }
            picture.Box(Chart, 10, Palette.Panel, 0.5f);
            float step = (Chart.Width - 20) / MostPoints;
            for (int i = 1; i < curve.Count; i++)
                picture.Line(Chart.X + 10 + (i - 1) * step, ChartY(curve[i - 1]), Chart.X + 10 + i * step,
                    ChartY(curve[i]), 2, Palette.Gold);
        }

        static float ChartY(float cells) =>
            Chart.Y + Chart.Height - 5 - (Chart.Height - 10) * Math.Max(0, cells) / LongestRoad;
    }
}
