using System;
using System.Linq;

namespace Levelsmith
{
    /// <summary>Which discrete choices an agent may make. Before each decision, all are allowed.</summary>
    public sealed class ActionMask
    {
        readonly int[] branches;

        internal ActionMask(int[] branches)
        {
            this.branches = branches;
            Flags = new byte[branches.Sum()];
        }

        internal byte[] Flags { get; }

        internal bool ForbidsAny { get; private set; }

        /// <summary>Rules out one choice for this decision. Each branch must keep at least one.</summary>
        public void Forbid(int branch, int choice)
        {
            if (branch < 0 || branch >= branches.Length)
                throw new ArgumentOutOfRangeException(nameof(branch),
                    $"There is no branch {branch}: the role has {branches.Length}.");
            if (choice < 0 || choice >= branches[branch])
                throw new ArgumentOutOfRangeException(nameof(choice),
                    $"There is no choice {choice}: branch {branch} has {branches[branch]}.");
            for (int earlier = 0; earlier < branch; earlier++) choice += branches[earlier];
            Flags[choice] = 0;
            ForbidsAny = true;
        }

        internal void AllowAll()
        {
            for (int i = 0; i < Flags.Length; i++) Flags[i] = 1;
            ForbidsAny = false;
        }
    }
}
