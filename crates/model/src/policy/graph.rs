//! Questions about an ONNX graph that someone else wrote.

use base::error::{Error, Result, quoted};

use crate::proto::{self, Graph, Port};

/// The most values in one agent's share of an input or output.
pub const MAX_LENGTH: usize = 1 << 24;
/// The most `Identity` nodes between a constant and the output that shows it.
const MAX_ALIASES: usize = 8;

impl Graph {
    /// The inputs that a caller must give. Older files list their weights as inputs too.
    pub fn real_inputs(&self) -> Vec<&Port> {
        let weights: std::collections::HashSet<&str> =
            self.initializers.iter().map(|it| &*it.name).collect();
        self.inputs.iter().filter(|input| !weights.contains(&*input.name)).collect()
    }

    pub fn input(&self, name: &str) -> Option<&Port> {
        self.inputs.iter().find(|port| port.name == name)
    }

    pub fn output(&self, name: &str) -> Option<&Port> {
        self.outputs.iter().find(|port| port.name == name)
    }

    /// Refuses what ONNX Runtime would refuse less clearly, or would look for in other files.
    pub fn check_whole(&self) -> Result<()> {
        let constants =
            self.nodes.iter().flat_map(|node| &node.attributes).filter_map(|it| it.tensor.as_ref());
        if self.initializers.iter().chain(constants).any(|tensor| tensor.location != 0) {
            return Err(Error::model(
                "the model keeps its weights in another file. Export it again with external_data=False.",
            ));
        }
        let made = self.nodes.iter().flat_map(|node| &node.outputs);
        let weights = self.initializers.iter().map(|it| &it.name);
        let inputs = self.inputs.iter().map(|it| &it.name);
        let known: std::collections::HashSet<&String> = made.chain(weights).chain(inputs).collect();
        match self.outputs.iter().find(|output| !known.contains(&output.name)) {
            Some(output) => Err(Error::model(format!(
                "the model declares the output {}, which its graph lacks. Export it again.",
                quoted(&output.name)
            ))),
            None => Ok(()),
        }
    }

    /// The values of a float constant, as counts.
    pub fn counts<'a>(&'a self, mut name: &'a str) -> Option<Vec<usize>> {
        for _ in 0..MAX_ALIASES {
            let node =
                self.nodes.iter().find(|node| node.outputs.iter().any(|output| output == name));
            if let Some(node) = node.filter(|node| node.operator == "Identity") {
                name = node.inputs.first()?;
                continue;
            }
            let of_node = node.and_then(|node| node.attributes.first()?.tensor.as_ref());
            let tensor = of_node.or_else(|| self.initializers.iter().find(|it| it.name == name))?;
            let values = crate::read::floats(&tensor.bytes).chain(tensor.floats.clone());
            let count = |value: f32| {
                (value.fract() == 0.0 && (0.0..=MAX_LENGTH as f32).contains(&value))
                    .then_some(value as usize)
            };
            let counts: Option<_> = values.map(count).collect();
            return counts.filter(|_| tensor.element_type == proto::FLOAT);
        }
        None
    }
}

impl Port {
    fn tensor(&self) -> Option<&proto::TensorType> {
        self.port_type.as_ref()?.tensor.as_ref()
    }

    fn lengths(&self) -> impl Iterator<Item = Option<i64>> {
        let shape = self.tensor().and_then(|tensor| tensor.shape.as_ref());
        shape.into_iter().flat_map(|shape| &shape.dimensions).map(|dimension| dimension.length)
    }

    pub fn holds(&self, element_type: i32) -> bool {
        self.tensor().is_some_and(|tensor| tensor.element_type == element_type)
    }

    pub fn takes_one_agent(&self) -> bool {
        self.lengths().next() == Some(Some(1))
    }

    /// The shape after the batch dimension.
    pub fn agent_shape(&self) -> Result<Vec<usize>> {
        let fixed = |length: Option<i64>| usize::try_from(length?).ok().filter(|&it| it > 0);
        let shape: Option<Vec<usize>> = self.lengths().skip(1).map(fixed).collect();
        let fits = |shape: &Vec<usize>| {
            shape.iter().fold(1, |all: usize, &it| all.saturating_mul(it)) <= MAX_LENGTH
        };
        shape.filter(fits).ok_or_else(|| {
            Error::model(format!("{} has no fixed shape, or too large a one. Export it with only its batch size free.", quoted(&self.name)))
        })
    }

    pub fn agent_length(&self) -> Result<usize> {
        Ok(self.agent_shape()?.iter().product())
    }
}
