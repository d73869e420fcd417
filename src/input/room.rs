//! Asking for memory before taking it, so that a large file is refused and never aborts.

use crate::contestant::memory::Memory;
use crate::error::{BadInput, bad_input};

pub fn admit(bytes: usize) -> Result<(), BadInput> {
    Memory::refusal_now(bytes as f64)
        .map_or(Ok(()), |why| Err(bad_input!("it is too large: reading on {why}")))
}

/// A long list grows by a quarter at a time.
#[inline]
pub fn push<T>(items: &mut Vec<T>, item: T) -> Result<(), BadInput> {
    if items.len() == items.capacity() && size_of_val(&items[..]) > 1 << 22 {
        admit(size_of_val(&items[..]) / 4)?;
        items.reserve_exact(items.len() / 4);
    }
    items.push(item);
    Ok(())
}

/// For a reader that holds this many of the text's lines as separate cells.
pub fn admit_lines(text: &str, held: usize) -> Result<(), BadInput> {
    // Each cell's end is a word, in a list that doubles and is copied to be trimmed.
    let longest = text.lines().map(str::len).max().unwrap_or(0);
    admit(20 * text.len().min(held.saturating_mul(longest)))
}

/// For a tree of JSON values.
pub fn admit_json(text: &str) -> Result<(), BadInput> {
    let cost = |byte: u8| match byte {
        b',' | b':' => 130,
        b'{' | b'[' => 350,
        _ => 1,
    };
    admit(text.bytes().map(cost).sum())
}
