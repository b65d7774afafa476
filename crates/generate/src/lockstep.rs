//! Levels that advance together, so that ONNX Runtime gets a few large calls.

use super::Generated;
use super::job::Job;
use base::error::Result;
use level::candidate::History;
use model::runtime::{Feed, Session};
use model::{INPUT, OUTPUT};
use nn::network::Network;

/// The most levels in one call. As one finishes, the next takes its place.
const WIDTH: usize = 256;

/// The levels of all the jobs, in the order in which they finished.
pub fn run<'a>(
    session: &Session,
    network: &Network,
    mut waiting: impl Iterator<Item = Result<Job<'a>>>,
) -> Result<Vec<(Generated, Option<History>)>> {
    let (inputs, outputs) = (network.inputs(), network.outputs());
    let (mut jobs, mut levels) = (Vec::new(), Vec::new());
    let (mut observations, mut logits) = (Vec::new(), Vec::new());
    loop {
        for job in waiting.by_ref().take(WIDTH - jobs.len()) {
            jobs.push(job?);
        }
        if jobs.is_empty() {
            return Ok(levels);
        }
        // Providers may compile anew for each size of batch, so they are shown few sizes.
        let rows = jobs.len().next_power_of_two();
        observations.resize(rows * inputs, 0.0);
        logits.resize(rows * outputs, 0.0);
        for (job, row) in jobs.iter_mut().zip(observations.chunks_exact_mut(inputs)) {
            job.player.observe(&mut job.game).expand(0, row);
        }
        let feed = Feed { name: INPUT, shape: vec![rows, inputs], values: &observations };
        session.run(&[feed], &mut [(OUTPUT, &mut logits)])?;
        for (job, row) in jobs.iter_mut().zip(logits.chunks_exact(outputs)) {
            job.player.logits.copy_from_slice(row);
        }
        levels.extend(jobs.extract_if(.., |job| !job.advance()).map(Job::finish));
    }
}

#[cfg(all(test, feature = "onnxruntime"))]
mod tests {
    use super::*;
    use crate::{Backend, GenerateOptions, Generator, RuntimeOptions, builtin_names};

    /// The built-in runtime's arithmetic is also the trainer's, so this compares all three.
    fn assert_logits_agree(backend: Backend) {
        for generator in builtin_names().map(|name| Generator::builtin(name).unwrap()) {
            let Some(policy) = &generator.policy else { continue };
            let runtime = RuntimeOptions { backend, ..RuntimeOptions::default() };
            let session = runtime.open(&policy.model.to_bytes(), true).unwrap().unwrap();
            let (mut observations, mut expected) = (Vec::new(), Vec::new());
            let mut row = vec![0.0; policy.model.network.inputs()];
            for seed in 0..10 {
                let mut job =
                    Job::new(policy, &generator.problem, seed, &GenerateOptions::default(), None)
                        .unwrap();
                let mut has_more = true;
                while has_more {
                    job.player.observe(&mut job.game).expand(0, &mut row);
                    has_more = job.decide();
                    observations.extend_from_slice(&row);
                    expected.extend_from_slice(&job.player.logits);
                }
            }
            let (shape, mut logits) =
                (vec![observations.len() / row.len(), row.len()], vec![0.0; expected.len()]);
            session
                .run(
                    &[Feed { name: INPUT, shape, values: &observations }],
                    &mut [(OUTPUT, &mut logits)],
                )
                .unwrap();
            let worst =
                logits.iter().zip(&expected).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max);
            assert!(worst < 1e-4 && expected.len() > 1000, "{}: {worst}", generator.problem.name());
        }
    }

    #[test]
    #[ignore = "needs ONNX Runtime"]
    fn the_cpu_provider_agrees_with_the_built_in_runtime() {
        assert_logits_agree(Backend::Cpu);
    }

    #[test]
    #[ignore = "needs ONNX Runtime with WebGPU"]
    fn the_webgpu_provider_agrees_with_the_built_in_runtime() {
        assert_logits_agree(Backend::WebGpu);
    }
}
