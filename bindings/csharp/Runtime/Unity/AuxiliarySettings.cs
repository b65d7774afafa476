using System;
using UnityEngine;

namespace Levelsmith
{
    /// <summary>An <see cref="AuxiliaryInput"/> as the Inspector shows it.</summary>
    [Serializable]
    internal sealed class AuxiliarySettings
    {
        public string name = "difficulty";
        [Tooltip("Each episode draws one of these, which are from -1 to 1; with none, any number there.")]
        public float[] values = { };
    }
}
