using System;
using System.Collections.Generic;
using System.Globalization;
using System.Linq;
using System.Text.RegularExpressions;
using Levelsmith.Interop;

namespace Levelsmith
{
    /// <summary>Checks a role, and writes it as a scene description has them.</summary>
    internal static class RoleJson
    {
        // The library's JSON may hold comments.
        const string Blank = @"(?>(?:\s|//.*|/\*[\s\S]*?\*/)*)";
        static readonly string[] Algorithms = { "ppo", "genetic", "mu_lambda", "dqn", "reinforce" };

        public static string Describe(RoleDefinition role)
        {
            if (role.Name == null || !Regex.IsMatch(role.Name, @"\A[a-z][a-z0-9_]{0,62}\z"))
                throw new LevelsmithException(LevelsmithError.Problem,
                    $"\"{role.Name}\" cannot name a role. Use up to 63 of a-z, 0-9 and _, starting with a letter.");
            if (role.ContinuousLength == 0 && (role.Branches?.Count ?? 0) == 0)
                throw new LevelsmithException(LevelsmithError.Problem,
                    $"The role \"{role.Name}\" needs at least one action. Give it branches or continuous actions.");
            IEnumerable<string> inputs = (role.Auxiliary ?? new AuxiliaryInput[0]).Select(input =>
                Json.Quoted(input.Name) + ": [" + string.Join(", ", input.Values.Select(Number)) + "]");
            return "\"" + role.Name + "\": {\"observations\": " + Observations(role) +
                ", \"branches\": [" + string.Join(", ", role.Branches ?? new int[0]) + "]" +
                ", \"continuous\": " + role.ContinuousLength + ", \"normalise\": " + (role.Normalise ? "true" : "false") +
                ", \"credit_delay\": " + Status.NotNegative(role.CreditDelay, nameof(role.CreditDelay)) +
                ", \"auxiliary\": {" + string.Join(", ", inputs) + "}, \"sticky\": " + Number(role.Sticky) +
                Optional("learning", Learning(role)) + Optional("signals", role.SignalsJson) +
                Optional("variety", role.VarietyJson) + Optional("ghost", role.GhostJson) + "}";
        }

        static string Observations(RoleDefinition role)
        {
            IReadOnlyList<int> grid = role.ObservationGrid;
            if (grid == null || grid.Count == 0) return "{\"observations\": " + role.ObservationLength + "}";
            string shape = "[" + string.Join(", ", grid) + "]";
            double rest = role.ObservationLength - grid.Aggregate(1.0, (cells, side) => cells * side);
            if (grid.Count != 3 || grid.Min() < 1 || rest < 0)
                throw new ArgumentException(
                    $"The role \"{role.Name}\" has a grid of {shape}. Give channels, rows and columns, " +
                    $"whose product is from 1 to its {role.ObservationLength} observations.");
            return "{\"grid\": " + shape + (rest > 0 ? ", \"observations\": " + (int)rest : "") + "}";
        }

        static string Learning(RoleDefinition role)
        {
            string given = string.IsNullOrWhiteSpace(role.LearningJson) ? "{}" : role.LearningJson;
            if (role.Algorithm == LearningAlgorithm.Ppo) return given;
            if ((uint)role.Algorithm >= Algorithms.Length)
                throw new ArgumentException($"The role \"{role.Name}\" has no algorithm {role.Algorithm}.");
            // Whatever is not an object is left for the library to refuse.
            return Regex.Replace(given, "^" + Blank + @"\{" + Blank + @"(?=(\})?)", opening =>
                opening.Value + "\"algorithm\": \"" + Algorithms[(int)role.Algorithm] + "\"" +
                (opening.Groups[1].Success ? "" : ", "));
        }

        public static string Optional(string key, string json) =>
            string.IsNullOrWhiteSpace(json) ? "" : ",\n\"" + key + "\": " + json + "\n";

        // Seven digits, so that 0.9f is not taken for a little more or less than 0.9.
        static string Number(float value) => value.ToString("G7", CultureInfo.InvariantCulture);
    }
}
