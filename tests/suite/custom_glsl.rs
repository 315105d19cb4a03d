//! An effect's own shader code.

use ash_particles::effect::{Effect, Glsl, Parameter};
use ash_particles::glam::{Quat, Vec3, vec3};
use ash_particles::{Technique, Transform};

use crate::support::*;

fn with_code(mut effect: Effect, source: &str, parameters: &[(&str, Parameter)]) -> Effect {
    let glsl = effect.glsl.insert(Glsl::new("mine.glsl", source));
    glsl.parameters = parameters.iter().map(|&(name, value)| (name.into(), value)).collect();
    effect
}

#[test]
fn birth_and_update_run_alike_on_both_paths() {
    // Its names are ones that the library's shaders use too.
    let source = "float advance = 2.0;\nfloat draw(uint id) { return particle_random(id, 5u); }\n\
        void birth(inout Particle p) { p.position = emitter.position + emitter.axes * vec3(draw(p.id), 0.0, emitter.time); }\n\
        void update(inout Particle p, float dt) { p.velocity = parameters.flow * advance; if (p.age > parameters.limit) p.life = 0.0; }";
    let parameters = [("flow", Parameter::Vec3([0.0, 0.0, -0.25])), ("limit", Parameter::Float(0.5))];
    let stream = with_code(effect("[[kind]]\nlife = 9\nbirth.rate = 20"), source, &parameters);
    for setup in ALL {
        let mut rig = setup.rig();
        let (id, instance) = rig.play(&stream);
        rig.particles
            .teleport(
                instance,
                Transform::at(Vec3::X)
                    .with_rotation(Quat::from_rotation_z(90_f32.to_radians()))
                    .with_scale(2.0),
            )
            .unwrap();
        rig.run(1.0, 10.0).unwrap();
        let particles = rig.snapshot(id).unwrap();
        assert_eq!(particles.len(), 10);
        for particle in particles {
            let random = reference::unit(reference::derive(particle.id, 1005)) as f32;
            let expected = vec3(1.0, 2.0 * random, 2.0 * (1.0 - particle.age) - 0.5 * particle.age);
            assert!(particle.position.abs_diff_eq(expected, 1e-4), "{particle:?}, expected {expected}");
        }
    }
}

#[test]
fn look_and_shade_paint_at_every_resolution_and_parameters_change_live() {
    let source = "void look(Particle p, inout Look look) { look.size = parameters.size; look.color.b = p.age; }\n\
        vec4 shade(Pixel pixel) { return vec4(pixel.uv, pixel.color.b + pixel.progress, parameters.opacity + 0.0 * fwidth(pixel.uv.x)); }";
    let painted = |opacity| {
        with_code(
            single("life = 2"),
            source,
            &[("size", Parameter::Vec2([4.0, 2.0])), ("opacity", Parameter::Float(opacity))],
        )
    };
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        let (id, _) = rig.play(&painted(1.0));
        assert_eq!(lit_size(&rig.shot(0.5)), [64, 32]);
        rig.particles.replace(id, &painted(0.5)).unwrap();
        for technique in [Technique::Full, Technique::Nearest, Technique::Mixed] {
            rig.adjust(|settings| settings.technique = technique).unwrap();
            assert_color(at(&rig.shot(0.0), 1.0, 0.5), [0.75 / 2.0, 0.25 / 2.0, 0.75 / 2.0], 0.01);
        }
    }
}

#[test]
fn errors_name_the_users_file_and_line() {
    for (source, words) in [
        ("// Größe\nvoid birth(inout Particle p) {\n    p.size = 1.0;\n}", &["mine.glsl:3:", "size"][..]),
        (
            "void birth(inout Particle p) {\n\n\n    p.life = parameters.life;\n}",
            &["mine.glsl:4:", "parameters"],
        ),
        ("void birth(inout Particle p) {\n    p.life = 1.0;\n", &["mine.glsl"]),
        ("void update(inout Particle p) {}", &["mine.glsl", "void update(inout Particle, float)"]),
        (
            "// void birth(inout Particle p) {}\nvoid brith(inout Particle p) {}",
            &["mine.glsl", "none of the functions"],
        ),
        ("void birth(inout Particle p) { p.life = dFdx(p.age); }", &["`birth` cannot use derivatives"]),
        (
            "layout(binding = 3) uniform sampler2D art;\nvec4 shade(Pixel p) { return texture(art, p.uv); }",
            &["cannot use", "textures"],
        ),
        (
            "#extension GL_EXT_debug_printf : enable\nvoid birth(inout Particle p) { debugPrintfEXT(\"%f\", p.age); }",
            &["`birth` cannot use the extension"],
        ),
        (
            "#extension GL_EXT_terminate_invocation : enable\nvoid birth(inout Particle p) { terminateInvocation; }",
            &["`birth` cannot use"],
        ),
        ("void birth(inout Particle p) { double wide = p.age; p.life = float(wide * wide); }", &["Float64"]),
    ] {
        assert_refused(with_code(single(""), source, &[]).compile(), words);
    }
    assert_refused(
        with_code(single(""), "", &[("my size", Parameter::Float(1.0))]).compile(),
        &["my size", "not a GLSL name"],
    );
}

#[test]
fn compiled_code_that_is_damaged_or_out_of_date_is_compiled_again() {
    let folder = tempfile::tempdir().unwrap();
    let [path, code, compiled] =
        ["a.toml", "mine.glsl", "mine.glsl.spirv"].map(|name| folder.path().join(name));
    let mut red = with_code(single(""), "vec4 shade(Pixel p) { return vec4(1, 0, 0, 1); }", &[]);
    red.compile().unwrap();
    red.save(&path).unwrap();
    let mut rig = Setup::Compute.rig();
    let mut color = || at(&rig.still(&Effect::from_file(&path).unwrap(), 0.1), 0.0, 0.0);

    let mut bytes = std::fs::read(&compiled).unwrap();
    bytes[200] ^= 1;
    std::fs::write(&compiled, bytes).unwrap();
    assert_color(color(), [1.0, 0.0, 0.0], 0.0);
    red.save(&path).unwrap();
    std::fs::write(&code, "vec4 shade(Pixel p) { return vec4(0, 1, 0, 1); }").unwrap();
    assert_color(color(), [0.0, 1.0, 0.0], 0.0);
}
