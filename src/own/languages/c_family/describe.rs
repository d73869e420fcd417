//! Finding the functions, types and constants of a C or C++ file, and of the files beside it.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::declared::{Declared, TypeNames, core};
use crate::error::BadInput;
use crate::own::calling::outline::{Class, Generic, Outline, Parameter, Signature};
use crate::own::calling::types::Type;
use crate::own::languages::syntax::{self, Part, Survey};

pub const SOURCE_ENDINGS: [&str; 5] = ["c", "cpp", "cc", "cxx", "c++"];
const MOST_FILES: usize = 40;
/// Where a project keeps its headers and their sources, as seen from each other.
const NEIGHBOURS: [&str; 5] = [".", "..", "include", "../include", "../src"];
const PRINTERS: [&str; 7] =
    ["to_string", "toString", "str", "ToString", "to_str", "toStr", "tostring"];
const DEEPEST: usize = 32;

/// Where a declaration stands.
#[derive(Clone, Default)]
struct Place {
    file: usize,
    namespaces: Vec<String>,
    owner: Option<String>,
    generics: Vec<Generic>,
    is_friend: bool,
    depth: usize,
}

struct Describer<'a> {
    grammar: &'a tree_sitter::Language,
    survey: Survey,
    names: TypeNames,
    /// The functions that have a prototype, and the methods that are declared `static`.
    promised: BTreeSet<String>,
    statics: BTreeSet<String>,
    /// The files that another includes, and that are therefore not compiled by themselves.
    included: BTreeSet<usize>,
}

pub fn describe(grammar: &tree_sitter::Language, path: &Path) -> Result<Outline, BadInput> {
    let (survey, names, promised, statics, included) = Default::default();
    let mut describer = Describer { grammar, survey, names, promised, statics, included };
    describer.add_file(&std::path::absolute(path).unwrap_or(path.into()), 0)?;
    describer.add_siblings();
    let units = (0..describer.survey.outline.files.len())
        .filter(|file| *file == 0 || !describer.included.contains(file));
    let units = units.collect();
    Ok(Outline { is_typed: true, units, ..describer.survey.finish() })
}

fn is_source(path: &Path) -> bool {
    path.extension()
        .is_some_and(|own| SOURCE_ENDINGS.iter().any(|ending| own.eq_ignore_ascii_case(ending)))
}

impl Describer<'_> {
    /// Gives the file's number.
    fn add_file(&mut self, path: &Path, depth: usize) -> Result<usize, BadInput> {
        let (path, outline) =
            (path.canonicalize().unwrap_or(path.into()), &mut self.survey.outline);
        if let Some(known) = outline.files.iter().position(|known| *known == path) {
            return Ok(known);
        } else if outline.files.len() == MOST_FILES {
            return Err("it has too many files".into());
        }
        let (file, text) = (outline.files.len(), syntax::read(&path)?);
        outline.files.push(path);
        outline.texts.push(text.clone());
        let tree = syntax::parse(self.grammar, &text);
        self.visit(Part::root(&tree, &text), &Place { file, depth, ..Place::default() });
        Ok(file)
    }

    /// Adds the sources that define what is only declared so far. One with a header's name comes first.
    fn add_siblings(&mut self) {
        let folder = |file: &PathBuf| file.parent().map(Path::to_path_buf);
        let folders = self
            .survey
            .outline
            .files
            .iter()
            .filter_map(folder)
            .flat_map(|it| [it.join("../src"), it]);
        let listed = crate::compact::distinct(folders)
            .into_iter()
            .filter_map(|folder| folder.read_dir().ok())
            .flatten();
        let mut waiting: Vec<_> =
            listed.flatten().map(|item| item.path()).filter(|path| is_source(path)).collect();
        let is_namesake = |path: &PathBuf| {
            self.survey.outline.files.iter().any(|it| it.file_stem() == path.file_stem())
        };
        crate::compact::sort_by_key(&mut waiting, |path| (!is_namesake(path), path.clone()));
        waiting.truncate(MOST_FILES);
        while let Some(at) = waiting.iter().position(|path| self.defines_something_missing(path)) {
            let _ = self.add_file(&waiting.remove(at), 0);
        }
    }

    fn defines_something_missing(&self, path: &Path) -> bool {
        let functions = &self.survey.outline.functions;
        let is_missing = |name: &str| {
            self.promised.contains(name)
                && !functions.iter().any(|it| it.name == name && it.line > 0)
        };
        if !self.promised.iter().any(|name| is_missing(name)) {
            return false;
        }
        let Ok(text) = syntax::read(path) else { return false };
        let tree = syntax::parse(self.grammar, &text);
        let definitions = Part::root(&tree, &text)
            .descendants()
            .into_iter()
            .filter(|it| it.kind() == "function_definition");
        definitions
            .filter_map(|it| Some(function_name(core(it.field("declarator")?))?.1))
            .any(|name| is_missing(&name))
    }

    fn visit(&mut self, part: Part, place: &Place) {
        let mut inner = Place { depth: place.depth + 1, ..place.clone() };
        if inner.depth > DEEPEST {
            return;
        }
        match part.kind() {
            "preproc_include" => self.include(part, &inner),
            "preproc_def" => self.define(part),
            "function_definition" => self.function(part, part.field("body"), place),
            "type_definition" => self.type_definition(part, place),
            "alias_declaration" => {
                if let Some(aliased) = part.field("type") {
                    let declared = self.declared(aliased, aliased.field("declarator"));
                    self.names.aliases.insert(part.text_of("name").into(), declared);
                }
            }
            "class_specifier" | "struct_specifier" => self.class(part, part.text_of("name"), place),
            "declaration" | "field_declaration" => self.declaration(part, place),
            "enumerator" => self.survey.add_constant(part.text_of("name"), part.field("value")),
            kind => {
                inner.is_friend |= kind == "friend_declaration";
                inner.namespaces.extend(
                    part.field("name")
                        .filter(|_| kind == "namespace_definition")
                        .map(|it| it.text().into()),
                );
                if let Some(parameters) =
                    part.field("parameters").filter(|_| kind == "template_declaration")
                {
                    inner.generics.extend(parameters.children().into_iter().filter_map(generic));
                    self.names.set_generics(&inner.generics);
                }
                // The other branch of an `#if` would define everything a second time.
                let others = part
                    .children()
                    .into_iter()
                    .filter(|it| !["template_parameter_list", "preproc_else"].contains(&it.kind()));
                others.for_each(|child| self.visit(child, &inner));
            }
        }
    }

    fn include(&mut self, line: Part, place: &Place) {
        let name = line.text_of("path").trim_matches(['"', '<', '>']);
        let folder = self.survey.outline.files[place.file]
            .parent()
            .map(Path::to_path_buf)
            .unwrap_or_default();
        let is_quoted = line.text_of("path").starts_with('"');
        let found = NEIGHBOURS
            .iter()
            .map(|near| folder.join(near).join(name))
            .find(|path| is_quoted && path.is_file());
        match found.and_then(|path| self.add_file(&path, place.depth).ok()) {
            Some(file) => drop(self.included.insert(file)),
            None => self.survey.outline.libraries.push(name.into()),
        }
    }

    /// A macro's text is parsed as a number, and failing that is taken for a type.
    fn define(&mut self, line: Part) {
        let (name, text) = (line.text_of("name"), line.text_of("value"));
        let text = text.split("//").next().unwrap_or_default().trim();
        let statement = format!("int x = {text};");
        let tree = syntax::parse(self.grammar, &statement);
        let value = Part::root(&tree, &statement)
            .descendants()
            .into_iter()
            .find_map(|it| it.field("value"));
        match value.filter(|value| value.value(&self.survey.outline.constants).is_some()) {
            Some(value) => self.constant(name, Some(value)),
            None => drop(
                self.names
                    .aliases
                    .insert(name.into(), Declared { base: text.into(), ..Declared::default() }),
            ),
        }
    }

    fn constant(&mut self, name: &str, value: Option<Part>) {
        self.survey.add_constant(name, value);
        let length =
            self.survey.outline.constants.last().and_then(|it| usize::try_from(it.value?).ok());
        self.names.lengths.extend(length.map(|length| (name.into(), length)));
    }

    fn declared(&mut self, declaration: Part, declarator: Option<Part>) -> Declared {
        let arrays = declarator
            .into_iter()
            .flat_map(Part::descendants)
            .filter(|it| it.kind().ends_with("array_declarator"));
        let (constants, lengths) = (self.survey.outline.constants.clone(), &self.names.lengths);
        let length =
            |size: Part| size.value(&constants).or(lengths.get(size.text()).map(|&it| it as i64));
        let declared = Declared::of(declaration, declarator, &length);
        let is_constant = |size: &Part| size.value(&constants).is_some();
        arrays.for_each(|array| self.survey.build_on(array.field("size").filter(is_constant)));
        declared
    }

    fn type_definition(&mut self, part: Part, place: &Place) {
        let specifier = part
            .field("type")
            .filter(|it| it.field("body").is_some() && it.kind() != "enum_specifier");
        let mut aliases: Vec<_> =
            part.fields("declarator").into_iter().map(|it| self.declared(part, Some(it))).collect();
        if let (Some(specifier), Some(first)) = (specifier, aliases.first()) {
            // A struct with no tag goes by the name that it is given.
            let name = specifier.field("name").map_or(first.name.clone(), |tag| tag.text().into());
            self.class(specifier, &name, place);
            aliases
                .iter_mut()
                .filter(|_| specifier.field("name").is_none())
                .for_each(|it| it.base.clone_from(&name));
        }
        for alias in aliases.into_iter().filter(|alias| alias.base != alias.name) {
            self.names.aliases.insert(alias.name.clone(), alias);
        }
    }

    fn class(&mut self, part: Part, name: &str, place: &Place) {
        let Some(body) = part.field("body").filter(|_| !name.is_empty()) else { return };
        self.names.classes.push(name.into());
        self.survey.outline.types.push(Class {
            name: name.into(),
            generics: place.generics.clone(),
            ..Class::default()
        });
        let inner = Place { owner: Some(name.into()), depth: place.depth + 1, ..place.clone() };
        // Its methods may use the fields and types that are declared below them.
        let (methods, others): (Vec<_>, Vec<_>) =
            body.children().into_iter().partition(|it| it.kind() == "function_definition");
        others.into_iter().chain(methods).for_each(|member| self.visit(member, &inner));
    }

    fn own_class(&mut self, name: Option<&str>) -> Option<&mut Class> {
        self.survey.outline.types.iter_mut().rfind(|class| Some(class.name.as_str()) == name)
    }

    fn declaration(&mut self, part: Part, place: &Place) {
        part.field("type")
            .filter(|it| it.field("body").is_some())
            .into_iter()
            .for_each(|it| self.visit(it, place));
        for declarator in part.fields("declarator") {
            if core(declarator).kind() == "function_declarator" {
                self.function(part, None, place);
                continue;
            }
            let declared = self.declared(part, Some(declarator));
            let variable = self.names.variable(declared);
            if variable.declared.is_word() {
                self.constant(
                    &variable.name,
                    declarator.field("value").or(part.field("default_value")),
                );
            }
            let is_field = !part.has_keyword("static")
                && !part.has_keyword("const")
                && !part.has_keyword("constexpr");
            if let Some(class) = self.own_class(place.owner.as_deref()).filter(|_| is_field) {
                class.fields.push(variable);
            }
        }
    }

    fn parameter(&mut self, part: Part) -> Parameter {
        let declared = self.declared(part, part.field("declarator"));
        let default = part.field("default_value");
        let parameter =
            Parameter { has_default: default.is_some(), ..self.names.parameter(declared) };
        if default.is_some() && parameter.declared.is_word() {
            self.survey.add_constant(&parameter.name, default);
        }
        parameter
    }

    /// A definition, or with no body a prototype.
    fn function(&mut self, part: Part, body: Option<Part>, place: &Place) {
        let Some(declarator) = part.field("declarator") else { return };
        let Some((qualifiers, name)) = function_name(core(declarator)) else { return };
        let (classes, namespaces): (Vec<_>, Vec<_>) =
            qualifiers.into_iter().partition(|it| self.names.classes.contains(it));
        let owner = classes.last().cloned().or(place.owner.clone().filter(|_| !place.is_friend));
        let list = core(declarator).field("parameters").map_or(Vec::new(), Part::children);
        let mut parameters: Vec<_> = list.into_iter().map(|it| self.parameter(it)).collect();
        parameters.retain(|it| it.declared != Type::Nothing);
        self.note_abilities(&name, owner.as_deref(), &parameters);

        let (key, is_constructor) = (format!("{owner:?}{name}"), owner.as_ref() == Some(&name));
        if part.has_keyword("static") {
            self.statics.insert(key.clone());
        }
        let is_deleted = part.children().iter().any(|it| it.kind() == "delete_method_clause");
        let is_declared_before = is_constructor && place.owner.is_none();
        if body.is_none() && !is_deleted {
            self.promised.insert(name.clone());
        }
        if body.is_none() && !is_constructor || is_deleted {
            return;
        }
        let result = self.declared(part, Some(declarator));
        let result = self.names.variable(result);
        let is_auto = part.text_of("type") == "auto";
        let like_an_operand = parameters
            .iter()
            .map(|it| &it.declared)
            .find(|it| !it.is_word())
            .or(parameters.first().map(|it| &it.declared));
        let returns = like_an_operand.filter(|_| is_auto).cloned().unwrap_or(result.declared);
        let is_operator = ["operator*", "operator*="].contains(&name.as_str());
        let can_be_edited =
            |body: &Part| body.kind() == "compound_statement" && !part.has_keyword("constexpr");
        let function = Signature {
            is_callable: !is_constructor
                && name != "main"
                && (is_operator || !name.starts_with("operator")),
            is_constructor: is_constructor && !is_declared_before,
            has_receiver: owner.is_some() && !self.statics.contains(&key),
            scope: [place.namespaces.clone(), namespaces].concat(),
            generics: place.generics.clone(),
            file: place.file,
            line: if body.is_some() { part.line() } else { 0 },
            body: body.filter(can_be_edited).map_or(0..0, |body| body.node.byte_range()),
            returns_by_address: result.is_by_address,
            name,
            owner,
            is_operator,
            parameters,
            returns,
            ..Signature::default()
        };
        self.survey.add_function(function, body);
    }

    /// Notes a function by which a class can be printed or indexed.
    fn note_abilities(&mut self, name: &str, owner: Option<&str>, parameters: &[Parameter]) {
        if let ("operator<<", [_, Parameter { declared: Type::Own(printed), .. }]) =
            (name, parameters)
            && let Some(class) = self.own_class(Some(printed))
        {
            class.printer.get_or_insert(name.into());
        } else if let Some(class) = self.own_class(owner) {
            class.is_indexed_by_call |= name == "operator()" && parameters.len() == 2;
            if PRINTERS.contains(&name) && parameters.iter().all(|it| it.has_default) {
                class.printer = Some(name.into());
            }
        }
    }
}

fn generic(parameter: Part) -> Option<Generic> {
    match parameter.field("declarator") {
        Some(name) => Some(Generic::Length(name.text().into())),
        None => Some(Generic::Type(parameter.names().first()?.text().into())),
    }
}

/// The classes and namespaces that qualify a function's name, and that name.
fn function_name(declarator: Part) -> Option<(Vec<String>, String)> {
    let mut name =
        declarator.field("declarator").filter(|_| declarator.kind() == "function_declarator")?;
    let mut qualifiers = Vec::new();
    while name.kind() == "qualified_identifier" {
        qualifiers.extend(
            name.field("scope").map(|scope| scope.field("name").unwrap_or(scope).text().to_owned()),
        );
        name = name.field("name")?;
    }
    let is_name = name.kind().ends_with("identifier") || name.kind().ends_with("_name");
    is_name.then(|| (qualifiers, name.text().split_whitespace().collect()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::own::calling::types::sketch_type;

    fn described(text: &str) -> Outline {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("a.cpp"), text).unwrap();
        describe(&tree_sitter_cpp::LANGUAGE.into(), &folder.path().join("a.cpp")).unwrap()
    }

    #[test]
    fn aliases_macros_and_templates_come_to_plain_types() {
        let outline = described(
            "#define ll long long\ntypedef std::vector<ll> Row;\nusing Grid = vector<Row>;\n\
             template <class T> void f(const Grid &a, unsigned long *b, std::vector<T> c, int **d, string e);\n\
             template <class T> Grid g(const Grid &a, unsigned long *b, std::vector<T> c, int **d, string e) { return a; }",
        );
        let types: Vec<_> =
            outline.functions[0].parameters.iter().map(|it| it.declared.clone()).collect();
        assert_eq!(types, ["[[i64]]", "*u64", "[i64]", "**i32", "str"].map(sketch_type));
    }

    #[test]
    fn an_array_parameter_keeps_its_length_and_fixes_its_constant() {
        let outline = described(
            "#define N (1 << 3)\nconst int LEAF = 2;\nvoid f(int a[][N], int n) { if (n <= LEAF + N) f(a, n / 2); }",
        );
        let function = &outline.functions[0];
        assert_eq!(
            (function.parameters[0].declared.capacity(), &*function.parameters[0].spelling),
            (Some(8), "int (*@)[N]")
        );
        assert!(outline.recurses(function) && function.tunables == ["LEAF"]);
    }

    #[test]
    fn a_method_that_is_defined_outside_its_class_belongs_to_it() {
        let outline = described(
            "class M { int n; double *v; M(int n); M operator * (const M &o) const; };\nM M::operator * (const M &o) const { return o; }",
        );
        let product = outline.functions.iter().find(|it| it.is_operator).unwrap();
        assert!(product.has_receiver && product.returns == Type::Own("M".into()));
        assert_eq!((outline.types[0].fields.len(), outline.constructors("M").count()), (2, 1));
    }
}
