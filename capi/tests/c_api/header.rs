//! The header says what the Rust code does.
//!
//! This spells the Rust code's structs, constants and functions in C, and has the C compiler hold them against the header.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::fs;
use std::process::Command;

use crate::support::{CAPI, output_of};

fn read(path: &str) -> String {
    fs::read_to_string(format!("{CAPI}/{path}")).unwrap()
}

/// All the names in a text that start with a prefix.
fn names(text: &str, prefix: &str) -> BTreeSet<String> {
    let words = text.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
    words.filter(|word| word.starts_with(prefix) && word.len() > prefix.len()).map(String::from).collect()
}

fn without_comments(header: &str) -> String {
    header.split("/*").map(|part| part.rsplit("*/").next().unwrap()).collect()
}

/// How C spells a type. An array that is pointed to decays to its element.
fn c_type(rust: &syn::Type) -> String {
    let pointee = |rust: &syn::Type| {
        if let syn::Type::Array(array) = rust { c_type(&array.elem) } else { c_type(rust) }
    };
    let path: &syn::Path = match rust {
        syn::Type::Ptr(pointer) if pointer.const_token.is_some() => {
            return format!("{} const *", pointee(&pointer.elem));
        }
        syn::Type::Ptr(pointer) => return format!("{} *", pointee(&pointer.elem)),
        syn::Type::Array(syn::TypeArray {
            elem,
            len: syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Int(length), .. }),
            ..
        }) => {
            return format!("__typeof__({}[{length}])", c_type(elem));
        }
        syn::Type::Path(path) => &path.path,
        _ => panic!("C has no such type"),
    };
    let last: &syn::PathSegment = path.segments.last().unwrap();
    let argument = || match &last.arguments {
        syn::PathArguments::AngleBracketed(list) => match &list.args[0] {
            syn::GenericArgument::Type(argument) => argument,
            _ => panic!("{} needs a type", last.ident),
        },
        _ => panic!("{} needs an argument", last.ident),
    };
    match last.ident.to_string().as_str() {
        "In" => format!("{} const *", pointee(argument())),
        "Out" => format!("{} *", pointee(argument())),
        "Option" => c_type(argument()),
        "Text" => "char const *".into(),
        "c_char" => "char".into(),
        "c_void" => "void".into(),
        "usize" => "size_t".into(),
        "u32" => "uint32_t".into(),
        "u64" => "uint64_t".into(),
        "i32" => "int32_t".into(),
        "f32" => "float".into(),
        "f64" => "double".into(),
        "SampleCountFlags" => "VkSampleCountFlagBits".into(),
        name if name.starts_with("Ashp") || name.starts_with("PFN_") => name.into(),
        name if path.segments[0].ident == "vk" => format!("Vk{name}"),
        name => panic!("C has no {name}"),
    }
}

fn c_function<'a>(
    declarator: &str,
    inputs: impl Iterator<Item = &'a syn::Type>,
    output: &syn::ReturnType,
) -> String {
    let inputs: String = inputs.map(c_type).reduce(|all, next| all + ", " + &next).unwrap_or("void".into());
    let output: String =
        if let syn::ReturnType::Type(_, output) = output { c_type(output) } else { "void".into() };
    format!("{output} {declarator}({inputs})")
}

/// The Rust code, in C that compiles after the header only if the two agree.
#[derive(Default)]
struct Mirror {
    code: String,
    /// The functions, the types and the constants.
    names: BTreeSet<String>,
}

impl Mirror {
    fn line(&mut self, name: &str, code: std::fmt::Arguments) {
        self.names.insert(name.into());
        writeln!(self.code, "{code};").unwrap();
    }

    fn require(&mut self, name: &str, condition: String) {
        self.line(name, format_args!("_Static_assert({condition}, \"{condition}\")"));
    }

    fn add_struct(&mut self, name: &str, fields: &[(String, String)]) {
        let body: String = fields.iter().map(|(field, sort)| format!("{sort} {field}; ")).collect();
        self.line(name, format_args!("struct Rust{name} {{ {body}}}"));
        for (field, sort) in fields {
            self.require(name, format!("offsetof({name}, {field}) == offsetof(struct Rust{name}, {field})"));
            self.require(
                name,
                format!("__builtin_types_compatible_p(__typeof__((({name} *)0)->{field}), {sort})"),
            );
        }
        // With padding at its end, a struct could gain a field without growing, and the library could not tell.
        let (last, sort) = fields.last().unwrap();
        self.require(name, format!("sizeof({name}) == offsetof({name}, {last}) + sizeof({sort})"));
    }

    fn add_macro(&mut self, call: &syn::Macro) {
        let text: String = call.tokens.to_string();
        let words: Vec<&str> =
            text.split(|letter: char| letter.is_whitespace() || ",:".contains(letter)).collect();
        match call.path.get_ident().unwrap().to_string().as_str() {
            "c_structs" => {
                for item in syn::parse2::<syn::File>(call.tokens.clone()).unwrap().items {
                    let syn::Item::Struct(item) = item else { panic!("it is not a struct") };
                    let name_of =
                        |field: &syn::Field| field.ident.as_ref().unwrap().to_string().replace("r#", "");
                    let mut fields: Vec<(String, String)> = vec![("struct_size".into(), "uint32_t".into())];
                    fields.extend(item.fields.iter().map(|field| (name_of(field), c_type(&field.ty))));
                    self.add_struct(&item.ident.to_string(), &fields);
                }
            }
            "c_enum" | "c_flags" => {
                self.require(words[0], format!("__builtin_types_compatible_p({}, uint32_t)", words[0]));
                for constant in words.windows(3).filter(|words| words[1] == "=") {
                    self.require(constant[0], format!("{} == {}", constant[0], constant[2]));
                }
            }
            "handles" => names(&text, "Ashp")
                .iter()
                .for_each(|name| self.add_struct(name, &[("id".into(), "uint64_t".into())])),
            _ => {}
        }
    }

    fn add_file(&mut self, text: &str) {
        for item in syn::parse_file(text).unwrap().items {
            match item {
                syn::Item::Macro(item) => self.add_macro(&item.mac),
                syn::Item::Fn(syn::ItemFn { sig, .. }) if sig.abi.is_some() => {
                    let name: String = sig.ident.to_string();
                    let inputs = sig.inputs.iter().filter_map(|input| {
                        if let syn::FnArg::Typed(input) = input { Some(&*input.ty) } else { None }
                    });
                    self.line(&name, format_args!("{}", c_function(&name, inputs, &sig.output)));
                    let names_itself: bool = text.contains(&format!("\"{name}\""));
                    assert!(
                        names_itself || sig.inputs.is_empty(),
                        "the messages of {name} must have its name"
                    );
                }
                syn::Item::Type(syn::ItemType { ident, ty, .. }) => {
                    let syn::Type::BareFn(callback) = *ty else { continue };
                    let inputs = callback.inputs.iter().map(|input| &input.ty);
                    self.line(
                        &ident.to_string(),
                        format_args!(
                            "typedef {}",
                            c_function(&format!("(*{ident})"), inputs, &callback.output)
                        ),
                    );
                }
                _ => {}
            }
        }
        for (name, rest) in text
            .lines()
            .filter_map(|line| line.trim_start_matches("pub ").strip_prefix("const ASHP_")?.split_once(':'))
        {
            let value: &str = rest.rsplit(['=', '(']).next().unwrap().trim_end_matches([')', ';']);
            self.require(&format!("ASHP_{name}"), format!("ASHP_{name} == {value}"));
        }
    }
}

fn mirror() -> Mirror {
    let mut mirror = Mirror::default();
    mirror.require("AshpResult", "__builtin_types_compatible_p(AshpResult, int32_t)".into());
    for file in fs::read_dir(format!("{CAPI}/src")).unwrap() {
        mirror.add_file(&fs::read_to_string(file.unwrap().path()).unwrap());
    }
    mirror
}

#[test]
fn every_type_layout_constant_and_signature_of_the_header_is_that_of_the_rust_code() {
    let (folder, header, mirror) = (tempfile::tempdir().unwrap(), read("include/ash_particles.h"), mirror());
    let compiler_for = |header: &str| {
        fs::write(folder.path().join("mirror.c"), format!("{header}\n{}", mirror.code)).unwrap();
        let mut compiler = Command::new("cc");
        compiler.args(["-std=c11", "-fsyntax-only", "-Werror", "mirror.c"]).current_dir(&folder);
        compiler
    };
    output_of(&mut compiler_for(&header));

    for (from, to) in [
        ("double seconds", "float seconds"),
        ("ASHP_UP_Z = 1", "ASHP_UP_Z = 3"),
        ("float ground;", "int32_t ground;"),
        ("char name[32];", "char name[32]; uint64_t more;"),
        ("const void *data, size_t size);", "const void *data);"),
    ] {
        assert!(
            !compiler_for(&header.replace(from, to)).output().unwrap().status.success(),
            "{to} was not noticed"
        );
    }
}

#[test]
fn the_header_has_no_name_that_the_rust_code_lacks() {
    let header: String = without_comments(&read("include/ash_particles.h"));
    let mut declared: BTreeSet<String> =
        ["ashp_", "Ashp", "ASHP_"].iter().flat_map(|prefix| names(&header, prefix)).collect();
    assert!(declared.remove("ASHP_DESC"));
    assert_eq!(Vec::from_iter(declared.symmetric_difference(&mirror().names)), Vec::<&String>::new());
}

#[test]
fn every_function_is_documented_and_tested_and_the_manual_names_only_what_exists() {
    let header: String = read("include/ash_particles.h");
    let lines: Vec<&str> = header.lines().collect();
    for pair in lines.windows(2).filter(|pair| pair[1].starts_with("AshpResult ashp_")) {
        assert!(pair[0].ends_with("*/"), "{} has no comment", pair[1]);
    }
    let tests: String = ["bad_arguments", "drawing", "lifetime", "support"]
        .map(|name| read(&format!("tests/c/{name}.c")))
        .concat();
    let functions: BTreeSet<String> = names(&without_comments(&header), "ashp_");
    assert_eq!(Vec::from_iter(functions.difference(&names(&tests, "ashp_"))), Vec::<&String>::new());

    let declared: String = without_comments(&header) + &read("include/ash_particles_vma.h");
    let prose: String = header + &read("../docs/c-api.md") + &read("../README.md");
    for prefix in ["ashp_", "Ashp", "ASHP_"] {
        assert_eq!(
            Vec::from_iter(names(&prose, prefix).difference(&names(&declared, prefix))),
            Vec::<&String>::new()
        );
    }
}
