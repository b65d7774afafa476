//! Writes a model as ONNX: `Gemm` and `Relu` in turn, for a batch of any size.

use prost::Message;

use super::{CHECKSUM_KEY, FORMAT, FORMAT_KEY, Model, OPSET, PREFIX, little_endian, proto};

/// The version of the file structure that goes with [`OPSET`].
const IR_VERSION: i64 = 7;
const INPUT: &str = "observation";
const OUTPUT: &str = "logits";

impl Model {
    pub fn to_bytes(&self) -> Vec<u8> {
        let own = [(FORMAT_KEY, FORMAT.to_string()), (CHECKSUM_KEY, self.checksum())];
        let given = self.metadata.iter().map(|(key, value)| (key.as_str(), value.clone()));
        let entry = |(key, value)| proto::Entry { key: format!("{PREFIX}{key}"), value };
        let model = proto::Model {
            ir_version: IR_VERSION,
            producer_name: "levelsmith".to_owned(),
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
        for (number, layer) in (1..).zip(network.layers()) {
            let name = |part: &str| format!("layer{number}.{part}");
            let tensor = |part, shape: &[usize], values| proto::Tensor {
                shape: shape.iter().map(|&length| length as i64).collect(),
                element_type: proto::FLOAT,
                name: name(part),
                bytes: little_endian(&network.parameters[values]),
            };
            graph.initializers.push(tensor(
                "weights",
                &[layer.inputs, layer.outputs],
                layer.weights(),
            ));
            graph.initializers.push(tensor("biases", &[layer.outputs], layer.biases()));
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
