namespace Levelsmith
{
    /// <summary>Names one decision of one agent, for <see cref="Agent.AddReward(float, DecisionTicket)"/>.</summary>
    public struct DecisionTicket
    {
        internal Agent Agent;
        /// <summary>Tells which of the agent's stays in a role it is from.</summary>
        internal Actions Stay;
        internal ulong Number;
    }
}
