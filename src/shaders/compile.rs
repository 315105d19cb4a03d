//! Compiles an effect's own GLSL: one small module for each function that it supplies.

use shaderc::{CompileOptions, Compiler, EnvVersion, ShaderKind, TargetEnv};

use super::interface::{Hook, HookModules};
use crate::effect::Glsl;
use crate::{Error, Result};

const EXCHANGE: &str = include_str!("../../glsl/custom/exchange.glsl");
const BEFORE: &str = include_str!("../../glsl/custom/before.glsl");
const AFTER: &str = include_str!("../../glsl/custom/after.glsl");
/// The name by which shaderc's messages know the text.
const INPUT: &str = "effect";
/// The library's own lines are numbered from here, beyond any that a file can have.
const LIBRARY_LINES: usize = 10_000_000;

pub fn compile(glsl: &Glsl, members: &str) -> Result<HookModules> {
    let file = glsl.file.origin().unwrap_or(glsl.file.spelling().as_ref());
    compile_hooks(glsl, members).map_err(|error| error.in_file(file))
}

fn compile_hooks(glsl: &Glsl, members: &str) -> Result<HookModules> {
    let unavailable = |error| Error::Unsupported(format!("shaderc cannot start: {error}"));
    let compiler = Compiler::new().map_err(unavailable)?;
    let mut options = CompileOptions::new().map_err(unavailable)?;
    options.set_target_env(TargetEnv::Vulkan, EnvVersion::Vulkan1_1 as u32);

    // shaderc takes a C string, and GLSL has letters beyond ASCII only in comments.
    let source = glsl.source.replace(|letter: char| letter == '\0' || !letter.is_ascii(), "?");
    let block =
        format!("layout(binding = 0, std430) readonly buffer hook_Parameters {{ {members}}} parameters;");
    let parameters = if members.is_empty() { "" } else { &block };
    let front =
        format!("#version 450\n#line {LIBRARY_LINES}\n{EXCHANGE}{BEFORE}{parameters}\n#line 1\n{source}\n");

    let plain = compiler
        .preprocess(&front, INPUT, "main", Some(&options))
        .map_err(|error| explain(&error))?
        .as_text();
    let mut hooks = HookModules::default();
    for hook in Hook::ALL.into_iter().filter(|hook| defines(&plain, hook.name())) {
        let text =
            format!("{front}#line {LIBRARY_LINES}\n#define HOOK_{}\n{AFTER}", hook.name().to_uppercase());
        // As a fragment shader, so that `shade` may take derivatives wherever its code stands.
        let module = compiler.compile_into_spirv(&text, ShaderKind::Fragment, INPUT, "main", Some(&options));
        let module = module.map_err(|error| explain(&error))?.as_binary().to_vec();
        super::check::check(&module, hook)?;
        hooks[hook as usize] = module;
    }
    if hooks == HookModules::default() {
        return Err(Error::effect(format!("has none of the functions {SIGNATURES}")));
    }
    Ok(hooks)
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

/// Reads the first of shaderc's "effect:12: error: what".
fn explain(error: &shaderc::Error) -> Error {
    let text = error.to_string();
    let first = text.lines().find_map(|line| {
        let (number, message) = line.strip_prefix(INPUT)?.strip_prefix(':')?.split_once(": error: ")?;
        Some((number.parse::<usize>().ok()?, message))
    });
    match first {
        Some((line, message)) if line < LIBRARY_LINES => {
            Error::Effect { file: None, line: Some(line), message: message.into() }
        }
        Some((_, message)) => Error::effect(format!(
            "{message} (check the parameters' names, and that the functions are {SIGNATURES})"
        )),
        None => Error::effect(text),
    }
}
