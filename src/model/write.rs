//! Writes a model as ONNX: any scaling, then `Gemm` and `Relu` in turn, for a batch of any size.

use prost::Message;

use super::{
    CHECKSUM_KEY, FORMAT, FORMAT_KEY, INPUT, Model, OPSET, OUTPUT, PREFIX, little_endian, proto,
};
use crate::nn::scaling::{LIMIT, Scaling};

/// The version of the file structure that goes with [`OPSET`].
const IR_VERSION: i64 = 7;

impl Model {
    pub fn to_bytes(&self) -> Vec<u8> {
        let own = [(FORMAT_KEY, FORMAT.to_string()), (CHECKSUM_KEY, self.checksum())];
        let given = self.metadata.iter().map(|(key, value)| (key.as_str(), value.clone()));
        let entry = |(key, value)| proto::Entry { key: format!("{PREFIX}{key}"), value };
        let model = proto::Model {
            ir_version: IR_VERSION,
            producer_name: proto::PRODUCER.to_owned(),
            graph: Some(self.graph()),
            opsets: vec![proto::Opset { version: OPSET }],
            metadata: own.into_iter().chain(given).map(entry).collect(),
        };
        model.encode_to_vec()
    }

    fn graph(&self) -> proto::Graph {
        let (network, mut flowing) = (&self.network, INPUT.to_owned());
        let mut graph = proto::Graph {
            name: "policy".to_owned(),
            inputs: vec![port(INPUT, network.inputs())],
            outputs: vec![port(OUTPUT, network.outputs())],
            ..proto::Graph::default()
        };
        if let Some(Scaling { means, factors }) = &self.scaling {
            let name = |part: &str| format!("scaling.{part}");
            graph.initializers.extend([
                tensor(name("means"), &[means.len()], means),
                tensor(name("factors"), &[factors.len()], factors),
                tensor(name("least"), &[], &[-LIMIT]),
                tensor(name("most"), &[], &[LIMIT]),
            ]);
            graph.nodes.extend([
                node("Sub", vec![flowing, name("means")], &name("centred")),
                node("Mul", vec![name("centred"), name("factors")], &name("scaled")),
                node("Clip", vec![name("scaled"), name("least"), name("most")], &name("clipped")),
            ]);
            flowing = name("clipped");
        }
        for (number, layer) in (1..).zip(network.layers()) {
            let name = |part: &str| format!("layer{number}.{part}");
            let (weights, biases) =
                (&network.parameters[layer.weights()], &network.parameters[layer.biases()]);
            graph.initializers.push(tensor(
                name("weights"),
                &[layer.inputs, layer.outputs],
                weights,
            ));
            graph.initializers.push(tensor(name("biases"), &[layer.outputs], biases));
            let is_last = number == network.layers().len();
            let sums = if is_last { OUTPUT.to_owned() } else { name("sums") };
            graph.nodes.push(node("Gemm", vec![flowing, name("weights"), name("biases")], &sums));
            flowing = name("rectified");
            if !is_last {
                graph.nodes.push(node("Relu", vec![sums], &flowing));
            }
        }
        graph
    }
}

fn node(operator: &str, inputs: Vec<String>, output: &str) -> proto::Node {
    let (operator, outputs) = (operator.to_owned(), vec![output.to_owned()]);
    proto::Node { inputs, outputs, operator, attributes: Vec::new() }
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

fn tensor(name: String, shape: &[usize], values: &[f32]) -> proto::Tensor {
    let shape = shape.iter().map(|&length| length as i64).collect();
    proto::Tensor {
        shape,
        element_type: proto::FLOAT,
        name,
        bytes: little_endian(values),
        ..proto::Tensor::default()
    }
}
