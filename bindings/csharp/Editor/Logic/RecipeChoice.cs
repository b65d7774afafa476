using System;
using System.Linq;

namespace Levelsmith.Authoring
{
    /// <summary>The window's choice of recipe, which Unity keeps while scripts reload.</summary>
    [Serializable]
    internal sealed class RecipeChoice
    {
        const string Default = "Default", Custom = "Custom JSON";

        static string[] names;

        /// <summary>Read on first use, since Unity makes this object before the library may be called.</summary>
        public static string[] Names => names ?? (names = new[] { Default }
            .Concat(LevelsmithLibrary.RecipeNames.OrderBy(it => it)).Concat(new[] { Custom }).ToArray());

        public string name = Default;
        public string json = "{\n  \"version\": 1,\n  \"algorithm\": \"genetic\"\n}";

        public bool IsCustom => name == Custom;

        /// <summary>As <see cref="TrainingOptions.Recipe"/> takes it.</summary>
        public string Recipe => name == Default ? "" : IsCustom ? json.Trim() : name;
    }
}
