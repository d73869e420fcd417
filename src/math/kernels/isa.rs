//! The instruction set, chosen at run time so that one build is fast everywhere.

#[cfg(target_arch = "aarch64")]
use super::simd::Neon;
use super::simd::Portable;
use super::simd::vector::Simd;

#[cfg(target_arch = "x86_64")]
use super::simd::{Avx2, Avx512};

/// An instruction set that this processor has. The token inside is the proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Isa {
    Portable(Portable),
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(Avx512),
    #[cfg(target_arch = "aarch64")]
    Neon(Neon),
}

impl Isa {
    pub const PORTABLE: Self = Self::Portable(Portable);

    /// Every instruction set of this processor, the best last.
    pub fn each() -> impl Iterator<Item = Self> {
        let detected = [
            Some(Self::PORTABLE),
            #[cfg(target_arch = "x86_64")]
            Avx2::detect().map(Self::Avx2),
            #[cfg(target_arch = "x86_64")]
            Avx512::detect().map(Self::Avx512),
            #[cfg(target_arch = "aarch64")]
            Some(Self::Neon(Neon)),
        ];
        detected.into_iter().flatten()
    }

    /// `each`, for a test. The first call says which kernels the processor cannot run.
    #[cfg(test)]
    pub fn tested() -> impl Iterator<Item = Self> {
        static SAID: std::sync::Once = std::sync::Once::new();
        let lacking = Kernel::ALL.into_iter().filter(|&kernel| {
            kernel > Kernel::best() || kernel == Kernel::Neon && kernel.isa().is_none()
        });
        let names: Vec<_> = lacking.map(Kernel::name).collect();
        SAID.call_once(|| {
            if !names.is_empty() {
                // The test harness would hide `eprintln!`.
                let note = format!(
                    "note: not tested, as this processor lacks them: {}\n",
                    names.join(", ")
                );
                std::io::Write::write_all(&mut std::io::stderr(), note.as_bytes()).unwrap();
            }
        });
        Self::each()
    }

    pub fn best() -> Self {
        Self::each().last().unwrap_or(Self::PORTABLE)
    }

    /// AVX-512's 52-bit multiply-add, if this is that set and the processor has it.
    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    pub(super) fn ifma(self) -> Option<super::simd::Ifma> {
        if let Self::Avx512(token) = self { token.ifma() } else { None }
    }

    pub fn kernel(self) -> Kernel {
        match self {
            Self::Portable(_) => Kernel::Portable,
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => Kernel::Avx2,
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) if self.ifma().is_some() => Kernel::Avx512Ifma,
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => Kernel::Avx512,
            #[cfg(target_arch = "aarch64")]
            Self::Neon(_) => Kernel::Neon,
        }
    }

    /// Runs `work` compiled for this instruction set. Mark the closure `#[inline(always)]`:
    /// only code that is inlined into it gains the wider vectors.
    #[inline(always)]
    pub fn run<T>(self, work: impl FnOnce() -> T) -> T {
        match self {
            Self::Portable(simd) => simd.run(work),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(simd) => simd.run(work),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(simd) => simd.run(work),
            #[cfg(target_arch = "aarch64")]
            Self::Neon(simd) => simd.run(work),
        }
    }

    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    pub fn avx2(self) -> Option<Avx2> {
        match self {
            Self::Portable(_) => None,
            Self::Avx2(token) => Some(token),
            Self::Avx512(token) => Some(token.into()),
        }
    }
}

/// An instruction set by name, which this processor may lack: a file may be from another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kernel {
    Portable,
    Neon,
    Avx2,
    Avx512,
    Avx512Ifma,
}

impl Kernel {
    pub const ALL: [Self; 5] =
        [Self::Portable, Self::Neon, Self::Avx2, Self::Avx512, Self::Avx512Ifma];

    /// `None` if this processor lacks it.
    pub fn isa(self) -> Option<Isa> {
        Isa::each().find(|isa| isa.kernel() == self)
    }

    pub fn best() -> Self {
        Isa::best().kernel()
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            Self::Neon => "neon",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
            Self::Avx512Ifma => "avx512-ifma",
        }
    }
}
