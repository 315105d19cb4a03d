//! Particles that are meshes.

use ash_particles::effect::{Mesh, MeshVertex, Sprite};
use ash_particles::glam::{DVec3, Vec3, Vec4, dvec3, vec2, vec3};
use ash_particles::{DepthOrder, Effect, Light, PipelineCreation, Technique, Uses};

use crate::support::*;

const LIGHT: Vec3 = vec3(0.36, 0.48, 0.8);

/// The outward normal where a line of sight along −Z first meets a box, if it does. `None` too near an edge.
fn seen_face(point: DVec3, axes: [DVec3; 3], half_size: DVec3) -> Option<Option<DVec3>> {
    let hit = |point: DVec3| {
        let spans = [0, 1, 2].map(|axis| {
            let (from, pace) = (point.dot(axes[axis]), -axes[axis].z);
            let [a, b] = [-1.0, 1.0].map(|side| (side * half_size[axis] - from) / pace);
            (a.min(b), a.max(b), axes[axis] * -pace.signum())
        });
        let (enters, _, normal) = spans.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
        spans.iter().all(|span| span.1 > enters).then_some(normal)
    };
    let near = [DVec3::X, DVec3::Y, DVec3::NEG_X, DVec3::NEG_Y].map(|step| hit(point + step / 64.0));
    near.iter().all(|&other| other == hit(point)).then(|| hit(point))
}

#[test]
fn tumbling_boxes_are_turned_scaled_and_lit_as_the_reference_has_them() {
    let effect = effect(
        "[[kind]]\nlife = 9\nbirth = { bursts = [{ count = 4 }], shape = { type = 'line', to = [3, 0, 0] }, spacing = 'even', offset = [-1.5, 0, 0] }\n\
         look = { blend = 'opaque', mesh = 'cube', size = 0.8, scale = [1, 0.3, 0.6], facing = 'random', tumble = [100, 300], lit = 1 }",
    );
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        rig.adjust(|settings| settings.light = Light::new(LIGHT, Vec3::ONE, Vec3::splat(0.125))).unwrap();
        let (id, _) = rig.play(&effect);
        for step in [0.1, 0.7, 1.9] {
            let (picture, particles, mut compared) = (rig.shot(step), rig.snapshot(id).unwrap(), 0);
            for (x, y) in (0..64 * 64).map(|index| (index % 64, index / 64)) {
                let point = flat_point(&picture, x, y).extend(9.0).as_dvec3();
                let nearest = particles
                    .iter()
                    .min_by(|a, b| {
                        (f64::from(a.position.x) - point.x)
                            .abs()
                            .total_cmp(&(f64::from(b.position.x) - point.x).abs())
                    })
                    .unwrap();
                let turn = reference::random_rotation(nearest.id)
                    * reference::tumble(&effect.kinds[0].look, nearest.id, nearest.age.into());
                let Some(face) = seen_face(
                    point - nearest.position.as_dvec3(),
                    DVec3::AXES.map(|axis| turn * axis),
                    dvec3(0.4, 0.12, 0.24),
                ) else {
                    continue;
                };
                assert_near(
                    picture.at(x, y).x,
                    face.map_or(0.0, |normal| 0.125 + normal.as_vec3().dot(LIGHT).max(0.0)),
                    5e-3,
                );
                compared += u32::from(face.is_some());
            }
            assert!(compared > 150, "{compared}");
        }
    }
}

#[test]
fn normals_stay_true_under_an_uneven_scale_a_mirroring_and_any_facing() {
    for setup in PATHS {
        let mut rig = setup.rig();
        rig.adjust(|settings| settings.light = Light::new(LIGHT, Vec3::ONE, Vec3::ZERO)).unwrap();
        for (facing, mirror) in [("emitter", 1e-9), ("emitter", 1.0), ("upright", 1.0)] {
            let look = format!(
                "blend = 'opaque', mesh = 'sphere', scale = [3.6, 1.2, 1.2], lit = 1, facing = '{facing}', mirror = [{mirror}, 0]"
            );
            let picture = rig.still(&single(&format!("look = {{ {look} }}")), 0.1);
            for (x, y) in [(32, 32), (48, 30), (20, 28), (44, 36)] {
                let (point, radii) = (flat_point(&picture, x, y), vec3(1.8, 0.6, 0.6));
                let on_ball = point / radii.truncate();
                let normal = (on_ball.extend((1.0 - on_ball.length_squared()).sqrt()) / radii).normalize();
                assert_near(picture.at(x, y).x, normal.dot(LIGHT), 0.06);
            }
        }
    }
}

#[test]
fn every_built_in_mesh_is_closed_and_faces_outward() {
    let volumes = [
        ("cube", 1.0),
        ("sphere", 0.49),
        ("cone", 0.255),
        ("cylinder", 0.765),
        ("rock", 0.2),
        ("globe", 0.52),
    ];
    assert!(
        Mesh::built_in_names().eq(["cube", "sphere", "cone", "cylinder", "rock", "rocks", "knot", "globe"])
    );
    // These two are not convex.
    for mesh in ["rocks", "knot"].map(|name| Mesh::built_in(name).unwrap()) {
        let corners =
            mesh.triangles().iter().map(|triangle| triangle.map(|index| mesh.vertices()[index as usize]));
        let (mut gap, mut volume) = (Vec3::ZERO, 0.0);
        for [a, b, c] in corners {
            let area = (b.position - a.position).cross(c.position - a.position);
            assert!(area.dot(a.normal) >= 0.0);
            (gap, volume) = (gap + area, volume + area.dot(a.position) / 6.0);
        }
        assert!(gap.length() < 1e-4 && volume > 0.01, "{gap} {volume}");
        assert!(mesh.bounds().max.max(-mesh.bounds().min).max_element() <= 0.5 + 1e-6);
    }
    for (name, volume) in volumes {
        let mesh = Mesh::built_in(name).unwrap();
        let corners =
            || mesh.triangles().iter().map(|triangle| triangle.map(|index| mesh.vertices()[index as usize]));
        let areas =
            || corners().map(|[a, b, c]| (a, (b.position - a.position).cross(c.position - a.position)));
        assert!(areas().map(|(_, area)| area).sum::<Vec3>().length() < 1e-4, "{name} has a hole");
        assert!(areas().all(|(a, area)| area.dot(a.position) > 0.0 && area.dot(a.normal) >= 0.0), "{name}");
        assert_near(
            areas().map(|(a, area)| area.dot(a.position) / 6.0).sum(),
            volume,
            if name == "rock" { 0.06 } else { 0.01 },
        );
        assert!(mesh.bounds().max.max(-mesh.bounds().min).max_element() <= 0.5 + 1e-6, "{name}");
    }
    assert_refused(Mesh::built_in("cub"), &["did you mean \"cube\""]);
}

/// A square of side 2 that faces +Z: red on the left and white on the right, with the sprite twice across it.
fn card() -> Mesh {
    let vertex = |x: f32, y: f32| {
        MeshVertex::new(vec3(x, y, 0.0))
            .with_uv(vec2(x + 1.0, 0.5 - y / 2.0))
            .with_color(Vec4::ONE.with_y(0.5 + x / 2.0))
    };
    Mesh::new(
        &[vertex(-1.0, -1.0), vertex(1.0, -1.0), vertex(1.0, 1.0), vertex(-1.0, 1.0)],
        &[[0, 1, 2], [0, 2, 3]],
    )
    .unwrap()
}

#[test]
fn a_hosts_mesh_has_its_colours_its_texture_and_one_side_or_two() {
    let texel = |index: u32| [255, 255, if index % 64 < 32 && index / 64 < 32 { 255 } else { 0 }, 255];
    let sprite = Sprite::from_rgba8(64, 64, &(0..64 * 64).flat_map(texel).collect::<Vec<_>>()).unwrap();
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        let mut picture = |degrees: f32, two_sided| {
            let mut effect =
                single(&format!("look = {{ mesh = 'cube', rotation = {degrees}, two_sided = {two_sided} }}"));
            (effect.kinds[0].look.meshes, effect.kinds[0].look.sprites) =
                (vec![card()], vec![sprite.clone()]);
            rig.still(&effect, 0.1)
        };
        let (front, hidden, back) = (picture(360.0, true), picture(180.0, false), picture(180.0, true));
        for (x, y, blue) in [(-0.78, 0.5, 1.0), (-0.28, 0.5, 0.0), (0.22, 0.5, 1.0), (0.22, -0.5, 0.0)] {
            assert_color(at(&front, x, y), [1.0, 0.5 + x / 2.0, blue], 0.01);
            assert_color(at(&back, -x, y), [1.0, 0.5 + x / 2.0, blue], 0.01);
        }
        assert_eq!(total_light(&hidden), Vec3::ZERO);
    }
    assert_refused(Mesh::new(&[MeshVertex::new(Vec3::ZERO)], &[[0, 0, 3]]), &["vertex 3", "only 1"]);
    assert_refused(Mesh::new(&[MeshVertex::new(Vec3::NAN)], &[[0, 0, 0]]), &["vertex 0", "not finite"]);
    assert_refused(Mesh::new(&[], &[]), &["no triangles"]);
}

#[test]
fn blended_meshes_are_sorted_among_quads_and_opaque_ones_hide_them() {
    let kind = |name, z: f32, look| {
        format!(
            "[[kind]]\nname = '{name}'\nbirth = {{ bursts = [{{ count = 1 }}], offset = [0, 0, {z}] }}\nlook = {{ {look} }}\n"
        )
    };
    let effect = effect(
        &[
            kind("near", 3.0, "blend = 'blended', mesh = 'sphere', size = 2, color = [1, 0, 0, 0.5]"),
            kind("quad", 0.0, "blend = 'blended', size = 3, color = [0, 1, 0, 0.5]"),
            kind(
                "far",
                -3.0,
                "blend = 'blended', mesh = 'cube', size = 2, color = [0, 0, 1, 0.5], two_sided = true",
            ),
            kind(
                "solid",
                1.0,
                "blend = 'opaque', mesh = 'cube', size = 0.5, pivot = [0, -1, 0], color = [0, 0, 0, 1]",
            ),
        ]
        .concat(),
    );
    for setup in PATHS {
        let mut rig = setup.rig();
        rig.play(&effect);
        for technique in [Technique::Full, Technique::Nearest, Technique::Mixed] {
            rig.adjust(|settings| (settings.technique, settings.scale) = (technique, 2)).unwrap();
            let picture = rig.shot(0.1);
            // The cube's two sides cover three quarters.
            assert_color(at(&picture, 0.0, -0.4), [0.5, 0.25, 0.75 / 4.0], 2e-3);
            assert_color(at(&picture, 0.0, 0.5), [0.5, 0.0, 0.0], 2e-3);
        }
    }
}

#[test]
fn each_particle_takes_one_of_several_meshes_and_effects_bring_and_take_theirs() {
    let grid = |meshes: &[&str]| {
        let mut effect: Effect = effect(
            "[[kind]]\nlife = 9\nbirth = { bursts = [{ count = 400 }], shape = { type = 'box', size = [3, 3, 0] } }\nlook = { size = 0.5, color = [0.125, 0, 0, 1] }",
        );
        effect.kinds[0].look.meshes = meshes.iter().map(|name| Mesh::built_in(name).unwrap()).collect();
        effect
    };
    // From the side a cube covers 1, and a cone half of that.
    let area = |rig: &mut Checked| total_light(&rig.shot(0.1)).x / (400.0 * 0.125 * 8.0 * 8.0);
    for setup in PATHS {
        let mut rig = setup.rig();
        let (cones, _) = rig.play(&grid(&["cone"]));
        assert_near(area(&mut rig), 0.5, 0.01);
        let (mixed, _) = rig.play(&grid(&["cube", "cone"]));
        assert_near(area(&mut rig), 0.5 + 0.75, 0.04);
        rig.particles.unload(cones).unwrap();
        rig.particles.replace(mixed, &grid(&["cylinder"])).unwrap();
        assert_near(area(&mut rig), 1.0, 0.01);
    }
}

#[cfg(feature = "shaderc")]
#[test]
fn custom_glsl_turns_a_mesh_and_knows_how_it_faces() {
    let code = "void look(Particle p, inout Look look) { look.size.y *= 3.0; particle_turn = vec4(0.0, 0.0, 1.0, 1.0); }\n\
        vec4 shade(Pixel pixel) { return vec4(particle_facing, 1.0, 0.0, 1.0); }";
    let mut effect = single("look.mesh = 'cylinder'");
    effect.glsl = Some(ash_particles::effect::Glsl::new("own.glsl", code));
    for setup in PATHS {
        let picture = setup.rig().still(&effect, 0.1);
        assert_eq!(lit_size(&picture), [48, 16]);
        assert_color(picture.at(32, 26), [(1.0 - (5.5_f32 / 8.0).powi(2)).sqrt(), 1.0, 0.0], 0.03);
    }
}

#[test]
fn an_opaque_mesh_with_maps_is_drawn_where_it_cannot_write_depth() {
    let bumpy =
        single("look = { mesh = 'cube', size = 2, blend = 'opaque', lit = 1, normal_map = 'ripples' }");
    for (setup, depth) in
        PATHS.into_iter().flat_map(|setup| [(setup, float_screen(1, 1).depth), (setup, None)])
    {
        let screen = host::ScreenSpec { depth, ..float_screen(64, 64) };
        let uses = Uses::default()
            .with_techniques(&[Technique::Full])
            .with_debug_views(&[])
            .with_depth_order(DepthOrder::Standard);
        let options = host::RigOptions {
            uses,
            pipeline_creation: PipelineCreation::default(),
            ..setup.options(screen)
        };
        let mut rig = setup.rig_from(options);
        rig.camera = flat_camera(&screen);
        rig.play(&bumpy);
        let pictures = [rig.shot(0.1), rig.in_hosts_pass()];
        assert!(lit_size(&pictures[0]) == [32, 32] && pictures[0].psnr(&pictures[1]) > 60.0);
    }
}

#[test]
fn an_opaque_mesh_is_solid_just_where_its_opacity_is_at_least_a_half() {
    let faded = |vertex: &MeshVertex| vertex.with_color(Vec4::ONE.with_w(0.5 + vertex.position.x / 2.0));
    let fading = Mesh::new(&Vec::from_iter(card().vertices().iter().map(faded)), card().triangles()).unwrap();
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        // The card is 32 pixels square.
        for (mesh, opacity, columns) in
            [(card(), 0.45, 0.0), (card(), 0.5, 32.0), (fading.clone(), 1.0, 16.0)]
        {
            let mut effect = single(&format!("look = {{ blend = 'opaque', color = [1, 1, 1, {opacity}] }}"));
            effect.kinds[0].look.meshes = vec![mesh];
            assert_near(total_light(&rig.still(&effect, 0.1)).x, 32.0 * columns, 0.5);
        }
    }
}
