//! Compiles an effect's own GLSL: one small module for each function that it supplies.

use std::cell::Cell;

use shaderc::{CompileOptions, Compiler, EnvVersion, ResolvedInclude, ShaderKind, TargetEnv};

use super::interface::{Hook, HookModules, Interface};
use crate::asset::{folder_of, without_detours};
use crate::effect::Glsl;
use crate::{Error, Result};

const EXCHANGE: &str = include_str!("../../glsl/custom/exchange.glsl");
const BEFORE: &str = include_str!("../../glsl/custom/before.glsl");
const LATER_NAMES: &str = include_str!("../../glsl/custom/later_names.glsl");
const TEXTURES: &str = include_str!("../../glsl/custom/textures.glsl");
const AFTER: &str = include_str!("../../glsl/custom/after.glsl");
/// The name by which shaderc's messages know the text.
const INPUT: &str = "<effect>";
/// The library's own lines are numbered from here, beyond any that a file can have.
const LIBRARY_LINES: usize = 10_000_000;

/// How deep files may include each other, and how many `#include` lines one compilation may follow.
const MAX_INCLUDE_DEPTH: usize = 32;
const MAX_INCLUSIONS: u32 = 1024;

pub fn compile(glsl: &Glsl, interface: &Interface) -> Result<HookModules> {
    // Code that was written for an earlier release may declare one of the later names itself.
    compile_after(LATER_NAMES, glsl, interface)
        .or_else(|error| compile_after("", glsl, interface).map_err(|_| error))
}

/// `later_names` comes before the code, after the declarations that every release has had.
fn compile_after(later_names: &str, glsl: &Glsl, interface: &Interface) -> Result<HookModules> {
    let unavailable = |error| Error::Unsupported(format!("shaderc cannot start: {error}"));
    let compiler = Compiler::new().map_err(unavailable)?;
    let inclusions: Cell<u32> = Cell::new(0);
    let mut options = CompileOptions::new().map_err(unavailable)?;
    options.set_target_env(TargetEnv::Vulkan, EnvVersion::Vulkan1_1 as u32);
    options.set_include_callback(|spelling, _, includer, depth| {
        inclusions.set(inclusions.get() + 1);
        if depth > MAX_INCLUDE_DEPTH || inclusions.get() > MAX_INCLUSIONS {
            return Err("files include each other without end".into());
        }
        let path: String = Glsl::included_path(if includer == INPUT { "" } else { includer }, spelling);
        let source = glsl.includes.get(&path).ok_or_else(|| format!("there is no file {path}"))?;
        Ok(ResolvedInclude { content: in_ascii(source), resolved_name: path })
    });

    let (declarations, source) = (declarations(interface), in_ascii(&glsl.source));
    let front = |is_shade: bool| {
        inclusions.set(0);
        format!(
            "#version 450\n#line {LIBRARY_LINES}\n#define hook_IS_SHADE {}\n{EXCHANGE}{BEFORE}{later_names}{declarations}\n#line 1\n{source}\n",
            u8::from(is_shade)
        )
    };
    let plain = compiler
        .preprocess(&front(false), INPUT, "main", Some(&options))
        .map_err(|error| explain(&error, glsl))?
        .as_text();

    let mut hooks = HookModules::default();
    for hook in Hook::ALL.into_iter().filter(|hook| defines(&plain, hook.name())) {
        let (front, name) = (front(hook == Hook::Shade), hook.name().to_uppercase());
        let text = format!("{front}#line {LIBRARY_LINES}\n#define HOOK_{name}\n{AFTER}");
        // As a fragment shader, so that `shade` may take derivatives wherever its code stands.
        let module = compiler.compile_into_spirv(&text, ShaderKind::Fragment, INPUT, "main", Some(&options));
        hooks[hook as usize] = module.map_err(|error| explain(&error, glsl))?.as_binary().to_vec();
    }
    if hooks == HookModules::default() {
        return Err(Error::effect(format!("has none of the functions {SIGNATURES}")));
    }
    Ok(hooks)
}

/// shaderc takes C strings, and GLSL has letters beyond ASCII only in comments.
fn in_ascii(source: &str) -> String {
    source.replace(|letter: char| letter == '\0' || !letter.is_ascii(), "?")
}

/// The GLSL that declares `parameters` and `textures`, where the effect has any. A texture is a further row among the parameters.
fn declarations(Interface { parameters, textures }: &Interface) -> String {
    let each_texture = |text: fn(&str) -> String| Vec::from_iter(textures.iter().map(|name| text(name)));
    let mut members: Vec<String> =
        parameters.iter().map(|(type_name, name)| format!("{type_name} {name}; ")).collect();
    members.extend(each_texture(|name| format!("vec4 hook_row_of_{name}; ")));
    let mut text = String::new();
    if !members.is_empty() {
        text += &format!("struct hook_Parameters {{ {}}} parameters;\n", members.concat());
    }
    if !textures.is_empty() {
        text += &format!(
            "{TEXTURES}struct hook_Textures {{ {}}} textures = hook_Textures({});\n",
            each_texture(|name| format!("Texture {name}; ")).concat(),
            each_texture(|name| format!("Texture(parameters.hook_row_of_{name})")).join(", ")
        );
    }
    text
}

const SIGNATURES: &str = "void birth(inout Particle), void update(inout Particle, float), \
    void look(Particle, inout Look) and vec4 shade(Pixel)";

/// Whether `name(` stands outside all braces.
fn defines(code: &str, name: &str) -> bool {
    code.match_indices(name).any(|(start, _)| {
        let (before, after) = (&code[..start], &code[start + name.len()..]);
        before.ends_with(char::is_whitespace)
            && after.trim_start().starts_with('(')
            && before.matches('{').count() == before.matches('}').count()
    })
}

/// Reads the first of shaderc's "name:12: error: what", in which the name is [`INPUT`] or the path of an included file.
fn explain(error: &shaderc::Error, glsl: &Glsl) -> Error {
    let text = error.to_string();
    let first = text.lines().find_map(|line| {
        let (place, message) = line.split_once(": error: ")?;
        let (name, number) = place.rsplit_once(':')?;
        Some((name, number.parse::<usize>().ok()?, message))
    });
    match first {
        Some((name, line, message)) if line < LIBRARY_LINES => {
            let folder = folder_of(glsl.file.origin().unwrap_or(glsl.file.spelling().as_ref()));
            Error::Effect {
                file: (name != INPUT).then(|| without_detours(&folder.join(name))),
                line: Some(line),
                message: message.into(),
            }
        }
        Some((.., message)) => Error::effect(format!(
            "{message} (check the parameters' names, and that the functions are {SIGNATURES})"
        )),
        None => Error::effect(text),
    }
}
