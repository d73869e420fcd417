//! Finding the methods, classes and constants of a Java file, and of the classes that it names.

use std::path::{Path, PathBuf};

use crate::error::BadInput;
use crate::own::calling::outline::{Class, Outline, Parameter, Signature};
use crate::own::calling::types::Type;
use crate::own::languages::syntax::{self, Part, Survey};

const CLASSES: [&str; 4] =
    ["class_declaration", "record_declaration", "interface_declaration", "enum_declaration"];
const MOST_FILES: usize = 40;

fn with_tree<T>(text: &str, look: impl FnOnce(Part) -> T) -> T {
    look(Part::root(&syntax::parse(&tree_sitter_java::LANGUAGE.into(), text), text))
}

fn package_of(root: Part) -> String {
    let declaration = root.children().into_iter().find(|it| it.kind() == "package_declaration");
    declaration.and_then(|it| it.children().pop()).map_or(String::new(), |name| name.text().into())
}

/// The name that the compiler wants for this file, which people often save under another.
pub fn public_class(text: &str) -> Option<String> {
    with_tree(text, |root| {
        let public = root
            .children()
            .into_iter()
            .find(|it| CLASSES.contains(&it.kind()) && it.has_keyword("public"))?;
        Some(public.text_of("name").into())
    })
}

/// The folder that its package's folders are in, or else its own.
pub fn source_root(file: &Path, text: &str) -> PathBuf {
    let folder = file.parent().unwrap_or(file);
    let package: PathBuf = with_tree(text, package_of).split('.').collect();
    let above =
        folder.ancestors().nth(package.components().count()).filter(|_| folder.ends_with(&package));
    above.unwrap_or(folder).into()
}

/// The files that hold the classes which this one names or imports.
fn neighbours(file: &Path, text: &str) -> Vec<PathBuf> {
    let (folder, root) = (file.parent().unwrap_or(file), source_root(file, text));
    with_tree(text, |tree| {
        let own: Vec<_> = tree
            .descendants()
            .into_iter()
            .filter(|it| CLASSES.contains(&it.kind()))
            .map(|it| it.text_of("name"))
            .collect();
        let is_of_another =
            |name: &&str| name.starts_with(char::is_uppercase) && !own.contains(name);
        let named = tree
            .names()
            .into_iter()
            .map(Part::text)
            .filter(is_of_another)
            .map(|name| folder.join(name));
        let imports = tree.children().into_iter().filter(|it| it.kind() == "import_declaration");
        let imported = imports
            .filter_map(|it| Some(root.join(it.children().first()?.text().replace('.', "/"))));
        let files =
            crate::compact::distinct(named.chain(imported).map(|path| path.with_extension("java")));
        files.into_iter().filter(|path| path.is_file()).collect()
    })
}

pub fn describe(path: &Path) -> Result<Outline, BadInput> {
    let mut files = vec![std::path::absolute(path).unwrap_or(path.into())];
    let mut texts = vec![syntax::read(path)?];
    let mut next = 0;
    while next < files.len() {
        for file in neighbours(&files[next], &texts[next]) {
            if let Some(text) = syntax::read(&file)
                .ok()
                .filter(|_| !files.contains(&file) && files.len() < MOST_FILES)
            {
                files.push(file);
                texts.push(text);
            }
        }
        next += 1;
    }
    let names = |root: Part| -> Vec<String> {
        let classes = root.descendants().into_iter().filter(|it| CLASSES.contains(&it.kind()));
        classes.map(|it| it.text_of("name").into()).collect()
    };
    let classes = texts.iter().flat_map(|text| with_tree(text, names)).collect();
    let mut describer = Describer { survey: Survey::default(), classes, file: 0 };
    for (file, text) in texts.iter().enumerate() {
        describer.file = file;
        with_tree(text, |root| {
            root.children().into_iter().for_each(|part| describer.class(part, &[package_of(root)]))
        });
    }
    Ok(Outline { is_typed: true, files, texts, ..describer.survey.finish() })
}

struct Describer {
    survey: Survey,
    classes: Vec<String>,
    file: usize,
}

impl Describer {
    fn resolved(&self, text: &str) -> Type {
        let text = text.trim();
        if let Some(element) = text.strip_suffix("[]") {
            return Type::Sequence(Box::new(self.resolved(element)));
        }
        let (name, argument) = text
            .split_once('<')
            .map_or((text, "int"), |(name, rest)| (name, rest.strip_suffix('>').unwrap_or(rest)));
        match name.rsplit('.').next().unwrap_or(name) {
            own if self.classes.iter().any(|class| class == own) => Type::Own(own.into()),
            "void" => Type::Nothing,
            "boolean" | "Boolean" => Type::Flag,
            "byte" | "Byte" => Type::Word { bits: 8, is_signed: true },
            "short" | "Short" => Type::Word { bits: 16, is_signed: true },
            "int" | "Integer" => Type::INT,
            "long" | "Long" => Type::LONG,
            "float" | "Float" => Type::SINGLE,
            "double" | "Double" => Type::DOUBLE,
            "BigInteger" => Type::Number,
            "String" | "StringBuilder" => Type::Text,
            "List" | "ArrayList" | "LinkedList" | "Vector" => {
                Type::Sequence(Box::new(self.resolved(argument)))
            }
            _ => Type::Other,
        }
    }

    /// `named` has the name, and any brackets that follow it. The spelling is the type's simple name.
    fn variable(&self, declaration: Part, named: Part) -> Parameter {
        let text: String = [declaration.text_of("type"), named.text_of("dimensions")]
            .concat()
            .split_whitespace()
            .collect();
        let erased = text.split_once('<').map_or(text.clone(), |(name, rest)| {
            [name, rest.rsplit('>').next().unwrap_or("")].concat()
        });
        Parameter {
            name: named.text_of("name").into(),
            declared: self.resolved(&text),
            spelling: erased.rsplit('.').next().unwrap_or_default().into(),
            ..Parameter::default()
        }
    }

    fn parameters(&self, owner: Part) -> Vec<Parameter> {
        let all = owner.field("parameters").map_or(Vec::new(), Part::children);
        all.into_iter().map(|it| self.variable(it, it)).collect()
    }

    /// `scope` is the package, and then the classes that this one is within.
    fn class(&mut self, part: Part, scope: &[String]) {
        let Some(body) = part.field("body").filter(|_| CLASSES.contains(&part.kind())) else {
            return;
        };
        let (name, members) = (part.text_of("name").to_owned(), body.children());
        let mut class =
            Class { name: name.clone(), fields: self.parameters(part), ..Class::default() };
        let of_class = Signature {
            owner: Some(name.clone()),
            scope: scope.into(),
            file: self.file,
            ..Signature::default()
        };
        if part.kind() == "record_declaration" {
            let canonical = Signature {
                is_constructor: true,
                parameters: class.fields.clone(),
                ..of_class.clone()
            };
            self.survey.add_function(canonical, None);
        }
        for member in members
            .iter()
            .filter(|it| ["field_declaration", "constant_declaration"].contains(&it.kind()))
        {
            for declarator in member.fields("declarator") {
                let field = self.variable(*member, declarator);
                if field.declared.is_word() {
                    self.survey.add_constant(&field.name, declarator.field("value"));
                }
                class.fields.extend((!member.has_keyword("static")).then_some(field));
            }
        }
        let is_printer =
            |it: &&Part| it.kind() == "method_declaration" && it.text_of("name") == "toString";
        class.printer = members.iter().find(is_printer).map(|_| "toString".into());
        self.survey.outline.types.push(class);
        for member in members {
            match member.kind() {
                "method_declaration" | "constructor_declaration" => self.method(member, &of_class),
                _ => self.class(member, &[scope, std::slice::from_ref(&name)].concat()),
            }
        }
    }

    fn method(&mut self, part: Part, of_class: &Signature) {
        let Some(body) = part.field("body") else { return };
        let (name, is_constructor) =
            (part.text_of("name"), part.kind() == "constructor_declaration");
        let method = Signature {
            name: name.into(),
            line: part.line(),
            body: body.node.byte_range(),
            is_callable: !is_constructor && name != "main",
            is_constructor,
            has_receiver: !part.has_keyword("static"),
            parameters: self.parameters(part),
            returns: self.variable(part, part).declared,
            ..of_class.clone()
        };
        self.survey.add_function(method, Some(body));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::own::calling::types::sketch_type;

    #[test]
    fn a_librarys_method_of_the_same_name_is_no_recursion() {
        let folder = tempfile::tempdir().unwrap();
        let text = "package a.b;\nclass K { static final int LEAF = 1 << 5;\n\
                    static BigInteger multiply(BigInteger x, BigInteger y) { return x.multiply(y); }\n\
                    int[][] f(int a[][], List<List<Long>> b) { return a.length < K.LEAF ? a : f(a, b); } }";
        std::fs::write(folder.path().join("K.java"), text).unwrap();
        let outline = describe(&folder.path().join("K.java")).unwrap();
        let [multiply, f] = [0, 1].map(|nth| &outline.functions[nth]);
        assert!(!outline.recurses(multiply) && outline.recurses(f) && f.has_receiver);
        assert_eq!(
            [&f.parameters[0].declared, &f.parameters[1].declared],
            [&sketch_type("[[i32]]"), &sketch_type("[[i64]]")]
        );
        assert_eq!(
            (&text[f.mentions[0].bytes.clone()], outline.constants[0].value),
            ("K.LEAF", Some(32))
        );
        assert_eq!(f.scope, ["a.b"]);
    }
}
