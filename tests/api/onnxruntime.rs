//! Running through ONNX Runtime. `scripts/test` installs it, with WebGPU on software Vulkan.

use levelsmith::{
    Backend, GenerateOptions, Generator, Policy, PolicyInfo, PolicyOptions, RuntimeOptions, Tool,
};
use serde_json::Value;

use crate::{assert_says, trained_builtins};

pub fn on(backend: Backend) -> RuntimeOptions {
    let mut runtime = RuntimeOptions::default();
    runtime.backend = backend;
    runtime
}

pub fn floats(value: &Value) -> Vec<f32> {
    value.as_array().map_or_else(
        || vec![value.as_f64().unwrap() as f32],
        |items| items.iter().flat_map(floats).collect(),
    )
}

#[track_caller]
pub fn assert_close(found: &[f32], expected: &[f32]) {
    assert_eq!(found.len(), expected.len());
    assert!(
        found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-4),
        "{found:?} but {expected:?}"
    );
}

#[test]
#[ignore = "needs ONNX Runtime with WebGPU"]
fn cpu_and_webgpu_make_valid_levels_and_nearly_always_the_same_ones() {
    assert_eq!(
        Backend::available(None).unwrap(),
        [Backend::Builtin, Backend::Cpu, Backend::WebGpu]
    );
    for (backend, count) in [(Backend::Cpu, 600), (Backend::WebGpu, 20)] {
        for builtin in trained_builtins() {
            let (moved, options) =
                (builtin.with_runtime(&on(backend)).unwrap(), GenerateOptions::default());
            assert_eq!((moved.backend(), builtin.backend()), (backend, Backend::Builtin));
            let [ours, theirs] =
                [&builtin, &moved].map(|it| it.generate_batch(5, count, &options).unwrap());
            assert!((5..).zip(&theirs).all(|(seed, made)| made.seed == seed && made.is_valid()));
            assert!(ours.iter().zip(&theirs).filter(|(a, b)| a == b).count() >= count * 95 / 100);
            assert!(moved.animate(5, &options).unwrap().result().is_valid());
        }
    }
}

#[test]
#[ignore = "needs ONNX Runtime"]
fn an_absent_provider_is_an_error_unless_a_fallback_is_allowed() {
    let zelda = Generator::builtin("zelda").unwrap();
    for backend in [Backend::Cuda, Backend::TensorRt, Backend::DirectMl, Backend::CoreMl] {
        let mut runtime = on(backend);
        assert_says(
            zelda.with_runtime(&runtime),
            &[&format!("no {} backend, only cpu", backend.name())],
        );
        runtime.fallback = true;
        assert_eq!(zelda.with_runtime(&runtime).unwrap().backend(), Backend::Cpu);
    }
    assert_says(Backend::available(Some("Cargo.toml".as_ref())), &["already loaded"]);
}

#[cfg(feature = "train")]
#[test]
#[ignore = "needs ONNX Runtime with WebGPU"]
fn a_role_acts_alike_built_in_and_on_cpu_and_webgpu() {
    use crate::scenes::{description, deterministic, observations, open, play};
    let mut scene = open(&description(), |_| ());
    play(&mut scene, 0, 0..500);
    // The last agent's values lie beyond where scaled inputs are clipped.
    let (model, seen) =
        (scene.export(0, false).unwrap(), [observations(1), vec![1e6, -1e6, 0.0]].concat());
    let expected = deterministic(&model, &on(Backend::Builtin)).act(&seen, &[], &[]).unwrap();
    for backend in [Backend::Cpu, Backend::WebGpu] {
        let policy = deterministic(&model, &on(backend));
        let actions = policy.act(&seen, &[], &[]).unwrap();
        assert_eq!((policy.backend(), &actions.discrete), (backend, &expected.discrete));
        assert_close(&actions.continuous, &expected.continuous);
    }
}

#[test]
#[ignore = "needs ONNX Runtime"]
fn stable_baselines_policies_act_as_they_did_there() {
    let expected: Value =
        serde_json::from_slice(&std::fs::read("tests/data/sb3-expected.json").unwrap()).unwrap();
    for (name, expected) in expected.as_object().unwrap() {
        let model = std::fs::read(format!("tests/data/{name}.onnx")).unwrap();
        let load = |backend| Policy::from_bytes(&model, &PolicyOptions::default(), &on(backend));
        assert_says(load(Backend::Builtin), &["Choose the cpu backend"]);
        let policy = load(Backend::Cpu).unwrap();
        assert_eq!(policy.info().tool, Tool::StableBaselines3);
        let actions = policy.act(&floats(&expected["observations"]), &[], &[]).unwrap();
        let actions: Vec<f32> =
            actions.discrete.iter().map(|&it| it as f32).chain(actions.continuous).collect();
        assert_close(&actions, &floats(&expected["actions"]));
    }
}

#[test]
#[ignore = "needs ONNX Runtime"]
fn a_damaged_policy_is_refused_or_acts_but_never_crashes() {
    let model = std::fs::read("tests/data/sb3-discrete.onnx").unwrap();
    let mut refused = 0;
    for at in (0..model.len()).step_by(7) {
        assert!(PolicyInfo::from_bytes(&model[..at]).is_err());
        let changed = [&model[..at], &[model[at] ^ 1 << (at % 8)], &model[at + 1..]].concat();
        let policy = Policy::from_bytes(changed, &PolicyOptions::default(), &on(Backend::Cpu));
        refused += usize::from(policy.and_then(|policy| policy.act(&[0.0; 4], &[], &[])).is_err());
    }
    assert!(refused > 50);
}

/// The built-in runtime's arithmetic is also the trainer's, so this compares all three.
fn assert_logits_agree(backend: Backend) {
    use generate::{job::Job, policy::TilePolicy};
    use model::{INPUT, OUTPUT, runtime::Feed};
    for model in trained_builtins().filter_map(|generator| generator.to_bytes()) {
        let (problem, policy) =
            TilePolicy::from_bytes(&model, games::builtin::parse_problem).unwrap();
        let session = on(backend).open(&model, true).unwrap().unwrap();
        let (mut observations, mut expected) = (Vec::new(), Vec::new());
        let mut row = vec![0.0; policy.model.network.inputs()];
        for seed in 0..10 {
            let mut job =
                Job::new(&policy, &problem, seed, &GenerateOptions::default(), None).unwrap();
            let mut has_more = true;
            while has_more {
                job.player.observe(&mut job.game).expand(0, &mut row);
                has_more = job.decide();
                observations.extend_from_slice(&row);
                expected.extend_from_slice(&job.player.logits);
            }
        }
        let shape = vec![observations.len() / row.len(), row.len()];
        let (feed, mut logits) =
            (Feed { name: INPUT, shape, values: &observations }, vec![0.0; expected.len()]);
        session.run(&[feed], &mut [(OUTPUT, &mut logits)]).unwrap();
        let worst = logits.iter().zip(&expected).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max);
        assert!(worst < 1e-4 && expected.len() > 1000, "{}: {worst}", problem.name());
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

#[test]
#[ignore = "needs ONNX Runtime with WebGPU"]
fn threads_can_each_open_use_and_close_a_webgpu_generator() {
    let runtime = base::with_defaults!(RuntimeOptions { backend: Backend::WebGpu });
    let work = || {
        for seed in 0..2 {
            let generator = Generator::builtin("zelda").unwrap().with_runtime(&runtime).unwrap();
            assert!(generator.generate(seed, &GenerateOptions::default()).unwrap().is_valid());
        }
    };
    std::thread::scope(|scope| (0..3).for_each(|_| drop(scope.spawn(work))));
}
