using System;
using System.Collections.Generic;

namespace Levelsmith
{
    /// <summary>The agents of one role that decide in this step, packed into arrays that are used again.</summary>
    internal sealed class DecisionBatch
    {
        readonly List<Seat> seats = new List<Seat>();
        float[] memory, inputs;

        public ulong[] Ids;
        public ulong[] Tickets;
        public float[] Observations;
        public byte[] Masks;
        public int[] Discrete;
        public float[] Continuous;

        public int Count => seats.Count;

        /// <summary>The first agent that forbids a choice, or null.</summary>
        public Agent Masker { get; private set; }

        public Seat this[int place] => seats[place];

        public void Gather(List<Seat> all)
        {
            seats.Clear();
            Masker = null;
            foreach (Seat seat in all)
                if (seat.IsDue) seats.Add(seat);
            // Sized for everyone, so that it grows only when agents are added.
            Reserve(ref Ids, all.Count);
            Reserve(ref Tickets, all.Count);
            for (int place = 0; place < Count; place++)
            {
                Seat seat = seats[place];
                Pack(seat.Observations.Values, ref Observations, place);
                Pack(seat.Mask.Flags, ref Masks, place);
                Pack(seat.Actions.Discrete, ref Discrete, place);
                Pack(seat.Actions.Continuous, ref Continuous, place);
                if (Masker == null && seat.Mask.ForbidsAny) Masker = seat.Agent;
                Tickets[place] = 0;
            }
        }

        /// <summary>Outside training nothing is drawn: an agent has the values that it was given, or zeros.</summary>
        public void TakeAuxiliary()
        {
            foreach (Seat seat in seats)
            {
                float[] used = seat.Actions.Auxiliary;
                Array.Clear(used, 0, used.Length);
                seat.Agent.AuxiliaryFor(seat.Role)?.CopyTo(used, 0);
                seat.Actions.WantsGhost = false;
            }
        }

        public void Infer(Policy policy)
        {
            for (int place = 0; place < Count; place++)
            {
                Array.Resize(ref seats[place].Memory, policy.MemoryLength);
                Pack(seats[place].Memory, ref memory, place);
            }
            policy.Act(Count, Inputs(), Masker == null ? null : Masks, memory, Discrete, Continuous);
            for (int place = 0; place < Count; place++) Unpack(memory, seats[place].Memory, place);
            // Other tools' models do not all keep to the range.
            for (int i = 0; i < Count * policy.ContinuousLength; i++)
                Continuous[i] = Math.Max(-1f, Math.Min(1f, Continuous[i]));
        }

        public void Deliver()
        {
            for (int place = 0; place < Count; place++)
            {
                Seat seat = seats[place];
                Unpack(Discrete, seat.Actions.Discrete, place);
                Unpack(Continuous, seat.Actions.Continuous, place);
                seat.RecordDecision(Tickets[place]);
            }
        }

        /// <summary>Each agent's observations, and then its auxiliary inputs.</summary>
        float[] Inputs()
        {
            int observed = seats[0].Role.ObservationLength, length = observed + seats[0].Role.AuxiliaryLength;
            if (length == observed) return Observations;
            Reserve(ref inputs, Ids.Length * length);
            for (int place = 0; place < Count; place++)
            {
                seats[place].Observations.Values.CopyTo(inputs, place * length);
                seats[place].Actions.Auxiliary.CopyTo(inputs, place * length + observed);
            }
            return inputs;
        }

        static void Reserve<T>(ref T[] all, int length)
        {
            if (all == null || all.Length < length) Array.Resize(ref all, length * 2);
        }

        static void Unpack<T>(T[] all, T[] one, int place) => Array.Copy(all, place * one.Length, one, 0, one.Length);

        void Pack<T>(T[] one, ref T[] all, int place)
        {
            if (place == 0 && (all == null || all.Length < Ids.Length * one.Length))
                all = new T[Ids.Length * one.Length];
            Array.Copy(one, 0, all, place * one.Length, one.Length);
        }
    }
}
