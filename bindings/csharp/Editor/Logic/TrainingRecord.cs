using System;
using System.Collections.Generic;

namespace Levelsmith.Authoring
{
    /// <summary>
    /// What the window knows of a run. Unity keeps it while scripts reload, so that the run can go on.
    /// </summary>
    [Serializable]
    internal sealed class TrainingRecord
    {
        const float PointGap = 1f / 250;

        /// <summary>The text of the problem that was trained.</summary>
        public string problem = "";
        public string recipe = "";
        public double seconds;
        public bool isRunning, isCollapsing;
        /// <summary>The curve. Each is a share from 0 to 1.</summary>
        public List<float> done = new List<float>(), success = new List<float>(), bestYield = new List<float>();

        public void Reset(string newProblem)
        {
            problem = newProblem;
            isRunning = isCollapsing = false;
            done.Clear();
            success.Clear();
            bestYield.Clear();
        }

        public void Add(TrainingProgress progress)
        {
            isCollapsing = progress.IsCollapsing;
            if (!progress.IsFinished && done.Count > 0 && progress.Done < done[done.Count - 1] + PointGap) return;
            done.Add(progress.Done);
            success.Add(progress.Success);
            bestYield.Add(progress.BestYield);
        }
    }
}
