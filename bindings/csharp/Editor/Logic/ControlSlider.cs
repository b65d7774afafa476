using System;
using System.Collections.Generic;
using System.Linq;

namespace Levelsmith.Authoring
{
    /// <summary>One control of the preview, which Unity keeps while scripts reload.</summary>
    [Serializable]
    internal sealed class ControlSlider
    {
        public string metric;
        public float min, max, value;
        public bool isWhole, isOn;

        /// <summary>A slider for each declared control, set as the earlier one of its name was.</summary>
        public static List<ControlSlider> For(Generator generator, IEnumerable<ControlSlider> earlier) =>
            generator.Controls.Select(control =>
            {
                ControlSlider kept = earlier.FirstOrDefault(it => it.metric == control.Metric);
                var slider = new ControlSlider
                {
                    metric = control.Metric,
                    min = (float)control.Min,
                    max = (float)control.Max,
                    isWhole = IsWhole(generator, control.Metric),
                    isOn = kept != null && kept.isOn,
                };
                slider.Set(kept?.value ?? (slider.min + slider.max) / 2);
                return slider;
            }).ToList();

        public void Set(float wanted) =>
            value = Math.Max(min, Math.Min(max, isWhole ? (float)Math.Round(wanted) : wanted));

        // The library does not say which metrics are whole numbers, but only those refuse a half.
        static bool IsWhole(Generator generator, string metric)
        {
            try
            {
                generator.WithControl(metric, 0.5).Dispose();
                return false;
            }
            catch (LevelsmithException error) when (error.Error == LevelsmithError.Argument)
            {
                return true;
            }
        }
    }
}
