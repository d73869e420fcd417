//! Reading the report with which a sanitiser ends a program.

/// `file.c:11` from `/some/folder/file.c:11:5`, unless that is a library's or generated code.
fn own_place(text: &str) -> Option<String> {
    let (path, rest) = text.split_once(':')?;
    let line: usize = rest.split(':').next()?.trim().parse().ok()?;
    let is_foreign =
        ["/usr/", "../", "/building-", "/include/c++/"].iter().any(|sign| path.contains(sign));
    let file = path.rsplit('/').next().filter(|_| !is_foreign)?;
    Some(format!("{file}, line {line}"))
}

/// What it found and where in the user's code, if these errors end with a report.
pub fn finding(errors: &str) -> Option<String> {
    let (what, place) = match errors.rsplit_once("ERROR: AddressSanitizer: ") {
        Some((_, report)) => {
            let frames = report.lines().filter(|line| line.trim_start().starts_with('#'));
            let mut places = frames.filter_map(|frame| own_place(&frame[frame.find(" /")? + 1..]));
            let words = report.lines().next()?.split(" on ").next()?.split(" (").next()?;
            (format!("the address sanitiser found: {words}"), places.next())
        }
        None => {
            let (place, words) =
                errors.lines().rev().find_map(|line| line.split_once(": runtime error: "))?;
            (format!("undefined behaviour: {words}"), own_place(place))
        }
    };
    Some(what + &place.map_or(String::new(), |place| format!(" (in {place})")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_report_comes_down_to_the_fault_and_the_users_line() {
        let address = "==1==ERROR: AddressSanitizer: heap-buffer-overflow on address 0x60 at pc 0x40\nREAD of size 4\n    \
                       #0 0x7f in memcpy ../../src/interceptors.inc:827\n    #1 0x40 in mul(int, int) /home/a b/k.c:11\n";
        assert_eq!(
            finding(address).unwrap(),
            "the address sanitiser found: heap-buffer-overflow (in k.c, line 11)"
        );
        let undefined = "/home/k.cpp:7:13: runtime error: division by zero\n";
        assert_eq!(
            finding(undefined).unwrap(),
            "undefined behaviour: division by zero (in k.cpp, line 7)"
        );
        assert_eq!(finding("error: no such file"), None);
    }
}
