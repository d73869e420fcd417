//! Where one method hands over to the next: built in for each kernel, or as tuned on this machine.

use std::collections::BTreeMap;

use crate::math::kernels::isa::Kernel;

/// The name of the size, in words, from which `int/auto` takes the transform.
pub const TRANSFORM: &str = "int/auto transform";

/// By names such as `mat/strassen f64`.
pub type Thresholds = BTreeMap<String, usize>;

/// The thresholds that were tuned on this machine, by the name of their kernel.
#[derive(Clone, Debug, Default)]
pub struct Tuned(pub BTreeMap<String, Thresholds>);

impl Tuned {
    pub fn get(&self, kernel: Kernel, name: &str) -> Option<usize> {
        self.0.get(kernel.name())?.get(name).copied()
    }
}

/// In words, by `docs/tuning.md`.
pub struct Words {
    pub karatsuba: usize,
    pub toom: usize,
    pub transform: usize,
}

impl Words {
    pub fn built_in(kernel: Kernel) -> Self {
        match kernel {
            Kernel::Avx512Ifma => Self { karatsuba: 104, toom: 288, transform: 720 },
            Kernel::Avx512 => Self { karatsuba: 48, toom: 96, transform: 180 },
            Kernel::Avx2 => Self { karatsuba: 48, toom: 96, transform: 370 },
            Kernel::Neon => Self { karatsuba: 24, toom: 64, transform: 600 },
            Kernel::Portable => Self { karatsuba: 24, toom: 64, transform: 1000 },
        }
    }
}
