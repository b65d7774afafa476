namespace Levelsmith
{
    /// <summary>How an <see cref="AgentLoop"/> runs and trains. It reads these once, when it is made.</summary>
    public sealed class AgentLoopOptions
    {
        /// <summary>
        /// Where to keep the checkpoint, each role's best model and statistics. With none, no file is touched.
        /// </summary>
        public string Folder { get; set; }

        /// <summary>
        /// Go on from the folder's checkpoint if there is one. Without this, a checkpoint there is an error.
        /// </summary>
        public bool Resume { get; set; }

        /// <summary>
        /// Learn within <see cref="AgentLoop.Step"/>, so that a run is repeatable; and not on a worker, where no frame
        /// waits.
        /// </summary>
        public bool InStep { get; set; }

        /// <summary>For the starting weights and every action drawn in training.</summary>
        public long Seed { get; set; }

        /// <summary>For an update. 0 means one on each core in step, and one fewer on a worker.</summary>
        public int Threads { get; set; }

        /// <summary>
        /// The "schedule" list of docs/scenes.md, by which roles learn in turn. With none, all learn at once.
        /// </summary>
        public string ScheduleJson { get; set; }

        /// <summary>When agents decide, act and end, where that is to differ from the default.</summary>
        public AgentRules Rules { get; set; }
    }
}
