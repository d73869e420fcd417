//! The shape that `docs/architecture.md` describes: imports point down, and form no circle.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

const LAYERS: [&str; 14] = [
    "cli",
    "tui",
    "export",
    "chart",
    "explain",
    "input",
    "solve",
    "lab",
    "catalog",
    "own",
    "families",
    "contestant",
    "math",
    "text",
];

/// Below every layer.
const SHARED: [&str; 2] = ["compact", "error"];

type Module = Vec<String>;

/// Each module's code, without its comments and tests.
fn read(path: &Path, module: Module, sources: &mut BTreeMap<Module, String>) {
    let name = path.file_stem().unwrap().to_string_lossy().into_owned();
    let own = if name == "mod" { module } else { [module, vec![name.clone()]].concat() };
    if name == "tests" || name == "snapshots" || name == "main" {
    } else if path.is_dir() {
        path.read_dir()
            .unwrap()
            .for_each(|child| read(&child.unwrap().path(), own.clone(), sources));
    } else {
        let text = std::fs::read_to_string(path).unwrap();
        let lines = text.lines().take_while(|line| *line != "mod tests {");
        sources.insert(
            own,
            lines
                .filter(|line| !line.trim_start().starts_with("//"))
                .collect::<Vec<_>>()
                .join("\n"),
        );
    }
}

/// The paths in the code, with one level of braces opened.
fn paths(code: &str) -> Vec<String> {
    let is_break = |c: char| !c.is_alphanumeric() && !"_:".contains(c);
    let mut paths: Vec<_> =
        code.split(is_break).filter(|word| word.contains("::")).map(String::from).collect();
    for (at, _) in code.match_indices("::{") {
        let (stem, list) = (
            code[..at].rsplit(is_break).next().unwrap(),
            code[at + 3..].split('}').next().unwrap(),
        );
        paths.extend(list.split(',').map(|item| format!("{stem}::{}", item.trim())));
    }
    paths.retain(|path| !path.ends_with("::"));
    paths
}

fn imports() -> BTreeMap<Module, BTreeSet<Module>> {
    let mut sources = BTreeMap::new();
    read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), Vec::new(), &mut sources);
    let target = |own: &Module, path: String| {
        let mut module = own.clone();
        for part in path.split("::") {
            match part {
                "crate" => module.truncate(1),
                "super" => drop(module.pop()),
                _ => module.push(part.into()),
            }
        }
        (2..=module.len())
            .rev()
            .map(|len| module[..len].to_vec())
            .find(|module| sources.contains_key(module))
            .filter(|module| module != own)
    };
    sources
        .iter()
        .map(|(own, code)| {
            (own.clone(), paths(code).into_iter().filter_map(|path| target(own, path)).collect())
        })
        .collect()
}

#[test]
fn imports_point_down_the_layers() {
    let layer = |module: &Module| LAYERS.iter().position(|&layer| layer == module[1]);
    for (own, used) in imports().iter().filter(|(own, _)| !SHARED.contains(&&*own[1])) {
        assert!(layer(own).is_some(), "{own:?} is in no layer");
        assert!(
            used.iter().all(|other| SHARED.contains(&&*other[1]) || layer(other) >= layer(own)),
            "{own:?} uses {used:?}"
        );
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let mut left = imports();
    assert!(left.values().map(BTreeSet::len).sum::<usize>() > 1000);
    // What neither uses nor is used by anything that is left cannot be on a circle.
    loop {
        let before = left.clone();
        left.retain(|own, used| {
            used.iter().any(|other| before.contains_key(other))
                && before.values().any(|used| used.contains(own))
        });
        if left.len() == before.len() {
            break;
        }
    }
    assert!(
        left.is_empty(),
        "{:?}",
        left.keys().map(|module| module.join("/")).collect::<Vec<_>>()
    );
}
