using System.Text.RegularExpressions;

namespace Levelsmith.Authoring
{
    internal static class FileNames
    {
        /// <summary>A problem's name may hold anything, and a file's may not.</summary>
        public static string Safe(string name) => Regex.Replace(name, @"[^\w-]", "_");
    }
}
