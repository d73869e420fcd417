//! Hiding a value from the compiler, for a loop that times a few nanoseconds of work.

/// The same slice, of which the compiler knows nothing. Unlike `black_box`, it takes no trip through
/// memory, which a peer's loop does not take either.
#[inline(always)]
pub fn opaque<T>(slice: &[T]) -> &[T] {
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    {
        let (mut start, mut len) = (slice.as_ptr(), slice.len());
        // SAFETY: there are no instructions, so these are still the parts of `slice`.
        unsafe {
            std::arch::asm!("/* {} {} */", inout(reg) start, inout(reg) len, options(nostack, preserves_flags));
            std::slice::from_raw_parts(start, len)
        }
    }
    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
    std::hint::black_box(slice)
}
