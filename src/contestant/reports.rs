//! What a contestant can report beside its time.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reports {
    /// Its calls, with their depths and sizes.
    pub calls: bool,
    /// Its products and additions.
    pub operations: bool,
    /// Its peak memory, and its time at each depth. Both take a probe within it.
    pub internals: bool,
    /// The part of its time that goes to starting a process.
    pub startup: bool,
}

impl Reports {
    pub const TIME_ALONE: Self =
        Self { calls: false, operations: false, internals: false, startup: false };
    /// As our own algorithms do.
    pub const PROBED: Self =
        Self { calls: true, operations: true, internals: true, startup: false };
}
