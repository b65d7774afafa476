using System.Text.RegularExpressions;

namespace Levelsmith.Interop
{
    internal static class Json
    {
        public static string Quoted(string text) =>
            "\"" + Regex.Replace(text, @"[""\\\x00-\x1f]", found => $"\\u{(int)found.Value[0]:x4}") + "\"";
    }
}
