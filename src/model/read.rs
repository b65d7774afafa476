//! Reads a model, trusting nothing in it.

use std::collections::BTreeMap;

use prost::Message;

use super::{CHECKSUM_KEY, FORMAT, FORMAT_KEY, Model, PREFIX, damaged, proto};
use crate::error::{Error, ErrorKind, Result, quoted};
use crate::nn::network::Network;
use crate::nn::scaling::{LIMIT, Scaling};

const MAX_FILE: usize = 64 << 20;
const MAX_NODES: usize = 64;
const SCALING_NODES: usize = 3;

impl Model {
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let mut file = decode(bytes)?;
        let ours = |it: proto::Entry| Some((it.key.strip_prefix(PREFIX)?.to_owned(), it.value));
        let mut metadata: BTreeMap<String, String> =
            file.metadata.drain(..).filter_map(ours).collect();
        match metadata.remove(FORMAT_KEY) {
            Some(format) if format == FORMAT.to_string() => {}
            Some(format) => {
                let cure = format!("This Levelsmith reads format {FORMAT}: update it.");
                return Err(Error::model(format!(
                    "the model is of format {}. {cure}",
                    quoted(&format)
                )));
            }
            None if file.is_ours() || file.graph.is_none() => {
                return Err(damaged(format!(
                    "it ends at byte {}, before its metadata",
                    bytes.len()
                )));
            }
            None => {
                let (maker, cure) =
                    (quoted(&file.producer_name), "Use a model from `levelsmith train`.");
                return Err(Error::new(
                    ErrorKind::NotAGenerator,
                    format!("this ONNX file was made by {maker}, and is no generator. {cure}"),
                ));
            }
        }
        let checksum = metadata.remove(CHECKSUM_KEY);
        let graph = file.graph.unwrap_or_default();
        let scaling = scaling(&graph)?;
        let network = network(&graph, if scaling.is_some() { SCALING_NODES } else { 0 })?;
        if scaling
            .as_ref()
            .is_some_and(|it| [it.means.len(), it.factors.len()] != [network.inputs(); 2])
        {
            return Err(damaged("its scaling does not fit its input"));
        }
        let model = Self { network, scaling, metadata };
        if checksum != Some(model.checksum()) {
            return Err(damaged(format!("its {} bytes do not match their checksum", bytes.len())));
        }
        Ok(model)
    }
}

pub fn decode(bytes: &[u8]) -> Result<proto::Model> {
    if bytes.starts_with(b"version https://git-lfs") {
        return Err(Error::model("this is a Git LFS pointer, not the model. Run `git lfs pull`."));
    }
    if bytes.len() > MAX_FILE {
        return Err(Error::model(format!(
            "a model can be at most 64 MiB; this has {} bytes.",
            bytes.len()
        )));
    }
    proto::Model::decode(bytes).map_err(|error| match bytes.first() {
        // Every ONNX file starts with its version, which is field 1.
        Some(0x08) => damaged(format!("in its {} bytes, {error}", bytes.len())),
        _ => Error::model("this is not an ONNX file. Use a model from `levelsmith train`."),
    })
}

fn floats(bytes: &[u8]) -> impl Iterator<Item = f32> {
    bytes.as_chunks().0.iter().copied().map(f32::from_le_bytes)
}

/// The `Sub`, `Mul` and `Clip` that may open the graph.
fn scaling(graph: &proto::Graph) -> Result<Option<Scaling>> {
    let Some([sub, mul, clip]) =
        graph.nodes.first_chunk::<SCALING_NODES>().filter(|[first, ..]| first.operator == "Sub")
    else {
        return Ok(None);
    };
    let wrong = || damaged("its scaling is not Sub, Mul and Clip");
    let ([from, means], [centred, factors], [scaled, least, most]) =
        (&sub.inputs[..], &mul.inputs[..], &clip.inputs[..])
    else {
        return Err(wrong());
    };
    let vector =
        |name| tensor::<1>(graph, name).map(|(bytes, _)| floats(bytes).collect::<Vec<_>>());
    let bound = |name| tensor::<0>(graph, name).map(|(bytes, _)| floats(bytes).next());
    let scaling = Scaling { means: vector(means)?, factors: vector(factors)? };
    let is_whole = [&*mul.operator, &*clip.operator] == ["Mul", "Clip"]
        && [graph.inputs.first().map(|it| &it.name), sub.outputs.first(), mul.outputs.first()]
            == [from, centred, scaled].map(Some)
        && [bound(least)?, bound(most)?] == [-LIMIT, LIMIT].map(Some)
        && scaling.means.iter().chain(&scaling.factors).all(|value| value.is_finite());
    is_whole.then_some(Some(scaling)).ok_or_else(wrong)
}

/// The layers, which start at node `first`.
fn network(graph: &proto::Graph, first: usize) -> Result<Network> {
    let (before, nodes) = graph.nodes.split_at(first);
    let is_chain = nodes.len() % 2 == 1 && nodes.len() <= MAX_NODES;
    let ([input], [output], true) = (&graph.inputs[..], &graph.outputs[..], is_chain) else {
        return Err(damaged("its graph is not one chain of layers"));
    };
    let mut flowing = before.last().and_then(|node| node.outputs.first()).unwrap_or(&input.name);
    let (mut widths, mut tensors) = (Vec::new(), Vec::new());
    for (index, node) in nodes.iter().enumerate() {
        let wrong =
            || damaged(format!("node {index} ({}) does not fit the chain", quoted(&node.operator)));
        let ([from, constants @ ..], [to], []) =
            (&node.inputs[..], &node.outputs[..], &node.attributes[..])
        else {
            return Err(wrong());
        };
        match (index % 2, node.operator.as_str(), constants, from == flowing) {
            (0, "Gemm", [weights, biases], true) => {
                let (weights, [inputs, outputs]) = tensor(graph, weights)?;
                let (biases, [length]) = tensor(graph, biases)?;
                if length != outputs || widths.pop().is_some_and(|width| width != inputs) {
                    return Err(wrong());
                }
                widths.extend([inputs, outputs]);
                tensors.extend([weights, biases]);
            }
            (1, "Relu", [], true) => {}
            _ => return Err(wrong()),
        }
        flowing = to;
    }
    if *flowing != output.name || tensors.iter().map(|bytes| bytes.len()).sum::<usize>() > MAX_FILE
    {
        return Err(damaged("its layers do not lead to its output"));
    }
    let mut network = Network::new(&widths);
    let values = tensors.into_iter().flat_map(floats);
    network.parameters.iter_mut().zip(values).for_each(|(parameter, value)| *parameter = value);
    if !network.parameters.iter().all(|parameter| parameter.is_finite()) {
        return Err(damaged("a weight is not a finite number"));
    }
    Ok(network)
}

/// The bytes and the shape of a float tensor that has `RANK` dimensions.
fn tensor<'a, const RANK: usize>(
    graph: &'a proto::Graph,
    name: &str,
) -> Result<(&'a [u8], [usize; RANK])> {
    let checked = |tensor: &'a proto::Tensor| {
        let shape = <[i64; RANK]>::try_from(&tensor.shape[..]).ok()?;
        let shape = shape.map(|length| usize::try_from(length).unwrap_or(0));
        let bytes = shape.into_iter().try_fold(size_of::<f32>(), usize::checked_mul)?;
        let fits = tensor.element_type == proto::FLOAT && bytes > 0 && bytes == tensor.bytes.len();
        fits.then_some((&tensor.bytes[..], shape))
    };
    let found = graph.initializers.iter().find(|tensor| tensor.name == name).and_then(checked);
    found.ok_or_else(|| {
        damaged(format!("the tensor {} is missing or has the wrong size", quoted(name)))
    })
}
