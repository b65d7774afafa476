//! Policies: roles that were trained in a scene, and those of other tools.

use std::ffi::{c_char, c_void};

use super::handles::{Handle, handle};
use super::pointers::{Buffer, In, Out, growable};
use super::runtime::{LsmRuntimeOptions, runtime_options};
use super::status::{LsmStatus, guard};
use crate::{Policy, PolicyOptions};

/// A role's model, or one from ML-Agents, godot_rl or Stable-Baselines3. Threads that share one
/// take turns.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct LsmPolicy {
    pub id: u64,
}
handle!(LsmPolicy, "policy", Policy);

/// Fill with `lsm_policy_options_init`, then change what you need.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct LsmPolicyOptions {
    pub size: u32,
    /// Not 0: always take the likeliest action; an error if the file can only sample. Default 0.
    pub deterministic: u32,
    /// For sampling that is done outside the graph, as ours and godot_rl's is. Default 0.
    pub seed: u64,
}
growable!(LsmPolicyOptions { size, deterministic, seed });

/// Lengths are for one agent.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct LsmPolicyInfo {
    /// The `LSM_BACKEND_*` in use.
    pub backend: u32,
    /// All of its inputs, joined in the order that `lsm_policy_get_json` gives.
    pub observation_length: u32,
    /// The choices of all branches; 0 if it takes no masks.
    pub mask_length: u32,
    pub memory_length: u32,
    /// The number of branches.
    pub discrete_length: u32,
    pub continuous_length: u32,
}
growable!(LsmPolicyInfo {
    backend,
    observation_length,
    mask_length,
    memory_length,
    discrete_length,
    continuous_length
});

/// Fills options with their defaults. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_policy_options_init(
    options: Buffer<LsmPolicyOptions>,
    options_size: u32,
) -> LsmStatus {
    let defaults = LsmPolicyOptions { size: options_size, ..LsmPolicyOptions::default() };
    guard(|| options.write_struct(defaults, options_size, "options"))
}

/// Loads a policy from the bytes of its ONNX file. `branches` gives the number of choices in each
/// discrete action: without it, all of a godot_rl file's outputs are taken for continuous actions.
/// For others it may be NULL. `options` may be NULL. For a role's model so may `runtime`; another
/// tool's needs a backend of ONNX Runtime, or a fallback. `library` is as for
/// `lsm_runtime_get_backends`. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_policy_load(
    bytes: In<c_void>,
    length: u64,
    branches: In<u32>,
    branch_count: u32,
    options: In<LsmPolicyOptions>,
    runtime: In<LsmRuntimeOptions>,
    library: In<c_char>,
    policy: Out<LsmPolicy>,
) -> LsmStatus {
    guard(|| {
        let given = options.options(LsmPolicyOptions::default())?;
        let branches =
            branches.copied(branch_count.into(), "branches")?.into_iter().map(|size| size as usize);
        let options = base::with_defaults!(PolicyOptions {
            branches: branches.collect(),
            deterministic: given.deterministic != 0,
            seed: given.seed,
        });
        let runtime = runtime_options(runtime, library)?;
        Handle::issue(policy, || {
            Ok(Policy::from_bytes(bytes.bytes(length, "bytes")?, &options, &runtime)?)
        })
    })
}

/// The lengths of what a policy takes and gives, and its backend. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_policy_get_info(
    policy: LsmPolicy,
    info: Buffer<LsmPolicyInfo>,
    info_size: u32,
) -> LsmStatus {
    guard(|| {
        let policy = policy.get()?;
        let value = LsmPolicyInfo {
            backend: policy.backend() as u32,
            observation_length: policy.info().observation_length() as u32,
            mask_length: policy.info().mask_length() as u32,
            memory_length: policy.info().memory as u32,
            discrete_length: policy.info().branches.len() as u32,
            continuous_length: policy.info().continuous as u32,
        };
        info.write_struct(value, info_size, "info")
    })
}

/// Describes the tool, each input's name and shape, and each branch, as JSON. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_policy_get_json(
    policy: LsmPolicy,
    text: Buffer<c_char>,
    capacity: u64,
    needed: Out<u64>,
) -> LsmStatus {
    guard(|| text.write_text(&policy.get()?.info().to_json(), capacity, needed))
}

/// Decides for as many agents as `observations` holds. Every array has the first agent's values,
/// then the second's, and so on, and may be NULL with a length of 0 if the policy has no use for
/// it. `masks` is not 0 where a choice is allowed; a length of 0 allows all. `memory` is read and
/// then written: zero an agent's part when its episode starts. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_policy_act(
    policy: LsmPolicy,
    observations: In<f32>,
    observations_length: u64,
    masks: In<u8>,
    masks_length: u64,
    memory: Buffer<f32>,
    memory_length: u64,
    discrete: Buffer<u32>,
    discrete_capacity: u64,
    continuous: Buffer<f32>,
    continuous_capacity: u64,
) -> LsmStatus {
    guard(|| {
        let (policy, observations) =
            (policy.get()?, observations.copied(observations_length, "observations")?);
        let allowed: Vec<bool> =
            masks.bytes(masks_length, "masks")?.iter().map(|&flag| flag != 0).collect();
        let actions = policy.act(
            &observations,
            &allowed,
            &memory.as_input().copied(memory_length, "memory")?,
        )?;
        // All three are checked before any is written.
        let mut discrete =
            discrete.reserve(actions.discrete.len() as u64, discrete_capacity, "discrete")?;
        let mut continuous = continuous.reserve(
            actions.continuous.len() as u64,
            continuous_capacity,
            "continuous",
        )?;
        memory.reserve(actions.memory.len() as u64, memory_length, "memory")?.push(&actions.memory);
        discrete.push(&actions.discrete);
        continuous.push(&actions.continuous);
        Ok(())
    })
}

/// Frees a policy. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_policy_free(policy: LsmPolicy) -> LsmStatus {
    guard(|| policy.free().map(drop))
}
