//! Counts a model's fields before it is decoded, since two bytes of it can decode to hundreds.

/// What a field holds, as far as `proto` decodes it.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    Model,
    Graph,
    Node,
    Attribute,
    Tensor,
    Port,
    PortType,
    TensorType,
    Shape,
    /// A packed list, with up to one number for each byte.
    Wholes,
}

impl Part {
    /// `None` for a field that takes no more memory than its bytes.
    fn within(self, tag: usize) -> Option<Self> {
        Some(match (self, tag) {
            (Self::Model, 7) => Self::Graph,
            (Self::Graph, 1) => Self::Node,
            (Self::Graph | Self::Attribute, 5) => Self::Tensor,
            (Self::Graph, 11 | 12) => Self::Port,
            (Self::Node, 5) => Self::Attribute,
            (Self::Attribute, 8) | (Self::Tensor, 1) => Self::Wholes,
            (Self::Port, 2) => Self::PortType,
            (Self::PortType, 1) => Self::TensorType,
            (Self::TensorType, 2) => Self::Shape,
            _ => return None,
        })
    }
}

/// `None` if the bytes are not Protocol Buffers, or are cut short.
pub fn fields(model: &[u8]) -> Option<usize> {
    count(model, Part::Model)
}

fn count(mut bytes: &[u8], part: Part) -> Option<usize> {
    if part == Part::Wholes {
        return Some(bytes.len());
    }
    let mut fields = 0;
    while !bytes.is_empty() {
        let key = prost::decode_length_delimiter(&mut bytes).ok()?;
        let length = match key % 8 {
            0 => 1 + bytes.iter().position(|&byte| byte < 0x80)?,
            1 => 8,
            2 => prost::decode_length_delimiter(&mut bytes).ok()?,
            5 => 4,
            _ => return None,
        };
        let (field, inner) = (bytes.split_off(..length)?, part.within(key / 8));
        fields += 1 + inner.filter(|_| key % 8 == 2).map_or(Some(0), |it| count(field, it))?;
    }
    Some(fields)
}
