//! CPU features as tokens. Only detection makes one, so holding one proves that its instructions
//! can run.

cpufeatures::new!(has_adx, "adx", "bmi2", "avx2");
cpufeatures::new!(has_ifma, "avx512f", "avx512ifma");

/// Proof that the CPU has ADX, BMI2 and AVX2.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Adx(());

impl Adx {
    #[inline]
    pub(crate) fn detect() -> Option<Self> {
        has_adx::get().then_some(Self(()))
    }
}

/// Proof that the CPU has AVX-512F and AVX-512 IFMA, and all that [`Adx`] proves.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ifma(Adx);

impl Ifma {
    #[inline]
    pub(crate) fn detect() -> Option<Self> {
        Adx::detect().filter(|_| has_ifma::get()).map(Self)
    }

    #[inline]
    pub(crate) fn adx(self) -> Adx {
        self.0
    }
}
