using System;
using System.Collections.Generic;
using System.Linq;
using Levelsmith.Interop;

namespace Levelsmith
{
    /// <summary>A dial, such as a difficulty, that training draws for each episode and adds to what is seen.</summary>
    public sealed class AuxiliaryInput
    {
        /// <summary>Each episode draws one of the values, from -1 to 1; with none, any number there.</summary>
        public AuxiliaryInput(string name, params float[] values)
        {
            Name = Status.NotNull(name, nameof(name));
            Values = Array.AsReadOnly(values?.ToArray() ?? new float[0]);
        }

        /// <summary>What <see cref="RoleDefinition.SignalsJson"/> calls it.</summary>
        public string Name { get; }

        /// <summary>What is drawn from.</summary>
        public IReadOnlyList<float> Values { get; }
    }
}
