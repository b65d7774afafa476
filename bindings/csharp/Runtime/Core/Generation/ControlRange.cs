using System;
using System.Collections.Generic;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Levelsmith
{
    /// <summary>A control of a <see cref="Generator"/> or a <see cref="TrackGenerator"/>.</summary>
    public sealed class ControlRange
    {
        // The library writes JSON in one compact form, and Unity has no parser that the core could use.
        const string Pattern = @"""controls"":\{(?:""((?:[^""\\]|\\.)*)"":\{""min"":([^,]+),""max"":([^}]+)\},?)*\}";

        ControlRange(string metric, string min, string max)
        {
            Metric = Regex.Unescape(metric);
            Min = double.Parse(min, CultureInfo.InvariantCulture);
            Max = double.Parse(max, CultureInfo.InvariantCulture);
        }

        /// <summary>Its name, which for a problem's control is a metric's.</summary>
        public string Metric { get; }

        /// <summary>The lowest value that training asks for.</summary>
        public double Min { get; }

        /// <summary>The highest value that training asks for.</summary>
        public double Max { get; }

        internal static IReadOnlyList<ControlRange> ReadAll(string description)
        {
            GroupCollection found = Regex.Match(description, Pattern).Groups;
            var controls = new ControlRange[found[1].Captures.Count];
            for (int i = 0; i < controls.Length; i++)
                controls[i] = new ControlRange(
                    found[1].Captures[i].Value, found[2].Captures[i].Value, found[3].Captures[i].Value);
            return Array.AsReadOnly(controls);
        }
    }
}
