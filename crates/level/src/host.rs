//! Metrics that only the game can compute.

use std::fmt;
use std::sync::Arc;

use super::bits;
use super::grid::Level;
use super::metric::MetricKind;
use super::problem::Problem;
use base::error::{Error, Result, quoted};

type Measure = dyn Fn(&str, &Level) -> Option<f64> + Send + Sync;

#[derive(Clone)]
pub struct Host(Arc<Measure>);

impl Host {
    pub fn ask(&self, metric: &str, level: &Level) -> Option<f64> {
        // Capped, so that no penalty overflows.
        (self.0)(metric, level)
            .filter(|value| value.is_finite())
            .map(|value| value.clamp(-1e12, 1e12))
    }
}

impl fmt::Debug for Host {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Host")
    }
}

impl Problem {
    /// The same problem, with `measure` computing its metrics of type `host`.
    ///
    /// It is given a metric's name and a level, and returns `None` where the metric has no value.
    /// It is called after most edits, and from several threads in a batch or in training.
    #[must_use]
    pub fn with_host(
        &self,
        measure: impl Fn(&str, &Level) -> Option<f64> + Send + Sync + 'static,
    ) -> Self {
        Self { host: Some(Host(Arc::new(measure))), ..self.clone() }
    }

    /// Refuses goals that could never be judged.
    pub fn require_host(&self) -> Result<()> {
        let asked = self.constraints.requests.iter().fold(0, |set, request| set | 1 << request.0);
        let mut judged =
            bits::ones_of(self.rules.judged | asked).map(|metric| &self.rules.metrics[metric]);
        match judged.find(|metric| matches!(metric.kind, MetricKind::Host { .. })) {
            Some(metric) if self.host.is_none() => Err(Error::argument(format!(
                "only the game can compute the metric {}. Run this from the game, with a host callback.",
                quoted(&metric.name)
            ))),
            _ => Ok(()),
        }
    }
}
