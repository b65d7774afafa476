//! Tells each tool's policies by their inputs and outputs.

use base::error::{Error, Result, quoted};

use super::graph::MAX_LENGTH;
use super::info::{PolicyInfo, PolicyOptions, Tool, Wiring, blank};
use crate::contents::damaged;
use crate::proto::{self, Graph, Port};
use crate::read;
use crate::role::Observation;

pub const MASKS: &str = "action_masks";
pub const MEMORY_IN: &str = "recurrent_in";
pub const MEMORY_OUT: &str = "recurrent_out";
/// godot_rl's graphs want this, and only copy it out.
pub const DUMMY_STATE: &str = "state_ins";

impl PolicyInfo {
    /// Reads a model's description. This needs no ONNX Runtime.
    pub fn from_bytes(model: impl AsRef<[u8]>) -> Result<Self> {
        policy(model.as_ref(), &PolicyOptions::default())
    }
}

pub fn policy(bytes: &[u8], options: &PolicyOptions) -> Result<PolicyInfo> {
    let file = read::decode(bytes)?;
    if file.is_ours() {
        return with_branches(super::own::describe(bytes)?, options);
    }
    let graph = file.graph.filter(|_| !file.opsets.is_empty());
    let graph = graph.ok_or_else(|| damaged("it has no graph or no opset"))?;
    graph.check_whole()?;
    let inputs = graph.real_inputs();
    let names: Vec<&str> = inputs.iter().map(|input| &*input.name).collect();
    let mut info = match &names[..] {
        _ if graph.output("version_number").is_some() => ml_agents(&graph, options)?,
        ["obs", DUMMY_STATE] => godot_rl(&graph, options)?,
        ["input"] => stable_baselines(&graph, options)?,
        _ => {
            let names: Vec<String> = names.into_iter().take(8).map(quoted).collect();
            return Err(Error::model(format!(
                "this ONNX file, with the inputs {}, is from no tool that Levelsmith knows. Use a model from \
                 `levelsmith train`, ML-Agents, godot_rl or Stable-Baselines3.",
                names.join(", ")
            )));
        }
    };
    let others = [MASKS, MEMORY_IN, DUMMY_STATE];
    for input in inputs.iter().filter(|input| !others.contains(&&*input.name)) {
        if !input.holds(proto::FLOAT) {
            let cause = format!("the input {} is not 32-bit floats.", quoted(&input.name));
            return Err(Error::model(format!("{cause} Export it so.")));
        }
        info.observations.push(Observation::new(&input.name, input.agent_shape()?));
    }
    info.wiring.takes_one_agent = inputs.iter().any(|input| input.takes_one_agent());
    let totals = [info.observation_length(), info.branches.len() + info.continuous];
    if !totals.iter().all(|total| (1..=MAX_LENGTH).contains(total)) {
        return Err(damaged("it has no observations or actions, or far too many"));
    }
    with_branches(info, options)
}

fn with_branches(info: PolicyInfo, options: &PolicyOptions) -> Result<PolicyInfo> {
    let (given, own) = (&options.branches, &info.branches);
    if given.is_empty() || given == own {
        return Ok(info);
    }
    Err(Error::argument(format!(
        "the branches given are {given:?}, but the model's are {own:?}. Give none."
    )))
}

fn ml_agents(graph: &Graph, options: &PolicyOptions) -> Result<PolicyInfo> {
    let counts = |name| {
        graph.counts(name).ok_or_else(|| damaged(format!("its {name} is not a list of counts")))
    };
    let version = counts("version_number")?;
    if version != [3] {
        let cure = "Export it with ML-Agents release 17 or later.";
        return Err(Error::model(format!(
            "this ML-Agents model is of version {version:?}, not 3. {cure}"
        )));
    }
    let output = |sampled: &str| {
        let prefix = if options.deterministic { "deterministic_" } else { "" };
        let name = format!("{prefix}{sampled}");
        match (graph.output(sampled), graph.output(&name)) {
            (Some(_), None) => Err(Error::argument(
                "this ML-Agents model can only sample its actions. Export it with a later release, or do not ask for deterministic ones.",
            )),
            (_, port) => Ok(port.map(|_| name)),
        }
    };
    let mut info = blank(Tool::MlAgents);
    (info.wiring.choices, info.wiring.numbers) =
        (output("discrete_actions")?, output("continuous_actions")?);
    if info.wiring.choices.is_some() {
        info.branches = counts("discrete_action_output_shape")?;
    }
    if info.wiring.numbers.is_some() {
        info.continuous = counts("continuous_action_output_shape")?.iter().sum();
    }
    // Some files give a `memory_size` of 0 although they have a memory.
    info.memory = graph.input(MEMORY_IN).map_or(Ok(0), Port::agent_length)?;
    let masks = graph.input(MASKS).map(Port::agent_length).transpose()?;
    if masks.unwrap_or(0) != info.branches.iter().sum::<usize>() || info.branches.contains(&0) {
        return Err(damaged("its masks do not fit its branches"));
    }
    info.takes_masks = masks.is_some();
    Ok(info)
}

fn godot_rl(graph: &Graph, options: &PolicyOptions) -> Result<PolicyInfo> {
    let width =
        graph.output("output").ok_or_else(|| damaged("it has no \"output\""))?.agent_length()?;
    let branches = options.branches.clone();
    let left =
        branches.iter().try_fold(width, |left, &size| left.checked_sub(size).filter(|_| size > 0));
    let continuous = left.ok_or_else(|| {
        Error::argument(format!("the branches {branches:?} do not fit the model's {width} outputs. Give each action's number of choices."))
    })?;
    let wiring = Wiring { numbers: Some("output".to_owned()), ..Wiring::default() };
    let takes_masks = !branches.is_empty();
    Ok(PolicyInfo { takes_masks, branches, continuous, wiring, ..blank(Tool::GodotRl) })
}

/// The outputs have no fixed names, but the actions come first.
fn stable_baselines(graph: &Graph, options: &PolicyOptions) -> Result<PolicyInfo> {
    let actions = graph.outputs.first().ok_or_else(|| damaged("it has no outputs"))?;
    let (mut info, count) = (blank(Tool::StableBaselines3), actions.agent_length()?);
    if actions.holds(proto::INT64) {
        info.branches =
            if options.branches.len() == count { options.branches.clone() } else { vec![0; count] };
        info.wiring.choices = Some(actions.name.clone());
    } else {
        (info.continuous, info.wiring.numbers) = (count, Some(actions.name.clone()));
    }
    Ok(info)
}
