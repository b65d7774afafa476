//! A buffer that starts on a cache line. Vector loads that straddle two cost about a third more.

use std::ops::{Deref, DerefMut};

const LINE: usize = 64;

#[derive(Debug)]
pub struct Floats {
    padded: Vec<f32>,
    start: usize,
}

impl Floats {
    pub fn zeros(length: usize) -> Self {
        let mut padded = vec![0.0_f32; length + LINE / size_of::<f32>()];
        let start = padded.as_ptr().addr().wrapping_neg() % LINE / size_of::<f32>();
        padded.truncate(start + length);
        Self { padded, start }
    }
}

impl Clone for Floats {
    fn clone(&self) -> Self {
        let mut copy = Self::zeros(self.len());
        copy.copy_from_slice(self);
        copy
    }
}

impl Deref for Floats {
    type Target = [f32];

    fn deref(&self) -> &[f32] {
        &self.padded[self.start..]
    }
}

impl DerefMut for Floats {
    fn deref_mut(&mut self) -> &mut [f32] {
        &mut self.padded[self.start..]
    }
}
