//! Finds the CPU's instruction sets, and runs code that was compiled for one.

/// An instruction set that this CPU is known to have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Simd(pub(super) Path);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Path {
    Scalar,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

/// Work whose shape depends on `LANES`, the floats in one vector.
pub trait Vectorised {
    /// Must be `#[inline(always)]`, or it is compiled for the baseline alone.
    fn run<const LANES: usize>(self);
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,fma,bmi1,bmi2,popcnt")]
pub(super) fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
    work()
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f,avx512vl,avx512bw,avx512dq,bmi1,bmi2,popcnt")]
pub(super) fn with_avx512<T>(work: impl FnOnce() -> T) -> T {
    work()
}

impl Simd {
    /// Every path that this CPU can run, the fastest last.
    pub fn available() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        macro_rules! has {
            ($($feature:tt),*) => { true $(&& is_x86_feature_detected!($feature))* };
        }
        let paths = [
            Some(Path::Scalar),
            #[cfg(target_arch = "x86_64")]
            has!("avx2", "fma", "bmi1", "bmi2", "popcnt").then_some(Path::Avx2),
            #[cfg(target_arch = "x86_64")]
            has!("avx512f", "avx512vl", "avx512bw", "avx512dq", "bmi1", "bmi2", "popcnt")
                .then_some(Path::Avx512),
        ];
        paths.into_iter().flatten().map(Self)
    }

    /// The path that `LEVELSMITH_SIMD` names if this CPU has it, or else the fastest. The variable is
    /// read once, since a host may change its environment on another thread.
    pub fn detect() -> Self {
        static CHOSEN: std::sync::OnceLock<Simd> = std::sync::OnceLock::new();
        *CHOSEN.get_or_init(|| {
            let wanted = std::env::var("LEVELSMITH_SIMD").unwrap_or_default();
            let named = Self::available().find(|simd| simd.name() == wanted);
            named.or(Self::available().last()).unwrap_or(Self(Path::Scalar))
        })
    }

    pub fn name(self) -> &'static str {
        match self.0 {
            Path::Scalar => "scalar",
            #[cfg(target_arch = "x86_64")]
            Path::Avx2 => "avx2",
            #[cfg(target_arch = "x86_64")]
            Path::Avx512 => "avx512",
        }
    }

    /// The closure, and all that it calls, must be `#[inline(always)]`.
    pub fn call<T>(self, work: impl FnOnce() -> T) -> T {
        match self.0 {
            Path::Scalar => work(),
            // SAFETY: only `available` makes this path, after finding the function's features.
            #[cfg(target_arch = "x86_64")]
            Path::Avx2 => unsafe { with_avx2(work) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Path::Avx512 => unsafe { with_avx512(work) },
        }
    }

    pub fn run(self, work: impl Vectorised) {
        match self.0 {
            Path::Scalar => work.run::<4>(),
            // SAFETY: only `available` makes this path, after finding the function's features.
            #[cfg(target_arch = "x86_64")]
            Path::Avx2 => unsafe {
                with_avx2(
                    #[inline(always)]
                    || work.run::<8>(),
                );
            },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Path::Avx512 => unsafe {
                with_avx512(
                    #[inline(always)]
                    || work.run::<16>(),
                );
            },
        }
    }
}

impl Default for Simd {
    fn default() -> Self {
        Self::detect()
    }
}
