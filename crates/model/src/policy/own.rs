//! Models that were trained as a role in a scene.

use base::error::{Error, Result};
use nn::inputs::{InputShape, Inputs};
use nn::kernel::Kernel;
use nn::network::Activations;
use nn::scaling::prepare;
use parking_lot::Mutex;

use super::info::{PolicyInfo, Tool, Wiring, blank};
use crate::contents::{Model, OUTPUT, ROLE_KEY, damaged};
use crate::role::Role;

/// Rows that go through the network together: few enough for their activations to stay in cache.
const ROWS: usize = 32;

pub fn describe(bytes: &[u8]) -> Result<PolicyInfo> {
    let model = Model::from_bytes(bytes)?;
    let role = model
        .entry(ROLE_KEY)
        .map_err(|_| Error::model("this model is a level generator. Load it as one."))?;
    let Role { observations, actions, .. } = serde_json::from_str(role).map_err(damaged)?;
    let outputs = model.network.outputs();
    let fits = actions.branches.iter().all(|size| (1..=outputs).contains(size))
        && actions.continuous <= outputs;
    let info = PolicyInfo {
        observations,
        takes_masks: !actions.branches.is_empty(),
        branches: actions.branches.clone(),
        continuous: actions.continuous,
        wiring: Wiring {
            numbers: Some(OUTPUT.to_owned()),
            is_greedy: model.is_greedy(),
            ..Wiring::default()
        },
        ..blank(Tool::Levelsmith)
    };
    let fits =
        fits && (info.observation_length(), actions.outputs()) == (model.network.inputs(), outputs);
    fits.then_some(info).ok_or_else(|| damaged("its network does not fit its role"))
}

/// The built-in runtime, for observations that are all numbers.
pub struct Runner {
    model: Model,
    kernel: Kernel,
    scratch: Mutex<(Inputs, Activations)>,
}

impl std::fmt::Debug for Runner {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(self.kernel.name())
    }
}

impl Runner {
    pub fn new(model: Model) -> Self {
        let inputs = Inputs::new(InputShape::of_numbers(model.network.inputs()), ROWS);
        let scratch = Mutex::new((inputs, model.network.activations(ROWS)));
        Self { model, kernel: Kernel::detect().fused(), scratch }
    }

    pub fn run(&self, observations: &[f32], outputs: &mut [f32]) {
        let (network, (inputs, activations)) = (&self.model.network, &mut *self.scratch.lock());
        let outputs = outputs.chunks_mut(ROWS * network.outputs());
        for (observations, outputs) in observations.chunks(ROWS * network.inputs()).zip(outputs) {
            let rows = 0..observations.len() / network.inputs();
            let prepared = inputs.numbers_mut(rows.clone());
            prepare(self.kernel, self.model.scaling.as_ref(), observations, prepared);
            outputs.copy_from_slice(network.forward(self.kernel, inputs, rows, activations));
        }
    }
}
