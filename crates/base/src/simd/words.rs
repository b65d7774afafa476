//! Several words of a set of bits, handled as one. The compiler does not find these vectors by itself.

/// Every method is `#[inline(always)]`. Shifts are within each word, and by less than 64.
pub trait Words: Copy {
    const COUNT: usize;
    /// The words from the start of `set`, and zeros past its end.
    fn load(set: &[u64]) -> Self;
    /// Writes as many as fit.
    fn store(self, set: &mut [u64]);
    /// Only this bit, counted from the first word; none if it lies outside.
    fn single(bit: usize) -> Self;
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    fn up(self, bits: u32) -> Self;
    fn down(self, bits: u32) -> Self;
    /// Each word's place is taken by the one before it, or by the one after it.
    fn earlier(self, before: Self) -> Self;
    fn later(self, after: Self) -> Self;
    fn is_empty(self) -> bool;
    fn first(self) -> Option<usize>;
    fn count(self) -> usize;
}

/// Defines methods that are always inlined.
macro_rules! inlined {
    ($($method:item)*) => { $(#[inline(always)] $method)* };
}
#[cfg(target_arch = "x86_64")]
pub(super) use inlined;

impl Words for u64 {
    const COUNT: usize = 1;
    inlined! {
        fn load(set: &[u64]) -> Self { set.first().copied().unwrap_or(0) }
        fn store(self, set: &mut [u64]) { set.iter_mut().take(1).for_each(|word| *word = self) }
        fn single(bit: usize) -> Self { u64::from(bit < 64) << (bit % 64) }
        fn and(self, other: Self) -> Self { self & other }
        fn or(self, other: Self) -> Self { self | other }
        fn xor(self, other: Self) -> Self { self ^ other }
        fn up(self, bits: u32) -> Self { self.wrapping_shl(bits) }
        fn down(self, bits: u32) -> Self { self.wrapping_shr(bits) }
        fn earlier(self, before: Self) -> Self { before }
        fn later(self, after: Self) -> Self { after }
        fn is_empty(self) -> bool { self == 0 }
        fn first(self) -> Option<usize> { (self != 0).then_some(self.trailing_zeros() as usize) }
        fn count(self) -> usize { self.count_ones() as usize }
    }
}
