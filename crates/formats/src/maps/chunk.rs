//! A rectangle of a Tiled layer, in any of its encodings.

use std::io::Read;

use base::error::{Result, quoted};
use base64::Engine;
use flate2::read::{GzDecoder, ZlibDecoder};
use level::grid::MAX_SIDE;
use ruzstd::decoding::StreamingDecoder;

use super::limits::{Allowance, bad_map};

/// The top four bits say how a tile is flipped and turned.
const UNFLIPPED: u32 = u32::MAX >> 4;
/// What Zstandard's levels up to 19 use at most. Tiled gives the size, and so needs far less.
const LARGEST_WINDOW: u64 = 8 << 20;

#[derive(Default)]
pub struct Chunk {
    /// Of its top left cell.
    pub corner: (i32, i32),
    pub size: (usize, usize),
    pub encoding: String,
    pub compression: String,
    /// For CSV and Base64.
    pub text: String,
    /// With no encoding.
    pub numbers: Vec<u32>,
}

impl Chunk {
    /// Row by row. It never unpacks more than its size holds.
    pub fn cells(&self, allowance: &mut Allowance) -> Result<Vec<u32>> {
        let (width, height) = self.size;
        if ![width, height].iter().all(|side| (1..=MAX_SIDE).contains(side)) {
            return Err(bad_map(format!(
                "it is {width}x{height}. Use sides from 1 to {MAX_SIDE}."
            )));
        }
        let count = width * height;
        allowance.spend(count)?;
        let number = |word: &str| {
            word.parse().map_err(|_| bad_map(format!("{} is not a tile's number.", quoted(word))))
        };
        let mut cells = match &*self.encoding {
            "" => self.numbers.clone(),
            "csv" => {
                let words = self.text.split(',').map(str::trim).filter(|it| !it.is_empty());
                words.take(count + 1).map(number).collect::<Result<_>>()?
            }
            "base64" => {
                let bytes = self.unpacked(count, allowance)?;
                bytes.as_chunks().0.iter().copied().map(u32::from_le_bytes).collect()
            }
            other => {
                let name = quoted(other);
                return Err(bad_map(format!("the encoding {name} is unknown. Use CSV or Base64.")));
            }
        };
        if cells.len() != count {
            let found =
                if cells.len() > count { "more".to_owned() } else { cells.len().to_string() };
            return Err(bad_map(format!(
                "it is {width}x{height}, so it needs {count} cells, but has {found}. Save it again."
            )));
        }
        cells.iter_mut().for_each(|cell| *cell &= UNFLIPPED);
        Ok(cells)
    }

    fn unpacked(&self, count: usize, allowance: &mut Allowance) -> Result<Vec<u8>> {
        let damaged = |cause: &dyn std::fmt::Display| {
            bad_map(format!("its data is damaged: {cause}. Save it again."))
        };
        let text = String::from_iter(self.text.split_whitespace());
        let packed =
            base64::engine::general_purpose::STANDARD.decode(text).map_err(|it| damaged(&it))?;
        let stream: Box<dyn Read> = match &*self.compression {
            "" => Box::new(&packed[..]),
            "gzip" => Box::new(GzDecoder::new(&packed[..])),
            "zlib" => Box::new(ZlibDecoder::new(&packed[..])),
            "zstd" => {
                // Starting a frame has a cost of its own, however small the chunk.
                allowance.spend(256)?;
                let frame = StreamingDecoder::new_with_max_window_size(&packed[..], LARGEST_WINDOW);
                Box::new(frame.map_err(|it| damaged(&it))?)
            }
            other => {
                let cause = format!("the compression {} is unknown.", quoted(other));
                return Err(bad_map(format!("{cause} Use gzip, zlib or zstd.")));
            }
        };
        let mut bytes = Vec::new();
        stream.take(4 * (count as u64 + 1)).read_to_end(&mut bytes).map_err(|it| damaged(&it))?;
        Ok(bytes)
    }
}
