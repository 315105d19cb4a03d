//! Draw lists: how much memory they take, and how each form is drawn from them.

use ash::vk;
use ash_particles::effect::{Mesh, MeshVertex};
use ash_particles::glam::{Mat4, Vec3, vec3};
use ash_particles::{Camera, Effect, Technique};

use crate::support::*;

fn kind(name: &str, count: u32, look: &str) -> String {
    format!(
        "[[kind]]\nname = '{name}'\nlife = 10\nbirth = {{ bursts = [{{ count = {count} }}], speed = 1 }}\nlook = {{ {look} }}\n"
    )
}

/// The bytes that a view takes for an effect. Nothing is run, so the limits can be those of a desktop GPU.
fn drawing_bytes(setup: Setup, has_desktop_limits: bool, text: &str) -> u64 {
    let mut rig = spy::rig_that_runs_nothing(setup, has_desktop_limits);
    rig.adjust(|settings| (settings.technique, settings.splat) = (Technique::Full, false)).unwrap();
    rig.play(&effect(text));
    rig.draw(0.1).unwrap();
    rig.stats().unwrap().memory.drawing
}

#[test]
fn one_odd_particle_among_thousands_of_quads_takes_only_its_own_room() {
    let dust: String = kind("dust", 5000, "size = 0.02, blend = 'blended'");
    let odd_ones = [
        kind("glass", 1, "mesh = 'knot', blend = 'blended'"),
        kind("band", 2, "ribbon = { subdivisions = 8 }"),
        kind("bumpy", 1, "blend = 'blended', lit = 1, normal_map = 'ripples'"),
        kind("glint", 1, "blend = 'blended', sharp = true"),
    ];
    for (setup, has_desktop_limits) in [(Setup::Feedback, true), (Setup::Compute, false)] {
        let alone: u64 = drawing_bytes(setup, has_desktop_limits, &dust);
        // An entry has five rows, two keys and a word for the sort.
        assert!((5000 * 116..5000 * 150).contains(&alone), "{alone}");
        for odd in &odd_ones {
            let [apart, together] =
                [odd, &format!("{dust}{odd}")].map(|text| drawing_bytes(setup, has_desktop_limits, text));
            assert!(together < (alone + apart) * 5 / 4, "{together} against {alone} and {apart} for {odd}");
        }
    }
}

#[test]
fn a_list_is_capped_at_the_same_bytes_whatever_the_limits_of_the_device() {
    let crowds = [
        kind("dust", 2_000_000, "blend = 'blended'"),
        kind("glass", 50_000, "mesh = 'knot', blend = 'blended'"),
    ];
    for (setup, crowd) in PATHS.into_iter().zip(crowds) {
        let [usual, desktop] =
            [false, true].map(|has_desktop_limits| drawing_bytes(setup, has_desktop_limits, &crowd));
        assert!(
            usual == desktop && (60_000_000..210_000_000).contains(&usual),
            "{usual} and {desktop} for {crowd}"
        );
    }
}

/// A square of side 2 that faces +Z, cut into twice so many triangles.
fn grid(columns: u32, rows: u32) -> Mesh {
    let vertex = |index: u32| {
        let (x, y) =
            ((index % (columns + 1)) as f32 / columns as f32, (index / (columns + 1)) as f32 / rows as f32);
        MeshVertex::new(vec3(2.0 * x - 1.0, 2.0 * y - 1.0, 0.0))
    };
    let cell = |index: u32| {
        let first: u32 = index + index / columns;
        [[first, first + 1, first + columns + 2], [first, first + columns + 2, first + columns + 1]]
    };
    let vertices: Vec<MeshVertex> = (0..(columns + 1) * (rows + 1)).map(vertex).collect();
    Mesh::new(&vertices, &Vec::from_iter((0..columns * rows).flat_map(cell))).unwrap()
}

fn with_mesh(mesh: &Mesh, look: &str) -> Effect {
    let mut effect = single(&format!("look = {{ mesh = 'cube', {look} }}"));
    effect.kinds[0].look.meshes = vec![mesh.clone()];
    effect
}

#[test]
fn a_mesh_at_the_limit_of_triangles_is_drawn_whole_and_a_finer_one_is_refused() {
    let finest: Mesh = grid(512, 256);
    for setup in PATHS {
        let mut rig = setup.rig();
        for (blend, red) in [("opaque", 1.0), ("blended", 0.5), ("additive", 0.5)] {
            let picture =
                rig.still(&with_mesh(&finest, &format!("blend = '{blend}', color = [1, 0, 0, 0.5]")), 0.1);
            assert_near(total_light(&picture).x, 32.0 * 32.0 * red, 0.1);
        }
        assert_refused(
            rig.particles.load(&with_mesh(&grid(512, 257), "size = 1")),
            &["263168 triangles", "262144"],
        );
    }
}

#[test]
fn the_backs_of_instanced_meshes_are_culled_however_the_view_or_the_particle_is_mirrored() {
    let card: Mesh = grid(1, 1);
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        let (usual, mirror) = (rig.camera, Mat4::from_scale(vec3(-1.0, 1.0, 1.0)));
        let flipped = vk::Viewport::default().y(64.0).width(64.0).height(-64.0).max_depth(1.0);
        let cameras = [
            usual,
            usual.with_viewport(flipped),
            Camera::new(usual.view * mirror, usual.projection),
            Camera::new(usual.view, mirror * usual.projection).with_viewport(flipped),
        ];
        for (blend, mirror, degrees, two_sided, is_seen) in [
            ("opaque", 0, 0, false, true),
            ("opaque", 1, 0, false, true),
            ("opaque", 1, 180, false, false),
            ("additive", 0, 180, false, false),
            ("additive", 1, 180, true, true),
            ("additive", 0, 0, true, true),
        ] {
            let look = format!(
                "blend = '{blend}', facing = 'emitter', mirror = [{mirror}, 0], rotation = {degrees}, two_sided = {two_sided}"
            );
            let (id, _) = rig.play(&with_mesh(&card, &look));
            for (number, camera) in cameras.into_iter().enumerate() {
                rig.camera = camera;
                assert_eq!(
                    total_light(&rig.shot(0.01)).x,
                    32.0 * 32.0 * f32::from(is_seen),
                    "camera {number}: {look}"
                );
            }
            rig.particles.unload(id).unwrap();
        }
    }
}

#[test]
fn opaque_meshes_take_one_draw_for_each_mesh_however_many_effects_have_it() {
    for setup in PATHS {
        let mut rig = setup.rig();
        let mut draws_of_view = |meshes: &str| {
            rig.play(&effect(&kind("rock", 300, &format!("blend = 'opaque', size = 0.1, mesh = {meshes}"))));
            rig.step(0.1).unwrap();
            assert!(total_light(&rig.shot(0.0)).x > 1.0);
            rig.stats().unwrap().commands.draws
        };
        assert_eq!(["'cube'", "['cube', 'cone']", "'cone'", "'rock'"].map(&mut draws_of_view), [1, 2, 2, 3]);
    }
}

#[test]
fn a_frames_later_views_share_the_links_of_its_first() {
    let trails = effect(
        "[[kind]]\nname = 'head'\nlife = 9\nbirth = { bursts = [{ count = 9 }], speed = 1 }\nlook.size = 0\n\
         [[kind]]\nlife = 9\nbirth.parent = { kind = 'head', on = 'life', every = 0.02 }\n\
         look = { size = 0.2, ribbon = { width = [{ at = 0, value = 1 }, { at = 1, value = 0 }] } }",
    );
    for setup in PATHS {
        let mut rig = setup.rig();
        rig.play(&trails);
        rig.run(1.0, 10.0).unwrap();
        let half = |left: f32| vk::Viewport::default().x(left).width(32.0).height(64.0).max_depth(1.0);
        let turned = Camera::new(rig.camera.view * Mat4::from_rotation_y(1.0), rig.camera.projection);
        let cameras = [rig.camera.with_viewport(half(0.0)), turned.with_viewport(half(32.0))]
            .map(|camera| (camera, rig.particles.settings()));
        let [left, right, both] = [&cameras[..1], &cameras[1..], &cameras[..]].map(|cameras| {
            // SAFETY: `frame` gives a command buffer that is recording.
            rig.frame(0.0, |rig, cmd| unsafe { rig.record_views(cmd, cameras) }).unwrap();
            (rig.picture().unwrap(), rig.stats().unwrap().commands.dispatches)
        });
        assert!(total_light(&left.0).x > 10.0 && total_light(&right.0).x > 10.0);
        let sums =
            left.0.pixels.iter().zip(&right.0.pixels).map(|(left, right)| left.truncate() + right.truncate());
        assert!(
            sums.zip(&both.0.pixels).all(|(sum, found): (Vec3, _)| sum.abs_diff_eq(found.truncate(), 0.02))
        );
        // The second view only gathers the ribbons and finishes its lists.
        assert_eq!(left.1 + right.1 - both.1, 6);
    }
}

#[test]
fn ribbons_out_of_view_are_linked_only_where_a_later_view_sees_them() {
    let band = effect(
        "[[kind]]\nlife = 9\nbirth = { rate = 3000, velocity = [0, 1, 0] }\nlook = { size = 0.5, ribbon = {} }",
    );
    for setup in PATHS {
        let mut rig = setup.rig();
        let (id, _) = rig.play(&band);
        let half = |left: f32| vk::Viewport::default().x(left).width(32.0).height(64.0).max_depth(1.0);
        let away =
            Camera::new(rig.camera.view * Mat4::from_translation(Vec3::X * -99.0), rig.camera.projection);
        let cameras = [rig.camera.with_viewport(half(0.0)), away.with_viewport(half(32.0))]
            .map(|camera| (camera, rig.particles.settings()));
        rig.particles.spawn(id, Vec3::X * 99.0).unwrap();
        (0..6).for_each(|_| _ = rig.particles.spawn(id, Vec3::Y * 999.0).unwrap());
        rig.run(1.0, 10.0).unwrap();
        let mut frame = |views: usize| {
            // SAFETY: `frame` gives a command buffer that is recording.
            rig.frame(0.0, |rig, cmd| unsafe { rig.record_views(cmd, &cameras[..views]) }).unwrap();
            let stats = rig.stats().unwrap();
            (total_light(&rig.picture().unwrap()).x, stats.commands.dispatches, stats.memory.drawing)
        };
        let [alone, both, both_again] = [1, 2, 2].map(&mut frame);
        assert!(alone.0 > 1.0);
        [both, both_again].iter().for_each(|found| assert_near(found.0 / alone.0, 2.0, 0.02));
        // The second view links the pool again, in six dispatches. In the next frame the first view links all of it.
        assert_eq!(both.1 - both_again.1, 6);
        // A linked point takes 64 bytes, and the first view had no room for those of the seven other instances.
        assert!(both.2 - alone.2 > 7 * 3000 * 64, "{alone:?}, {both:?}");
    }
}
