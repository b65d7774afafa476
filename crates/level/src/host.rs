//! Metrics that only the game can compute.

use std::{fmt, sync::Arc};

use crate::grid::Level;

type Measure = dyn Fn(&str, &Level) -> Option<f64> + Send + Sync;

#[derive(Clone)]
pub struct Host(Arc<Measure>);

impl Host {
    pub fn new(measure: impl Fn(&str, &Level) -> Option<f64> + Send + Sync + 'static) -> Self {
        Self(Arc::new(measure))
    }

    pub fn ask(&self, metric: &str, level: &Level) -> Option<f64> {
        // Capped, so that no penalty overflows.
        let value = (self.0)(metric, level)?;
        value.is_finite().then(|| value.clamp(-1e12, 1e12))
    }
}

impl fmt::Debug for Host {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Host")
    }
}
