//! Keeping a user's text inert wherever it is shown.

/// Spells out control and direction-changing characters, so that a terminal prints them.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control()
            || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
        {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    shown
}

/// A user's text as a message cites it: printable, in quotes, and cut short if it is long.
pub fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("'{}…'", printable(&text[..end])),
        None => format!("'{}'", printable(text)),
    }
}

/// Without the escape sequences that colour it.
pub fn uncoloured(text: &str) -> String {
    let mut pieces = text.split("\x1b[");
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |plain, piece| {
        plain + piece.split_once(|c: char| c.is_ascii_alphabetic()).map_or("", |(_, rest)| rest)
    })
}

/// At most `longest` characters. The middle goes, since names tend to differ at their ends.
pub fn abridged(text: &str, longest: usize) -> String {
    let chars: Vec<_> = text.chars().collect();
    if chars.len() <= longest {
        return text.into();
    }
    let (head, tail) = (&chars[..longest / 2], &chars[chars.len() - (longest - 1) / 2..]);
    head.iter().chain(&['…']).chain(tail).collect()
}

pub fn shown_path(path: &std::path::Path) -> String {
    printable(&path.to_string_lossy())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escape_sequences_are_spelt_out() {
        assert_eq!(printable("a\x1b[2J\né\u{202e}"), "a\\u{1b}[2J\\né\\u{202e}");
        assert_eq!(quoted(&"é".repeat(100)).chars().count(), 63);
    }
}
