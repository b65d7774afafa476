//! A generator beside search and chance.

use base::error::Result;
use generate::Generator;
use level::problem::Problem;

use crate::document::{Document, Range, Section, mean};
use crate::experiment::{EFFORT, Experiment, Made, Sample};

/// The values of each control that are tried, from one end of its range to the other.
const SETTINGS: usize = 5;

pub fn judge(experiment: &Experiment, generator: &Generator) -> Result<Document> {
    let (problem, count) = (generator.problem(), experiment.options.count);
    let (search, random) = (generator.without_model(false), generator.without_model(true));
    let mut makers = vec![("Search", &search, false), ("Random", &random, false)];
    if generator.to_bytes().is_some() {
        let raw = Some(("Policy, raw", generator, true)).filter(|_| generator.has_raw_output());
        makers.splice(0..0, raw.into_iter().chain([("Policy, checked", generator, false)]));
    } else if makers.iter().all(|maker| maker.0 != generator.method_name()) {
        makers.insert(0, (generator.method_name(), generator, false));
    }
    experiment.plan(makers.len() * (1 + SETTINGS * problem.rules.controls.len()));

    let mut levels = Section::new(
        "Yield and time",
        "Yield is how many of 100 levels are valid and unlike each other. Raw is one attempt by the network; checked adds retries and repair.",
    );
    let mut samples = Vec::new();
    for &(name, maker, raw) in &makers {
        let sample = experiment.sample(maker, raw, count)?;
        let mut times: Vec<f64> = sample.levels.iter().map(|made| made.milliseconds).collect();
        times.sort_by(f64::total_cmp);
        levels.add([
            ("Generator", name.into()),
            ("Valid, %", sample.percent(|made| made.is_valid).into()),
            ("Yield", sample.distinct(|made| made.is_valid).into()),
            ("Median ms", times[count / 2].into()),
            ("99th percentile ms", times[count * 99 / 100].into()),
        ]);
        levels.galleries.push(sample.gallery(name, 3));
        samples.push((name, sample));
    }
    let mut sections = vec![levels];
    if !problem.rules.controls.is_empty() {
        sections.push(controls(experiment, problem, &makers)?);
    }
    sections.push(ranges(problem, &samples));
    let (width, height) = generator.size();
    Ok(Document {
        title: format!("Judging {}", problem.name()),
        method: format!(
            "{count} levels of {width}x{height} from each generator, on one thread, with an effort of {EFFORT}."
        ),
        sections,
    })
}

fn controls(
    experiment: &Experiment,
    problem: &Problem,
    makers: &[(&str, &Generator, bool)],
) -> Result<Section> {
    let count = experiment.options.count / (2 * SETTINGS);
    let mut section = Section::new(
        "Control",
        format!(
            "{count} levels at each of {SETTINGS} values across a control's range. A level is on target if it is valid and within 10% of the request. The error is the mean distance from it, in the metric's own unit, over levels in which the metric has a value."
        ),
    );
    for &control in &problem.rules.controls {
        let metric = &problem.rules.metrics[control.metric].name;
        for &(name, maker, raw) in makers {
            let (mut hits, mut errors, mut times) = (Vec::new(), Vec::new(), Vec::new());
            for setting in 0..SETTINGS {
                let value =
                    problem.rules.request_at(control, setting as f64 / (SETTINGS - 1) as f64).1;
                let sample = experiment.sample(&maker.with_control(metric, value)?, raw, count)?;
                hits.push(sample.percent(|made| made.is_valid));
                errors.extend(sample.levels.iter().map(|made| (made.value(metric) - value).abs()));
                times.extend(sample.levels.iter().map(|made| made.milliseconds));
            }
            section.add([
                ("Control", (&*format!("{metric}, {} to {}", control.min, control.max)).into()),
                ("Generator", name.into()),
                ("On target, %", mean(hits.iter().copied()).into()),
                ("At the worst value, %", hits.into_iter().fold(100.0, f64::min).into()),
                ("Mean error", mean(errors).into()),
                ("Mean ms", mean(times).into()),
            ]);
        }
    }
    Ok(section)
}

/// By the two measures that take the most values. The share of the commonest tile is one of them.
fn ranges(problem: &Problem, samples: &[(&str, Sample)]) -> Section {
    let (metrics, commonest) = (&problem.rules.metrics, problem.rules.commonest_tile());
    let value = |made: &Made, axis: usize| match made.evaluation.metrics.get(axis) {
        Some(metric) => metric.value.unwrap_or(f64::NAN),
        None => mean(made.level.tiles.iter().map(|&tile| f64::from(tile == commonest))),
    };
    let variety = |axis: &usize| {
        let valid = samples.iter().flat_map(|sample| &sample.1.levels).filter(|made| made.is_valid);
        let values: std::collections::BTreeSet<u64> =
            valid.map(|made| value(made, *axis).to_bits()).collect();
        std::cmp::Reverse(if *axis < metrics.len() { values.len() } else { 4 })
    };
    let mut axes: Vec<usize> = (0..=metrics.len()).collect();
    axes.sort_by_cached_key(variety);
    let name = |axis: usize| match metrics.get(axis) {
        Some(metric) => metric.name.clone(),
        None => format!("share of {}", problem.tiles()[usize::from(commonest)].name),
    };
    let range = |(maker, sample): &(&str, Sample)| {
        let points = sample.levels.iter().map(|made| [value(made, axes[0]), value(made, axes[1])]);
        let points = points.filter(|point| point.iter().all(|it| it.is_finite())).collect();
        Range { name: (*maker).to_owned(), axes: [name(axes[0]), name(axes[1])], points }
    };
    let note = "Where levels lie when no control is set, valid or not. Darker squares hold more. Levels in which either measure has no value are left out.";
    let ranges = samples.iter().map(range).collect();
    Section { ranges, ..Section::new("Expressive range", note) }
}
