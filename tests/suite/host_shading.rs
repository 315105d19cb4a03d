//! What an effect's own code can read: its textures, its includes, its particles' own data, the scene, and the host's resources.

use ash::vk::{self, ImageLayout as Layout};
use ash_particles::effect::{Effect, Glsl, Sprite};
use ash_particles::glam::{Quat, Vec2, Vec3, Vec4, vec3};
use ash_particles::{Config, Content, Technique, Transform};
use host::{Buffer, Memory, Mesh, Resource, Rig, Sets};

use crate::support::*;

fn with_code(mut effect: Effect, source: &str) -> Effect {
    effect.glsl = Some(Glsl::new("mine.glsl", source));
    effect
}

#[test]
fn shade_is_told_where_its_pixel_is_and_which_way_it_faces() {
    let source = "vec4 shade(Pixel p) {\n\
        vec3 all[4] = vec3[](particle_world_position, particle_normal, particle_to_camera, \
            vec3(particle_screen_uv, min(particle_scene_depth - particle_depth, 3.0)));\n\
        return vec4(4.0 + all[int(parameters.shown)], 1.0);\n}";
    let (eye, turn) = (vec3(0.5, -0.25, 9.0), Quat::from_rotation_z(0.5));
    for setup in PATHS {
        let (mut rig, mut wall) = (setup.rig(), Mesh::default());
        wall.wall(Vec3::NEG_Z * 2.0, Vec3::X * 20.0, Vec3::Y * 20.0, Vec3::ZERO);
        rig.set_scenery(&wall).unwrap();
        rig.camera = perspective_camera(eye);
        let [quad, ribbon, mesh] = forms("blend = 'blended'");
        let decal = single(
            "birth.offset = [0, 0, -2]\nlook = { size = 4, axis = [0, 0, 1], decal.depth = 1, blend = 'blended' }",
        );
        for (form, effect) in [quad, ribbon, mesh, decal].into_iter().enumerate() {
            let mut effect: Effect = with_code(effect, source);
            effect.parameters.insert("shown".into(), 0.0.into());
            let (id, instance) = rig.play(&effect);
            rig.particles.teleport(instance, Transform::IDENTITY.with_rotation(turn)).unwrap();
            rig.step(0.1).unwrap();
            let pictures = [0.0, 1.0, 2.0, 3.0].map(|shown| {
                rig.particles.set_parameter(instance, "shown", shown).unwrap();
                rig.shot(0.0)
            });
            for (x, y) in [(32, 32), (24, 26), (36, 38)] {
                let on_plane: Vec3 = point_seen(&rig.camera, &pictures[0], x, y);
                let point: Vec3 = if form == 3 { eye.lerp(on_plane, 11.0 / 9.0) } else { on_plane };
                // A quad is lit as a ball and a ribbon as a tube, which faces the camera.
                let place: Vec3 = turn.inverse() * point / 1.5;
                let normal =
                    [place.with_z(0.35), vec3(0.0, place.y, 0.35), Vec3::Z, Vec3::Z][form].normalize();
                let on_screen =
                    ((Vec2::new(x as f32, y as f32) + 0.5) / 64.0).extend(if form == 3 { 0.0 } else { 2.0 });
                let expected = [point, turn * normal, (eye - point).normalize(), on_screen];
                for (picture, expected) in pictures.iter().zip(expected) {
                    assert_color(
                        picture.at(x, y),
                        (expected + 4.0).into(),
                        if form == 1 { 0.09 } else { 0.03 },
                    );
                }
            }
            rig.particles.unload(id).unwrap();
        }
    }
}

#[test]
fn every_function_samples_the_effects_textures_and_shares_the_particles_own_data() {
    // Red rises to the right and green upward, from 0 to 1.
    let ramp: Sprite = painted(32, 16, |place| (0.5 + 0.5 * place).extend(0.0).extend(1.0)).with_data(true);
    let source = "void birth(inout Particle p) {\n\
            p.position = vec3(float(particle_index) - 1.0, 0.0, 0.0);\n\
            particle_data = particle_texture(textures.ramp, vec2(2.25 + 0.25 * float(particle_index), 0.25));\n}\n\
        void update(inout Particle p, float seconds) {\n\
            particle_data.z += seconds * particle_texture(textures.ramp, vec2(0.5)).r;\n\
            if (particle_data.z > 0.3) p.life = 0.0;\n}\n\
        void look(Particle p, inout Look look) { look.size = vec2(particle_data.y, particle_texture(textures.ramp, vec2(0.1), 9.0).g); }\n\
        vec4 shade(Pixel p) {\n\
            return vec4(particle_data.xz, float(particle_index) + particle_texture(textures.pane, p.uv).b * parameters.gain, 1.0);\n}";
    let mut row: Effect = with_code(
        effect("parameters.gain = 1\n[[kind]]\nlife = 9\nreport = ['death']\nbirth.bursts = [{ count = 3 }]"),
        source,
    );
    let pane = Sprite::from_rgba8(1, 1, &[0, 0, 255, 128]).unwrap();
    row.glsl.as_mut().unwrap().textures = [("ramp".into(), ramp), ("pane".into(), pane)].into();
    for (setup, rate) in ALL.into_iter().zip([10.0, 240.0, 10.0, 240.0]) {
        let mut rig = setup.rig();
        let (id, instance) = rig.play(&row);
        rig.particles.set_parameter(instance, "gain", 0.5).unwrap();
        rig.run(0.2, rate).unwrap();
        // Its pool grows, and another effect's sprite moves its textures.
        rig.particles.reserve(id, 500).unwrap();
        rig.particles.load(&single("look.sprites = ['billow']")).unwrap();
        rig.run(0.2, rate).unwrap();
        let picture = rig.shot(0.0);
        assert_eq!(lit_size(&picture), [44, 8]);
        for index in [0.0, 1.0, 2.0] {
            assert_color(at(&picture, index - 1.0, 0.0), [0.25 + 0.25 * index, 0.2, index + 0.5], 0.01);
        }
        rig.run(0.3, rate).unwrap();
        assert_eq!((rig.alive(), rig.particles.take_events().len()), (0, 3));
    }
}

#[test]
fn own_data_goes_with_ribbons_followers_and_motion_vectors() {
    let source = "void birth(inout Particle p) { particle_data = vec4(1.0, 0.25, 0.0, 1.0); }\n\
        vec4 shade(Pixel p) { return particle_data + vec4(0.0, 0.0, float(particle_index) * float(p.kind), 0.0); }";
    let rider = "[[kind]]\nname = 'rider'\nspace = 'parent'\nbirth = { parent = { kind = 'particle', on = 'birth', count = 2 }, offset = [0, 1.5, 0] }\nlook.size = 0.25";
    let band = "[[kind]]\nbirth = { bursts = [{ count = 2 }], shape = { type = 'line', to = [2, 0, 0] }, spacing = 'even', velocity = [-2, 0, 0] }\nlook.ribbon = {}";
    for setup in PATHS {
        let mut rig = setup.rig();
        // A large effect gets shaders with only its own features, which compile several times as fast.
        rig.play(&with_code(effect(&format!("capacity = 65536\n{band}\n{rider}")), source));
        rig.run(0.4, 10.0).unwrap();
        let motion = rig.content(Content::MotionVectors, 0.1);
        assert_near(at(&motion, 0.0, 0.0).x, 0.2 / 4.0, 1e-3);
        let picture = rig.picture().unwrap();
        assert_color(at(&picture, 0.0, 0.0), [1.0, 0.25, 0.0], 0.01);
        [-1.0, 1.0].into_iter().for_each(|x| assert_color(at(&picture, x, 1.5), [2.0, 0.5, 1.0], 0.01));
    }
}

#[test]
fn each_view_gives_shade_its_own_descriptor_set() {
    let source = "layout(set = 1, binding = 0) uniform Sun { vec4 sun; };\n\
        layout(set = 1, binding = 1) readonly buffer Lamps { float lamps[]; };\n\
        layout(set = 1, binding = 2) uniform sampler2D probe;\n\
        void birth(inout Particle p) { p.position.y = parameters.gain - 2.0; }\n\
        vec4 shade(Pixel p) { return vec4(sun.x * parameters.gain, lamps[1], texture(probe, p.uv).r * float(textureSize(probe, 0).x), 1.0); }";
    let lit = |source: &str| {
        with_code(
            effect("parameters.gain = 2\n[[kind]]\nlife = 9\nbirth.bursts = [{ count = 1 }]\nlook.size = 3"),
            source,
        )
    };
    assert_refused(Setup::Compute.rig().particles.load(&lit(source)), &["binding", "with_shading_layout"]);
    for setup in PATHS_AND_DRIVERS {
        let device = new_device(setup.device());
        let (options, mut memory) = (setup.options(float_screen(64, 64)), Memory::new(&device).unwrap());
        let mut other = Checked::new(&device, options);
        let probe =
            HostImage::new(&mut other, vk::Format::R8G8B8A8_UNORM, [4, 4, 1, 1], Layout::GENERAL, &[51]);
        let buffers = [0.25, 0.5].map(|level| {
            let mut buffer = Buffer::mapped(
                &mut memory,
                16,
                vk::BufferUsageFlags::UNIFORM_BUFFER | vk::BufferUsageFlags::STORAGE_BUFFER,
            )
            .unwrap();
            buffer.bytes()[..16].copy_from_slice(bytemuck::bytes_of(&Vec4::new(
                level,
                3.0 * level,
                0.0,
                0.0,
            )));
            buffer
        });
        let (view, sampler) = (
            probe.image.view(&device, vk::Format::R8G8B8A8_UNORM).unwrap(),
            host::sampler(&device.raw, None).unwrap(),
        );
        let resources = buffers.each_ref().map(|buffer| {
            [
                Resource::Uniform(buffer.raw),
                Resource::StorageBuffer(buffer.raw),
                Resource::Sampled(view, Layout::GENERAL, sampler),
            ]
        });
        let stages = vk::PushConstantRange::default().stage_flags(vk::ShaderStageFlags::FRAGMENT).size(4);
        // SAFETY: the sets hold what the code declares, and all is destroyed only after the rig.
        unsafe {
            let sets = Sets::new(&device.raw, stages, &resources).unwrap();
            let dynamic = [sets.bindings[0].descriptor_type(vk::DescriptorType::UNIFORM_BUFFER_DYNAMIC)];
            let refused = Rig::configured(&device, options, |config| {
                config.with_shading_layout(sets.set_layout, &dynamic)
            });
            assert_refused(refused.map(drop), &["binding 0", "dynamic"]);

            let with_layout = |config: Config| config.with_shading_layout(sets.set_layout, &sets.bindings);
            let mut rig = Checked::around(Rig::configured(&device, options, with_layout).unwrap());
            let camera = flat_camera(&rig.screen.spec);
            for (from, to) in [
                ("binding = 2", "binding = 3"),
                ("readonly buffer Lamps { float lamps[]", "uniform Lamps { float lamps[2]"),
            ] {
                assert_refused(
                    rig.particles.load(&lit(&source.replace(from, to))),
                    &["binding", "shading layout"],
                );
            }
            rig.play(&lit(source));
            rig.camera = camera;
            assert_refused(rig.draw(0.1), &["with_descriptor_set"]);
            for (&set, level) in sets.sets.iter().zip([0.25, 0.5]) {
                rig.camera = camera.with_descriptor_set(set);
                rig.adjust(|settings| settings.technique = Technique::Full).unwrap();
                let pictures =
                    if setup == Setup::SwiftShader { vec![rig.shot(0.0)] } else { rig.every_way() };
                pictures.iter().for_each(|picture| {
                    assert_color(at(picture, 0.0, 0.0), [2.0 * level, 3.0 * level, 0.8], 0.01)
                });
            }
            drop(rig);
            sets.destroy(&device.raw);
            device.raw.destroy_sampler(sampler, None);
            device.raw.destroy_image_view(view, None);
            buffers.into_iter().for_each(|buffer| buffer.destroy(&mut memory));
        }
        probe.destroy(&mut other);
    }
}

#[test]
fn code_is_refused_what_its_function_cannot_have() {
    for (source, words) in [
        (
            "layout(set = 1, binding = 0) buffer B { float x; };\nvec4 shade(Pixel p) { return vec4(x); }",
            "read-only",
        ),
        (
            "layout(set = 1, binding = 0, r32f) uniform image2D i;\nvec4 shade(Pixel p) { return imageLoad(i, ivec2(0)); }",
            "read-only",
        ),
        (
            "layout(set = 2, binding = 0) uniform U { float x; };\nvec4 shade(Pixel p) { return vec4(x); }",
            "set = 1",
        ),
        (
            "layout(set = 1, binding = 0) uniform U { float x; };\nvoid birth(inout Particle p) { p.life = x; }",
            "only `shade` can",
        ),
        (
            "void update(inout Particle p, float seconds) { p.velocity = particle_normal; }",
            "only `shade` can",
        ),
        ("vec4 shade(Pixel p) { return particle_texture(textures.art, p.uv); }", "mine.glsl:1:"),
    ] {
        assert_refused(with_code(single(""), source).compile(), &[words]);
    }
    // Code that was written before these names were given out may have its own.
    with_code(single(""), "vec3 particle_normal = vec3(1.0);\nstruct Texture { int x; };\nvoid birth(inout Particle p) { p.velocity = particle_normal; }").compile().unwrap();
}

#[test]
fn includes_come_through_the_resolver_and_their_errors_name_their_own_files() {
    let read = |lights: &'static str| {
        let files = move |name: &str| {
            match name {
            "fx/fire.toml" => Ok(b"version = 1\nglsl.file = 'fire.glsl'\n[[kind]]".to_vec()),
            "fx/fire.glsl" => Ok(b"#if 0\n#include \"absent.glsl\"\n#endif\n # include \"../engine/all.glsl\"\nvec4 shade(Pixel p) { return light(); }".to_vec()),
            "engine/all.glsl" => Ok(b"#include <lights.glsl>".to_vec()),
            "engine/lights.glsl" => Ok(lights.into()),
            _ => Err(std::io::ErrorKind::NotFound.into()),
        }
        };
        Effect::from_resolver("fx/fire.toml", &files).unwrap()
    };
    read("vec4 light() { return vec4(1.0); }").compile().unwrap();
    assert_refused(read("\nvec4 light() { return sun; }").compile(), &["engine/lights.glsl:2:", "sun"]);
    assert_refused(read("\n\n#include \"lamps.glsl\"").compile(), &["engine/lights.glsl:3:", "lamps.glsl"]);
    assert_refused(read("#include \"lights.glsl\"\n#include \"lights.glsl\"").compile(), &["without end"]);
    assert_refused(read("vec4 lamp() { return vec4(1.0); }").compile(), &["fire.glsl:5:", "light"]);

    // A change to an included file alone makes the saved code out of date.
    let (folder, mut effect) = (tempfile::tempdir().unwrap(), single(""));
    let glsl = Glsl::new("mine.glsl", "#include \"parts/color.glsl\"\nvec4 shade(Pixel p) { return COLOR; }");
    effect.glsl = Some(glsl.with_include("parts/color.glsl", "#define COLOR vec4(1, 0, 0, 1)"));
    let [path, included] = ["a.toml", "parts/color.glsl"].map(|name| folder.path().join(name));
    effect.compile().and(effect.save(&path)).unwrap();
    std::fs::write(&included, "#define COLOR vec4(0, 1, 0, 1)").unwrap();
    assert_refused(effect.save(&path), &["color.glsl", "not overwritten"]);
    let edited = Effect::from_file(&path).unwrap();
    assert!(edited.files().iter().any(|file| file.ends_with("parts/color.glsl")));
    assert_color(at(&Setup::Compute.rig().still(&edited, 0.1), 0.0, 0.0), [0.0, 1.0, 0.0], 0.0);
}
