using System;
using System.Collections;
using System.Collections.Generic;
using System.Globalization;
using System.Linq;
using System.Text.RegularExpressions;

namespace Levelsmith.Tests
{
    /// <summary>A JSON value. Mono's own readers are in packages that the tests do not install.</summary>
    sealed class JsonValue
    {
        // A dictionary or a list of JsonValue, a string, a double, a bool or null.
        readonly object value;

        JsonValue(object value) => this.value = value;

        public bool IsNull => value == null;

        public bool IsTrue => true.Equals(value);

        public string Text => (string)value;

        public double Number => (double)value;

        public int Whole => checked((int)Number);

        public List<JsonValue> Items => (List<JsonValue>)value ?? new List<JsonValue>();

        public Dictionary<string, JsonValue> Entries =>
            (Dictionary<string, JsonValue>)value ?? new Dictionary<string, JsonValue>();

        public string[] Texts => Items.Select(item => item.Text).ToArray();

        public int[] Wholes => Items.Select(item => item.Whole).ToArray();

        public float[] Floats => Items.Select(item => (float)item.Number).ToArray();

        public JsonValue this[int index] => Items[index];

        /// <summary>A key that is absent gives a null value.</summary>
        public JsonValue this[string key] => Entries.ContainsKey(key) ? Entries[key] : new JsonValue(null);

        /// <summary>The text must be well formed.</summary>
        public static JsonValue Parse(string text) => new JsonValue(Read(new Queue<string>(
            Regex.Matches(text, @"""(?:[^""\\]|\\.)*""|[-+.\w]+|[][{}]").Cast<Match>().Select(token => token.Value))));

        /// <summary>An anonymous object gives its properties, an enum its name in snake case, and NaN null.</summary>
        public static JsonValue Of(object it)
        {
            if (it is JsonValue) return (JsonValue)it;
            if (it == null || it is string || it is bool) return new JsonValue(it);
            if (it is Enum) return new JsonValue(Regex.Replace(it.ToString(), @"\B[A-Z]", "_$0").ToLowerInvariant());
            if (it is IConvertible)
                return new JsonValue(double.NaN.Equals(it) ? null : (object)Convert.ToDouble(it));
            var entries = it as IDictionary;
            if (entries != null)
                return new JsonValue(entries.Keys.Cast<string>().ToDictionary(key => key, key => Of(entries[key])));
            if (it is IEnumerable) return new JsonValue(((IEnumerable)it).Cast<object>().Select(Of).ToList());
            return new JsonValue(it.GetType().GetProperties().ToDictionary(p => p.Name, p => Of(p.GetValue(it))));
        }

        /// <summary>Equality, but for rounding in numbers that <paramref name="wanted"/> has as fractions.</summary>
        public bool Matches(JsonValue wanted)
        {
            if (value?.GetType() != wanted.value?.GetType()) return false;
            if (value is double && wanted.Number % 1 != 0)
                return Math.Abs(Number - wanted.Number) <= 1e-5 * Math.Max(1, Math.Abs(wanted.Number));
            if (value is IList)
                return Items.Count == wanted.Items.Count &&
                    Items.Zip(wanted.Items, (a, b) => a.Matches(b)).All(it => it);
            if (value is IDictionary)
                return Entries.Count == wanted.Entries.Count &&
                    wanted.Entries.All(it => Entries.ContainsKey(it.Key) && Entries[it.Key].Matches(it.Value));
            return Equals(value, wanted.value);
        }

        public override string ToString()
        {
            if (value is IList) return "[" + string.Join(", ", Items) + "]";
            if (value is IDictionary)
                return "{" + string.Join(", ", Entries.Select(it => $"{Of(it.Key)}: {it.Value}")) + "}";
            if (value is string) return "\"" + Regex.Replace(Text, @"[""\\]", @"\$0").Replace("\n", @"\n") + "\"";
            return IsNull ? "null" : Convert.ToString(value, CultureInfo.InvariantCulture).ToLowerInvariant();
        }

        static object Read(Queue<string> tokens)
        {
            string token = tokens.Dequeue();
            switch (token[0])
            {
                case '{':
                    var entries = new Dictionary<string, JsonValue>();
                    while (tokens.Peek() != "}") entries.Add((string)Read(tokens), new JsonValue(Read(tokens)));
                    tokens.Dequeue();
                    return entries;
                case '[':
                    var items = new List<JsonValue>();
                    while (tokens.Peek() != "]") items.Add(new JsonValue(Read(tokens)));
                    tokens.Dequeue();
                    return items;
                case '"': return Regex.Unescape(token.Substring(1, token.Length - 2));
                case 't': return true;
                case 'f': return false;
                case 'n': return null;
                default: return double.Parse(token, CultureInfo.InvariantCulture);
            }
        }
    }
}
