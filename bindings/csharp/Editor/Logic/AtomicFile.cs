using System;
using System.IO;
using System.Text.RegularExpressions;

namespace Levelsmith.Authoring
{
    internal static class AtomicFile
    {
        /// <summary>Leaves either the old file or the whole new one.</summary>
        public static void Write(string path, byte[] bytes)
        {
            // Unity does not import a file whose name ends in .tmp.
            string draft = $"{path}.{Guid.NewGuid():N}.tmp";
            try
            {
                using (var file = new FileStream(draft, FileMode.CreateNew))
                {
                    file.Write(bytes, 0, bytes.Length);
                    file.Flush(true);
                }
                if (File.Exists(path)) File.Replace(draft, path, null);
                else File.Move(draft, path);
            }
            finally
            {
                if (File.Exists(draft)) File.Delete(draft);
            }
        }

        /// <summary>A problem's name may hold anything, and a file's may not.</summary>
        public static string SafeName(string name) => Regex.Replace(name, @"[^\w-]", "_");
    }
}
