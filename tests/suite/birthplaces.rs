//! Births on meshes, in images, and at the places that the host gives and moves.

use ash::vk;
use ash_particles::effect::{Asset, Birthplaces, Mesh, MeshPart, MeshVertex, Sprite};
use ash_particles::glam::{Quat, Vec2, Vec3, Vec4, vec2, vec3};
use ash_particles::{Effect, Particle, Transform, UpAxis, VertexBuffer};
use host::{Buffer, RigOptions};

use crate::support::*;

/// A burst whose velocities are its outward directions.
fn burst(count: u32, keys: &str, assets: &[(&str, Asset)]) -> Effect {
    let text = format!(
        "[[kind]]\nlife = 9\nlook.size = 0.25\n[kind.birth]\nbursts = [{{ count = {count} }}]\nspeed = 1\n{keys}"
    );
    with_assets(&text, assets)
}

/// Each with the place of its birth.
fn born(rig: &mut Checked, effect: &Effect) -> Vec<Particle> {
    let (id, instance) = rig.play(effect);
    rig.step(1e-6).unwrap();
    let (particles, bounds) = (rig.snapshot(id).unwrap(), rig.particles.bounds(instance).unwrap().unwrap());
    assert!(particles.iter().all(|each| each.position.clamp(bounds.min, bounds.max) == each.position));
    rig.particles.remove(instance).unwrap();
    particles
}

/// Fails if the counts are further from their shares than chance puts them once in some 30,000 times.
#[track_caller]
fn assert_chi_squared(bins: impl Iterator<Item = usize>, shares: &[f32]) {
    let mut counts = vec![0.0; shares.len()];
    bins.for_each(|bin| counts[bin] += 1.0);
    let scale = counts.iter().sum::<f32>() / shares.iter().sum::<f32>();
    let sum: f32 = counts
        .iter()
        .zip(shares)
        .map(|(count, share)| (count - share * scale).powi(2) / (share * scale))
        .sum();
    // Wilson and Hilferty's approximation, at four standard deviations.
    let freedom = shares.len() as f32 - 1.0;
    let limit = freedom * (1.0 - 2.0 / (9.0 * freedom) + 4.0 * (2.0 / (9.0 * freedom)).sqrt()).powi(3);
    assert!(sum < limit, "χ² is {sum}, above {limit}: {counts:?}");
}

fn square(vertex: impl Fn(Vec2) -> MeshVertex) -> Mesh {
    Mesh::new(
        &[vec2(-1.0, -1.0), vec2(1.0, -1.0), vec2(1.0, 1.0), vec2(-1.0, 1.0)].map(vertex),
        &[[0, 1, 2], [0, 2, 3]],
    )
    .unwrap()
}

#[test]
fn births_are_even_by_area_by_volume_and_by_opacity() {
    // Strips of the unit square, each half as wide as the one before, so that triangles differ 2,048 times in area.
    let edges: Vec<f32> = (0..12).map(|halvings| 0.5_f32.powi(halvings)).chain([0.0]).collect();
    let vertices: Vec<_> =
        edges.iter().flat_map(|&x| [0.0, 1.0].map(|y| MeshVertex::new(vec3(x, y, 0.0)))).collect();
    let triangles: Vec<_> =
        (0..24).step_by(2).flat_map(|at| [[at, at + 1, at + 2], [at + 1, at + 3, at + 2]]).collect();
    let strips = [("strips", Asset::Mesh(Mesh::new(&vertices, &triangles).unwrap()))];
    let opacities = [255, 0, 51, 102, 17, 200];
    let picture = [(
        "picture",
        Asset::Sprite(Sprite::from_rgba8(3, 2, &opacities.map(|alpha| [9, 9, 9, alpha]).concat()).unwrap()),
    )];

    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        let on = born(&mut rig, &burst(60_000, "shape = { type = 'mesh', file = 'strips' }", &strips));
        assert!(on.len() == 60_000 && on.iter().all(|each| each.velocity.abs_diff_eq(Vec3::Z, 1e-4)));
        let widths: Vec<_> = edges.windows(2).map(|pair| pair[0] - pair[1]).collect();
        assert_chi_squared(
            on.iter().map(|each| edges[1..].iter().position(|&edge| each.position.x >= edge).unwrap()),
            &widths,
        );
        let cell = |share: f32, cells: usize| ((share * cells as f32) as usize).min(cells - 1);
        assert_chi_squared(
            on.iter().map(|each| cell(each.position.x, 8) * 8 + cell(each.position.y, 8)),
            &[1.0; 64],
        );

        let within = born(
            &mut rig,
            &burst(30_000, "shape = { type = 'mesh', file = 'cube', on = 'inside', scale = 2 }", &[]),
        );
        assert!(within.iter().all(|each| each.position.abs().max_element() < 1.0001));
        assert!(within.iter().all(|each| each.velocity.abs_diff_eq(each.position.normalize(), 0.01)));
        let block = |each: &Particle| {
            each.position.to_array().iter().fold(0, |index, at| 4 * index + cell(0.5 + at / 2.0, 4))
        };
        assert_chi_squared(within.iter().map(block), &[1.0; 64]);

        let pictured = born(
            &mut rig,
            &burst(30_000, "shape = { type = 'image', file = 'picture', width = 3 }", &picture),
        );
        let pixel =
            |each: &Particle| 3 * cell(0.5 - each.position.y / 2.0, 2) + cell(0.5 + each.position.x / 3.0, 3);
        assert!(pictured.iter().all(|each| pixel(each) != 1 && each.velocity == Vec3::Z));
        assert_chi_squared(
            pictured.iter().map(|each| pixel(each).max(1) - 1),
            &[255.0, 51.0, 102.0, 17.0, 200.0],
        );
        assert_chi_squared(pictured.iter().map(|each| cell((each.position.x + 1.5).fract(), 4)), &[1.0; 4]);
    }
}

#[test]
fn vertices_count_once_each_and_outward_is_the_normal() {
    for setup in PATHS {
        let mut rig = setup.rig();
        let corners = born(
            &mut rig,
            &burst(8, "shape = { type = 'mesh', file = 'cube', on = 'vertices' }\nspacing = 'even'", &[]),
        );
        let mut seen: Vec<_> = corners.iter().map(|each| each.position.is_negative_bitmask()).collect();
        seen.sort_unstable();
        assert_eq!(seen, [0, 1, 2, 3, 4, 5, 6, 7]);
        assert!(corners.iter().all(|each| each.velocity.abs_diff_eq(each.position / 0.75_f32.sqrt(), 1e-3)));

        let round = born(&mut rig, &burst(500, "shape = { type = 'mesh', file = 'sphere' }", &[]));
        assert!(round.iter().all(|each| each.velocity.abs_diff_eq(each.position.normalize(), 1e-3)));
        let knot =
            born(&mut rig, &burst(500, "shape = { type = 'mesh', file = 'knot', on = 'inside' }", &[]));
        assert_eq!(knot.len(), 500);
    }
}

#[test]
fn colour_comes_from_vertices_from_a_sprite_and_from_an_image() {
    let tinted = square(|at| {
        MeshVertex::new(at.extend(0.0) * 2.0)
            .with_uv(vec2(0.5, -0.5) * at + 0.5)
            .with_color(Vec4::new(1.0, 0.5, 0.25, 1.0))
    });
    let quarters =
        Sprite::from_rgba8(2, 2, &[[255, 0, 0, 255], [0, 255, 0, 255], [0, 0, 255, 255], [255; 4]].concat())
            .unwrap();
    let assets = [("square", Asset::Mesh(tinted)), ("quarters", Asset::Sprite(quarters))];
    for setup in PATHS {
        let mut rig = setup.rig();
        for (shape, colors) in [
            ("type = 'mesh', file = 'square'", [[1.0, 0.5, 0.25]; 4]),
            ("type = 'mesh', file = 'square', colored = false", [[1.0; 3]; 4]),
            (
                "type = 'mesh', file = 'square', sprite = 'quarters'",
                [[1.0, 0.0, 0.0], [0.0, 0.5, 0.0], [0.0, 0.0, 0.25], [1.0, 0.5, 0.25]],
            ),
            (
                "type = 'image', file = 'quarters', width = 4",
                [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0], [1.0; 3]],
            ),
        ] {
            let mut effect = burst(4000, &format!("shape = {{ {shape} }}"), &assets);
            effect.kinds[0].look.blend = ash_particles::effect::Blend::Blended;
            rig.play(&effect);
            let picture = rig.shot(0.01);
            for ([x, y], color) in
                [[-1.0, 1.0], [1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]].into_iter().zip(colors)
            {
                assert_color(at(&picture, x, y), color, 0.01);
            }
            let instance = rig.particles.instances().next().unwrap();
            rig.particles.remove(instance).unwrap();
        }
    }
}

#[test]
fn each_instance_has_the_hosts_own_points_whichever_way_is_up() {
    for (setup, up) in
        PATHS.into_iter().zip([UpAxis::Z, UpAxis::Y]).chain(PATHS.into_iter().zip([UpAxis::Y, UpAxis::Z]))
    {
        let mut rig = setup.rig_from(RigOptions { up, ..setup.options(float_screen(8, 8)) });
        let id = rig.particles.load(&burst(3, "shape.type = 'host'\nspacing = 'even'", &[])).unwrap();
        let turn = Transform::at(Vec3::X).with_rotation(Quat::from_rotation_y(1.0)).with_scale(2.0);
        // Enough, and large enough, for the buffer that holds them to grow and to reuse its gaps.
        for lap in 1..12 {
            let point = |index| MeshVertex::new(vec3(lap as f32, index as f32, 5.0)).with_normal(Vec3::NEG_Y);
            let places = Birthplaces::points(&(0..3 + lap % 4 * 300).map(point).collect::<Vec<_>>()).unwrap();
            let [given, without] = [(); 2].map(|()| rig.particles.spawn(id, turn).unwrap());
            rig.particles.set_birthplaces(given, Some(&places)).unwrap();
            rig.step(1e-6).unwrap();
            let (found, others): (Vec<_>, Vec<_>) =
                rig.snapshot(id).unwrap().into_iter().partition(|each| each.instance == given);
            let bounds = rig.particles.bounds(given).unwrap().unwrap();
            for place in (0..3).map(|index| Vec3::X + turn.rotation * point(index).position * 2.0) {
                assert!(
                    found.iter().any(|each| each.position.abs_diff_eq(place, 1e-3)),
                    "{place}: {found:?}"
                );
                assert_eq!(place.clamp(bounds.min, bounds.max), place);
            }
            assert!(found.iter().all(|each| each.velocity.abs_diff_eq(Vec3::NEG_Y * 2.0, 1e-3)));
            assert!(others.len() == 3 && others.iter().all(|each| each.position.abs_diff_eq(Vec3::X, 1e-3)));
            rig.particles.remove(given).and(rig.particles.remove(without)).unwrap();
        }
    }
}

#[test]
fn births_follow_a_mesh_that_the_host_animates_with_its_velocity() {
    const STRIDE: usize = 5;
    let mesh = square(|at| MeshVertex::new(at.extend(0.0)));
    let places = Birthplaces::mesh(&mesh, MeshPart::Surface, None).unwrap();
    // It lies flat, 1 lower than at rest, and its points rise at 3 + x.
    let pose = |time: f32, rest: Vec3| vec3(rest.x, (3.0 + rest.x) * time - 1.0, -rest.y);
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        let (id, instance) = rig.play(&effect(
            "[[kind]]\nlife = 9\nbirth = { rate = 800, shape.type = 'host', inherit_velocity = 0.5 }",
        ));
        let usage = vk::BufferUsageFlags::TRANSFER_SRC | vk::BufferUsageFlags::TRANSFER_DST;
        let buffer = Buffer::mapped(&mut rig.memory, 8 + 4 * 4 * STRIDE as u64, usage).unwrap();
        let vertices = VertexBuffer::new(buffer.raw, 8, 4 * STRIDE as u32);
        // SAFETY: the buffer holds four vertices, and is destroyed once the device is idle.
        let set = |rig: &mut Checked, vertices| unsafe { rig.particles.set_vertices(instance, vertices) };
        assert_refused(set(&mut rig, vertices), &["set_birthplaces"]);
        rig.particles.set_birthplaces(instance, Some(&places)).unwrap();
        assert_refused(set(&mut rig, VertexBuffer::new(buffer.raw, 0, 14)), &["stride is 14"]);

        for frame in 0..=5 {
            let row = |vertex: &MeshVertex| {
                [&pose(frame as f32 / 10.0, vertex.position).to_array()[..], &[f32::NAN; STRIDE - 3]].concat()
            };
            let numbers: Vec<f32> = mesh.vertices().iter().flat_map(row).collect();
            set(&mut rig, vertices).unwrap();
            let (cmd, rig) = (rig.queue.begin().unwrap(), &mut *rig);
            // SAFETY: the command buffer is recording. With no barrier here, validation checks the library's own.
            unsafe {
                rig.device.raw.cmd_update_buffer(cmd, buffer.raw, 8, bytemuck::cast_slice(&numbers));
                rig.particles.simulate(cmd, if frame == 0 { 0.0 } else { 0.1 }, &mut rig.memory).unwrap();
            }
            rig.queue.submit(&[], &[]).unwrap();
        }
        let particles = rig.snapshot(id).unwrap();
        assert_eq!((particles.len(), rig.particles.bounds(instance).unwrap()), (400, None));
        for Particle { position, velocity, age, .. } in particles {
            assert!(
                velocity.abs_diff_eq(Vec3::Y * (3.0 + position.x) / 2.0, 1e-3),
                "{velocity} at {position}"
            );
            let birth = position - velocity * age;
            assert!(
                birth.abs_diff_eq(pose(0.5 - age, vec3(birth.x, -birth.z, 0.0)), 1e-3),
                "{birth} at {age}"
            );
        }
        // Left alone, it stands still in its last pose.
        rig.step(0.1).unwrap();
        let newest: Vec<_> = rig.snapshot(id).unwrap().into_iter().filter(|each| each.age < 0.1).collect();
        assert_eq!(newest.len(), 80);
        assert!(newest.iter().all(|each| each.velocity == Vec3::ZERO
            && (each.position.y - 0.5 - each.position.x / 2.0).abs() < 1e-3));

        let inside = Birthplaces::mesh(&Mesh::built_in("cube").unwrap(), MeshPart::Inside, None).unwrap();
        rig.particles.set_birthplaces(instance, Some(&inside)).unwrap();
        assert_refused(set(&mut rig, vertices), &["can be moved"]);
        rig.device.wait_idle();
        // SAFETY: the device is idle.
        unsafe { buffer.destroy(&mut rig.memory) };
    }
}

#[test]
fn shapes_that_have_no_places_are_refused_by_name() {
    let sheet = square(|at| MeshVertex::new(at.extend(0.0)));
    let line = square(|at| MeshVertex::new(Vec3::X * at.x));
    let assets = [
        ("sheet", Asset::Mesh(sheet)),
        ("line", Asset::Mesh(line)),
        ("clear", Asset::Sprite(Sprite::from_rgba8(1, 1, &[0; 4]).unwrap())),
    ];
    let mut rig = Setup::Compute.rig();
    for (shape, words) in [
        ("type = 'mesh', file = 'sheet', on = 'inside'", ["sheet", "no inside"]),
        ("type = 'mesh', file = 'line'", ["line", "no area"]),
        ("type = 'image', file = 'clear'", ["clear", "clear all over"]),
        ("type = 'mesh', file = 'clear'", ["birth.shape.file", "is not a mesh"]),
        ("type = 'mesh', file = 'cueb'", ["cueb", "\"cube\""]),
        ("type = 'mesh', file = 'a.glb'", ["a.glb", "`assets`"]),
    ] {
        assert_refused(rig.particles.load(&burst(1, &format!("shape = {{ {shape} }}"), &assets)), &words);
    }
    assert_refused(
        burst(1, "shape = { type = 'mesh', file = 'sheet' }", &assets).to_toml(),
        &["sheet", "from memory"],
    );
    assert_refused(Birthplaces::points(&[]), &["no points"]);
    assert_refused(Birthplaces::points(&[MeshVertex::new(Vec3::NAN)]), &["not finite"]);
}
