//! Writes a model as ONNX: any scaling, any convolutions, then `Gemm` and `Relu` in turn, for a batch of any size.

use nn::convolution::{Convolution, Grid};
use nn::network::Network;
use nn::scaling::{LIMIT, Scaling};
use prost::Message;

use crate::contents::{
    CHECKSUM_KEY, FORMAT, FORMAT_KEY, INPUT, Model, OPSET, OUTPUT, PREFIX, VISION_KEY,
    little_endian,
};
use crate::proto;

/// The version of the file structure that goes with [`OPSET`].
const IR_VERSION: i64 = 7;

impl Model {
    pub fn to_bytes(&self) -> Vec<u8> {
        let own = [(FORMAT_KEY, FORMAT.to_string()), (CHECKSUM_KEY, self.checksum())];
        let vision = self.vision().map(|vision| (VISION_KEY, vision));
        let given = self.metadata.iter().map(|(key, value)| (key.as_str(), value.clone()));
        let entry = |(key, value)| proto::Entry { key: format!("{PREFIX}{key}"), value };
        let model = proto::Model {
            ir_version: IR_VERSION,
            producer_name: proto::PRODUCER.to_owned(),
            graph: Some(self.graph()),
            opsets: vec![proto::Opset { version: OPSET }],
            metadata: own.into_iter().chain(vision).chain(given).map(entry).collect(),
        };
        model.encode_to_vec()
    }

    pub(super) fn graph(&self) -> proto::Graph {
        let network = &self.network;
        let graph = proto::Graph {
            name: "policy".to_owned(),
            inputs: vec![port(INPUT, network.inputs())],
            outputs: vec![port(OUTPUT, network.outputs())],
            ..proto::Graph::default()
        };
        let mut chain = Chain { graph, flowing: INPUT.to_owned() };
        if let Some(Scaling { means, factors }) = &self.scaling {
            chain.add("Sub", "scaling.centred", [tensor("scaling.means", &[means.len()], means)]);
            let factors = tensor("scaling.factors", &[factors.len()], factors);
            chain.add("Mul", "scaling.scaled", [factors]);
            let bounds =
                [tensor("scaling.least", &[], &[-LIMIT]), tensor("scaling.most", &[], &[LIMIT])];
            chain.add("Clip", "scaling.clipped", bounds);
        }
        chain.convolve(network);
        for (number, layer) in (1..).zip(network.layers()) {
            let name = |part: &str| format!("layer{number}.{part}");
            if number > 1 {
                chain.add("Relu", &format!("layer{}.rectified", number - 1), []);
            }
            let shape = [layer.inputs, layer.outputs];
            let weights = tensor(&name("weights"), &shape, &network.parameters[layer.weights()]);
            let biases = tensor(&name("biases"), &shape[1..], &network.parameters[layer.biases()]);
            chain.add("Gemm", &name("sums"), [weights, biases]);
        }
        if let Some(last) = chain.graph.nodes.last_mut() {
            last.outputs = vec![OUTPUT.to_owned()];
        }
        chain.graph
    }
}

/// A graph being built, each node of which takes the output of the one before.
struct Chain {
    graph: proto::Graph,
    flowing: String,
}

impl Chain {
    fn add<const N: usize>(
        &mut self,
        operator: &str,
        output: &str,
        constants: [proto::Tensor; N],
    ) -> &mut proto::Node {
        let mut inputs = vec![std::mem::replace(&mut self.flowing, output.to_owned())];
        inputs.extend(constants.iter().map(|constant| constant.name.clone()));
        self.graph.initializers.extend(constants);
        let (operator, outputs) = (operator.to_owned(), vec![output.to_owned()]);
        self.graph.nodes.push_mut(proto::Node { inputs, outputs, operator, attributes: Vec::new() })
    }

    fn transpose(&mut self, output: &str, order: [usize; 4]) {
        self.add("Transpose", output, []).attributes.push(wholes("perm", &order));
    }

    /// ONNX convolves a channel at a time, so the grid and the weights are transposed for it.
    fn convolve(&mut self, network: &Network) {
        let Some(first) = network.stages().first() else { return };
        let Grid { rows, columns, channels, is_planar } = first.from;
        let length = rows * columns * channels;
        let rest = network.inputs() - length;
        if rest > 0 {
            let split = self.add("Split", "grid.values", [lengths("grid.split", &[length, rest])]);
            split.outputs.push("rest".to_owned());
            split.attributes.push(whole("axis", 1));
        }
        // A length of 0 keeps the batch's.
        let shape =
            if is_planar { [0, channels, rows, columns] } else { [0, rows, columns, channels] };
        self.add("Reshape", "grid.shaped", [lengths("grid.shape", &shape)]);
        if !is_planar {
            self.transpose("grid.planes", [0, 3, 1, 2]);
        }
        for (number, stage) in (1..).zip(network.stages()) {
            let name = |part: &str| format!("convolution{number}.{part}");
            let layer = stage.layer;
            let Convolution { filters, kernel, stride, padding } = stage.convolution;
            let shape = [kernel, kernel, stage.from.channels, filters];
            let weights = tensor(&name("weights"), &shape, &network.parameters[layer.weights()]);
            self.graph.initializers.push(weights);
            let planes = std::mem::replace(&mut self.flowing, name("weights"));
            self.transpose(&name("filters"), [3, 2, 0, 1]);
            let biases = tensor(&name("biases"), &[filters], &network.parameters[layer.biases()]);
            let node = self.add("Conv", &name("sums"), [biases]);
            node.inputs.insert(0, planes);
            node.attributes = vec![
                wholes("kernel_shape", &[kernel; 2]),
                wholes("pads", &[padding; 4]),
                wholes("strides", &[stride; 2]),
            ];
            if number < network.stages().len() || !network.layers().is_empty() {
                self.add("Relu", &name("rectified"), []);
            }
        }
        self.transpose("features.cells", [0, 2, 3, 1]);
        self.add("Flatten", "features.flat", []);
        if rest > 0 && !network.layers().is_empty() {
            let concat = self.add("Concat", "features.joined", []);
            concat.inputs.push("rest".to_owned());
            concat.attributes.push(whole("axis", 1));
        }
    }
}

fn whole(name: &str, value: i64) -> proto::Attribute {
    let whole = Some(value);
    proto::Attribute { name: name.to_owned(), whole, kind: proto::WHOLE, ..Default::default() }
}

fn wholes(name: &str, values: &[usize]) -> proto::Attribute {
    let wholes = values.iter().map(|&value| value as i64).collect();
    proto::Attribute { name: name.to_owned(), wholes, kind: proto::WHOLES, ..Default::default() }
}

fn lengths(name: &str, values: &[usize]) -> proto::Tensor {
    let bytes = values.iter().flat_map(|&value| (value as i64).to_le_bytes()).collect();
    proto::Tensor { element_type: proto::INT64, bytes, ..tensor(name, &[values.len()], &[]) }
}

fn port(name: &str, width: usize) -> proto::Port {
    let dimensions = vec![
        proto::Dimension { length: None, name: Some("batch".to_owned()) },
        proto::Dimension { length: Some(width as i64), name: None },
    ];
    let tensor =
        proto::TensorType { element_type: proto::FLOAT, shape: Some(proto::Shape { dimensions }) };
    proto::Port { name: name.to_owned(), port_type: Some(proto::PortType { tensor: Some(tensor) }) }
}

fn tensor(name: &str, shape: &[usize], values: &[f32]) -> proto::Tensor {
    let shape = shape.iter().map(|&length| length as i64).collect();
    proto::Tensor {
        shape,
        element_type: proto::FLOAT,
        name: name.to_owned(),
        bytes: little_endian(values),
        ..proto::Tensor::default()
    }
}
