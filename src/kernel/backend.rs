//! The choice of backend.

use core::fmt;
use core::str::FromStr;
use core::sync::atomic::{AtomicUsize, Ordering};

#[cfg(all(target_arch = "x86_64", target_pointer_width = "64", target_feature = "sse2"))]
use super::x86::cpu::{Adx, Ifma};

/// A set of arithmetic kernels. All backends give the same results.
///
/// ```
/// use powmod::Backend;
///
/// assert!(Backend::Portable.is_available());
/// assert!(Backend::current().is_available());
/// assert_eq!("adx".parse(), Ok(Backend::Adx));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// Plain Rust, for every target.
    Portable,
    /// x86-64 with MULX, ADX and AVX2.
    Adx,
    /// x86-64 with AVX-512 IFMA. Sizes too small to fill a vector run on the ADX kernels.
    Ifma,
}

/// Index into [`Backend::ALL`] of the backend in use; out of range until the first use.
static CURRENT: AtomicUsize = AtomicUsize::new(usize::MAX);

impl Backend {
    /// Every backend, available or not, slowest first.
    pub const ALL: &[Self] = &[Self::Portable, Self::Adx, Self::Ifma];

    /// The backends that this CPU can run, slowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied().filter(|b| b.is_available())
    }

    /// Whether this CPU can run the backend.
    pub fn is_available(self) -> bool {
        self.cpu().is_ok()
    }

    /// The backend that work gets when the caller names none.
    ///
    /// It is the last one passed to [`make_current`](Self::make_current); or else, with the `std`
    /// feature, the one that `POWMOD_BACKEND` names, if it is available; or else the fastest.
    #[inline]
    pub fn current() -> Self {
        match Self::ALL.get(CURRENT.load(Ordering::Relaxed)) {
            Some(&backend) => backend,
            None => Self::choose(),
        }
    }

    /// Makes this the [`current`](Self::current) backend of the whole process. Values that are
    /// already prepared keep theirs.
    ///
    /// # Errors
    /// The CPU lacks the backend.
    pub fn make_current(self) -> Result<(), BackendError> {
        self.cpu()?;
        CURRENT.store(self as usize, Ordering::Relaxed);
        Ok(())
    }

    /// The name in lower case, as `POWMOD_BACKEND` takes it.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            Self::Adx => "adx",
            Self::Ifma => "ifma",
        }
    }

    #[cold]
    fn choose() -> Self {
        let choice = Self::from_environment().or_else(|| Self::available().last());
        let choice = choice.unwrap_or(Self::Portable);
        // A `make_current` on another thread wins.
        #[cfg(target_has_atomic = "ptr")]
        let _ = CURRENT.compare_exchange(
            usize::MAX,
            choice as usize,
            Ordering::Relaxed,
            Ordering::Relaxed,
        );
        choice
    }

    fn from_environment() -> Option<Self> {
        #[cfg(feature = "std")]
        if let Ok(name) = std::env::var("POWMOD_BACKEND") {
            return name.parse().ok().filter(|b: &Self| b.is_available());
        }
        None
    }

    #[inline]
    pub(crate) fn cpu(self) -> Result<Cpu, BackendError> {
        match self {
            Self::Portable => Some(Cpu::Portable),
            #[cfg(all(
                target_arch = "x86_64",
                target_pointer_width = "64",
                target_feature = "sse2"
            ))]
            Self::Adx => Adx::detect().map(Cpu::Adx),
            #[cfg(all(
                target_arch = "x86_64",
                target_pointer_width = "64",
                target_feature = "sse2"
            ))]
            Self::Ifma => Ifma::detect().map(Cpu::Ifma),
            #[cfg(not(all(
                target_arch = "x86_64",
                target_pointer_width = "64",
                target_feature = "sse2"
            )))]
            Self::Adx | Self::Ifma => None,
        }
        .ok_or(BackendError::Unavailable(self))
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Backend {
    type Err = BackendError;

    fn from_str(name: &str) -> Result<Self, BackendError> {
        let mut backends = Self::ALL.iter().copied();
        backends
            .find(|backend| backend.name().eq_ignore_ascii_case(name))
            .ok_or(BackendError::UnknownName)
    }
}

/// A backend together with the proof that this CPU can run it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Cpu {
    Portable,
    #[cfg(all(target_arch = "x86_64", target_pointer_width = "64", target_feature = "sse2"))]
    Adx(Adx),
    #[cfg(all(target_arch = "x86_64", target_pointer_width = "64", target_feature = "sse2"))]
    Ifma(Ifma),
}

impl Cpu {
    #[inline]
    pub(crate) fn current() -> Self {
        Backend::current().cpu().unwrap_or(Self::Portable)
    }

    pub(crate) fn backend(self) -> Backend {
        match self {
            Self::Portable => Backend::Portable,
            #[cfg(all(
                target_arch = "x86_64",
                target_pointer_width = "64",
                target_feature = "sse2"
            ))]
            Self::Adx(_) => Backend::Adx,
            #[cfg(all(
                target_arch = "x86_64",
                target_pointer_width = "64",
                target_feature = "sse2"
            ))]
            Self::Ifma(_) => Backend::Ifma,
        }
    }
}

/// Why a backend cannot be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BackendError {
    /// No backend has that name.
    UnknownName,
    /// This CPU lacks the backend's instructions.
    Unavailable(Backend),
}

impl fmt::Display for BackendError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownName => f.write_str("unknown backend; choose portable, adx or ifma"),
            Self::Unavailable(backend) => write!(f, "this CPU cannot run the {backend} backend"),
        }
    }
}

impl core::error::Error for BackendError {}
