using System;

namespace Levelsmith.Authoring
{
    /// <summary>The window's choice of recipe, which Unity keeps while scripts reload.</summary>
    [Serializable]
    internal sealed class RecipeChoice
    {
        const string Default = "Default", Custom = "Custom JSON";

        /// <summary>The library does not list its presets, so a test compares these with its recipes.</summary>
        public static readonly string[] Names =
        {
            Default, "altieri", "wang-cnn-snake", "wang-cnn-turtle", "wang-dnn-snake", "wang-snn-snake", Custom,
        };

        public string name = Default;
        public string json = "{\n  \"version\": 1,\n  \"algorithm\": \"genetic\"\n}";

        public bool IsCustom => name == Custom;

        /// <summary>As <see cref="TrainingOptions.Recipe"/> takes it.</summary>
        public string Recipe => name == Default ? "" : IsCustom ? json.Trim() : name;
    }
}
