//! Real files from ML-Agents and godot_rl.

use levelsmith::{Backend, Policy, PolicyInfo, PolicyOptions, Result, Tool};
use serde_json::Value;

use super::{path, read};
use crate::assert_says;
use crate::onnxruntime::{assert_close, floats, on};

/// The policy, and one case with what ONNX Runtime gave for it.
fn load(name: &str, branches: &[usize], deterministic: bool) -> (Result<Policy>, Value) {
    let mut options = PolicyOptions::default();
    (options.branches, options.deterministic) = (branches.to_vec(), deterministic);
    let cases: Value = serde_json::from_str(&read("onnx/expected.json")).unwrap();
    let model = std::fs::read(path(&format!("onnx/{name}.onnx"))).unwrap();
    (Policy::from_bytes(model, &options, &on(Backend::Cpu)), cases[format!("{name}.onnx")].clone())
}

#[test]
#[ignore = "needs LEVELSMITH_DATA and ONNX Runtime"]
fn ml_agents_policies_honour_masks_and_remember() {
    for (name, branches, continuous, memory) in [
        ("mlagents-branches", &[3, 3, 3, 2][..], 0, 0),
        ("mlagents-hybrid-memory", &[2, 3], 2, 128),
    ] {
        let (policy, case) = load(name, &[], false);
        let policy = policy.unwrap();
        let info = policy.info();
        assert_eq!(
            (info.tool, &info.branches[..], info.continuous, info.memory),
            (Tool::MlAgents, branches, continuous, memory)
        );
        let seen = floats(&case["inputs"]["obs_0"]).repeat(3);
        let allowed: Vec<bool> =
            floats(&case["inputs"]["action_masks"]).repeat(3).iter().map(|&it| it != 0.0).collect();
        let actions = policy.act(&seen, &allowed, &[]).unwrap();
        let choices: Vec<f32> = actions.discrete.iter().map(|&it| it as f32).collect();
        assert_eq!(choices, floats(&case["outputs"]["discrete_actions"]).repeat(3));
        assert_eq!(actions.continuous.len(), 3 * continuous);
        if memory > 0 {
            assert_close(&actions.memory, &floats(&case["outputs"]["recurrent_out"]).repeat(3));
            assert_ne!(
                policy.act(&seen, &allowed, &actions.memory).unwrap().memory,
                actions.memory
            );
        }
        assert_says(load(name, &[], true).0, &["can only sample"]);
    }
    let dangling = std::fs::read(path("onnx/mlagents-dangling-output.onnx")).unwrap();
    assert_says(PolicyInfo::from_bytes(dangling), &["\"memory_size\"", "graph lacks"]);
}

#[test]
#[ignore = "needs LEVELSMITH_DATA and ONNX Runtime"]
fn godot_rl_policies_give_clamped_means_or_choices() {
    let (policy, case) = load("godot-rl-continuous", &[], false);
    let actions = policy.unwrap().act(&floats(&case["inputs"]["obs"]), &[], &[]).unwrap();
    assert_close(&actions.continuous, &[floats(&case["outputs"]["output"])[0], -1.0]);

    // Its logits for this case are about -1.0, -1.4, -2.6, 6.9 and -3.3.
    let (policy, case) = load("godot-rl-discrete", &[5], true);
    let (policy, seen) = (policy.unwrap(), floats(&case["inputs"]["obs"]));
    assert_eq!(policy.act(&seen, &[], &[]).unwrap().discrete, [3]);
    assert_eq!(policy.act(&seen, &[false, true, true, false, true], &[]).unwrap().discrete, [1]);
    assert_eq!(
        load("godot-rl-discrete", &[3, 2], true).0.unwrap().act(&seen, &[], &[]).unwrap().discrete,
        [0, 0]
    );
    assert_says(load("godot-rl-discrete", &[4, 2], true).0, &["5 outputs"]);
}
