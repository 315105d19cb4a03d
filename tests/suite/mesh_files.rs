//! Reading glTF, GLB and OBJ files.
#![cfg(feature = "meshes")]

use std::fs;

use ash_particles::effect::Mesh;
use ash_particles::glam::{Mat4, Vec3, Vec4, vec2, vec3};
use ash_particles::{Effect, Error};
use serde_json::{Value, json};

use crate::support::*;

/// Four vertices of a square, 20 bytes apart with a colour after each; six indices; and a sparse change of the last.
fn buffer() -> Vec<u8> {
    let vertex = |[x, y]: [f32; 2]| [bytemuck::bytes_of(&[x, y, 0.0]), &[255, 0, 51, 255], &[0; 4]].concat();
    let vertices = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]].map(vertex).concat();
    [&vertices, &[0, 1, 2, 2, 1, 3, 3, 0][..], bytemuck::bytes_of(&[2.0_f32, 2.0, 0.0])].concat()
}

fn document() -> Value {
    json!({
        "asset": { "version": "2.0" },
        "scene": 0,
        "scenes": [{ "nodes": [0] }],
        "nodes": [{ "translation": [0, 0, 5], "children": [1] }, { "mesh": 0, "scale": [2, 2, 2] }],
        "meshes": [{ "primitives": [{ "attributes": { "POSITION": 0, "COLOR_0": 1 }, "indices": 2 }] }],
        "accessors": [
            { "bufferView": 0, "componentType": 5126, "count": 4, "type": "VEC3" },
            { "bufferView": 0, "byteOffset": 12, "componentType": 5121, "normalized": true, "count": 4, "type": "VEC4" },
            { "bufferView": 1, "componentType": 5121, "count": 6, "type": "SCALAR" },
        ],
        "bufferViews": [{ "buffer": 0, "byteLength": 80, "byteStride": 20 }, { "buffer": 0, "byteOffset": 80, "byteLength": 20 }],
        "buffers": [{ "byteLength": 100 }],
    })
}

fn glb(document: &Value) -> Vec<u8> {
    let chunk = |name: &[u8], bytes: &[u8]| [&(bytes.len() as u32).to_le_bytes(), name, bytes].concat();
    [
        &b"glTF\x02\0\0\0\0\0\0\0"[..],
        &chunk(b"JSON", document.to_string().as_bytes()),
        &chunk(b"BIN\0", &buffer()),
    ]
    .concat()
}

fn changed(change: impl FnOnce(&mut Value)) -> ash_particles::Result<Mesh> {
    let mut document = document();
    change(&mut document);
    Mesh::from_bytes(&glb(&document))
}

/// The sum of its triangles' areas, along their fronts.
fn area(mesh: &Mesh) -> Vec3 {
    let corners = mesh
        .triangles()
        .iter()
        .map(|triangle| triangle.map(|index| mesh.vertices()[index as usize].position));
    corners.map(|[a, b, c]| (b - a).cross(c - a) / 2.0).sum()
}

#[test]
fn gltf_is_read_with_its_strides_transforms_modes_and_sparse_values() {
    let mesh = changed(|_| {}).unwrap();
    assert_eq!(
        (mesh.bounds().min, mesh.bounds().max, area(&mesh)),
        (Vec3::Z * 5.0, vec3(2.0, 2.0, 5.0), Vec3::Z * 4.0)
    );
    assert_eq!(mesh.vertices()[3].color, Vec4::new(1.0, 0.0, 0.2, 1.0));

    let primitive = |json: Value| changed(|document| document["meshes"][0]["primitives"][0] = json).unwrap();
    assert_eq!(area(&primitive(json!({ "attributes": { "POSITION": 0 }, "mode": 5 }))), Vec3::Z * 4.0);
    assert_eq!(
        primitive(json!({ "attributes": { "POSITION": 0 }, "mode": 6 })).triangles(),
        [[0, 1, 2], [0, 2, 3]]
    );
    // A mirroring across X keeps the front toward +Z.
    assert_eq!(
        area(&changed(|document| document["nodes"][1]["scale"] = json!([-1, 1, 1])).unwrap()),
        Vec3::Z
    );
    assert_eq!(
        changed(|document| document["nodes"][1]["skin"] = json!(0)).unwrap().bounds().max,
        vec3(1.0, 1.0, 0.0)
    );
    let sparse = json!({ "count": 1, "indices": { "bufferView": 1, "byteOffset": 6, "componentType": 5121 }, "values": { "bufferView": 1, "byteOffset": 8 } });
    assert_eq!(
        changed(|document| document["accessors"][0]["sparse"] = sparse).unwrap().bounds().max,
        vec3(4.0, 4.0, 5.0)
    );
}

/// Adds an accessor with a buffer of its own, and returns its index.
fn add_accessor(document: &mut Value, sort: &str, count: usize, numbers: &[f32]) -> usize {
    let mut push = |list: &str, entry: Value| {
        let list = document[list].as_array_mut().unwrap();
        list.push(entry);
        list.len() - 1
    };
    let bytes: &[u8] = bytemuck::cast_slice(numbers);
    // Base 64, in which each three bytes are four letters.
    let letters = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    let encoded = bytes.chunks(3).flat_map(|three| {
        let bits = (0..3).fold(0, |bits, at| bits << 8 | usize::from(*three.get(at).unwrap_or(&0)));
        [18, 12, 6, 0].map(|shift| char::from(letters[bits >> shift & 63]))
    });
    let uri = format!("data:;base64,{}", String::from_iter(encoded));
    let buffer = push("buffers", json!({ "byteLength": bytes.len(), "uri": uri }));
    let view = push("bufferViews", json!({ "buffer": buffer, "byteLength": bytes.len() }));
    push("accessors", json!({ "bufferView": view, "componentType": 5126, "count": count, "type": sort }))
}

fn positions(mesh: &Mesh) -> Vec<Vec3> {
    mesh.vertices().iter().map(|vertex| vertex.position).collect()
}

#[test]
fn a_skinned_mesh_takes_the_pose_of_its_joints() {
    let mesh = changed(|document| {
        // The second joint is the child of the first, and neither is in the scene.
        let nodes = document["nodes"].as_array_mut().unwrap();
        nodes.extend([
            json!({ "scale": [0.5, 0.5, 0.5], "children": [3] }),
            json!({ "translation": [0, 10, 0] }),
        ]);
        document["nodes"][1]["skin"] = json!(0);
        let inverses =
            [Mat4::IDENTITY, Mat4::from_translation(Vec3::Y * -2.0)].map(|matrix| matrix.to_cols_array());
        let inverses = add_accessor(document, "MAT4", 2, inverses.as_flattened());
        document["skins"] = json!([{ "joints": [2, 3], "inverseBindMatrices": inverses }]);
        let joints = add_accessor(document, "VEC4", 4, &[0.0, 1.0, 0.0, 0.0].repeat(4));
        let weights = [0.0, 0.0, 1.0, 0.25].map(|second| [1.0 - second, second, 0.0, 0.0]);
        let weights = add_accessor(document, "VEC4", 4, weights.as_flattened());
        document["meshes"][0]["primitives"][0]["attributes"] =
            json!({ "POSITION": 0, "JOINTS_0": joints, "WEIGHTS_0": weights });
    });
    // All are halved, and the second joint adds (10 − 2) / 2 to the height.
    assert_eq!(positions(&mesh.unwrap()), [Vec3::ZERO, Vec3::X * 0.5, Vec3::Y * 4.5, vec3(0.5, 1.5, 0.0)]);
}

#[test]
fn morph_targets_count_by_the_nodes_weights_or_else_by_the_meshes() {
    for (node_weights, height) in [(Value::Null, 5.0 + 2.0 * 0.5), (json!([2]), 5.0 + 2.0 * 2.0)] {
        let mesh = changed(|document| {
            let lift = add_accessor(document, "VEC3", 4, &[0.0, 0.0, 1.0].repeat(4));
            document["meshes"][0]["primitives"][0]["targets"] = json!([{ "POSITION": lift }]);
            (document["meshes"][0]["weights"], document["nodes"][1]["weights"]) =
                (json!([0.5]), node_weights);
        });
        assert_eq!(mesh.unwrap().bounds().min.z, height);
    }
}

#[test]
fn texture_coordinates_are_those_that_the_material_would_use() {
    let mesh = changed(|document| {
        let unused = add_accessor(document, "VEC2", 4, &[0.0; 8]);
        let corners = add_accessor(document, "VEC2", 4, &[0.0, 0.0, 1.0, 0.0, 0.0, 1.0, 1.0, 1.0]);
        let primitive = &mut document["meshes"][0]["primitives"][0];
        primitive["attributes"] = json!({ "POSITION": 0, "TEXCOORD_0": unused, "TEXCOORD_1": corners });
        primitive["material"] = json!(0);
        // The extension's specification says that this shows the lower left quarter of the picture, turned.
        let transform =
            json!({ "offset": [0, 1], "rotation": std::f32::consts::FRAC_PI_2, "scale": [0.5, 0.5] });
        let texture =
            json!({ "index": 0, "texCoord": 1, "extensions": { "KHR_texture_transform": transform } });
        document["materials"] = json!([{ "pbrMetallicRoughness": { "baseColorTexture": texture } }]);
        document["extensionsRequired"] =
            json!(["KHR_mesh_quantization", "KHR_texture_transform", "KHR_materials_unlit"]);
    });
    let mesh = mesh.unwrap();
    for (index, expected) in [[0.0, 1.0], [0.0, 0.5], [0.5, 1.0], [0.5, 0.5]].into_iter().enumerate() {
        assert!(mesh.vertices()[index].uv.abs_diff_eq(expected.into(), 1e-6), "{:?}", mesh.vertices());
    }
}

#[test]
fn an_empty_scene_is_no_fault_but_an_extension_that_changes_the_shape_is_named() {
    let with_empty =
        changed(|document| document["scenes"] = json!([{ "nodes": [0] }, { "name": "Scene.001" }]));
    assert_eq!(with_empty.unwrap(), changed(|_| {}).unwrap());
    assert_refused(
        changed(|document| document["extensionsRequired"] = json!(["A_b", "C_d"])),
        &["A_b and C_d"],
    );
    assert_refused(
        changed(|document| document["nodes"][1]["extensions"] = json!({ "EXT_mesh_gpu_instancing": {} })),
        &["EXT_mesh_gpu_instancing"],
    );
}

#[test]
fn only_the_vertices_in_use_are_kept() {
    let crowd = changed(|document| {
        document["accessors"][0] = json!({ "componentType": 5126, "count": 6_000_000, "type": "VEC3" });
        document["meshes"][0]["primitives"] =
            vec![json!({ "attributes": { "POSITION": 0 }, "indices": 2 }); 100].into();
    });
    assert_eq!(crowd.map(|mesh| (mesh.vertices().len(), mesh.triangles().len())).unwrap(), (400, 200));
    let second_triangle = changed(|document| {
        document["accessors"][2] =
            json!({ "bufferView": 1, "byteOffset": 3, "componentType": 5121, "count": 3, "type": "SCALAR" })
    });
    let mesh = second_triangle.unwrap();
    assert_eq!(positions(&mesh), [vec3(2.0, 0.0, 5.0), vec3(0.0, 2.0, 5.0), vec3(2.0, 2.0, 5.0)]);
    assert_eq!(mesh.triangles(), [[1, 0, 2]]);
}

#[test]
fn obj_is_read_as_other_programs_write_it_and_its_errors_have_their_line() {
    let square = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n";
    let read = |rest: &str| Mesh::from_bytes(format!("{square}{rest}").as_bytes());
    for rest in [
        "usemtl \nf 1 2 3 4",
        "f 1 2 \\\n3 \\ \n4",
        "f 1 2 3 4 # a square",
        "# from C:\\art\\\nf 1 2 3 4 \\",
        "vt 0.5\n  g\nf 1/1 2/1 3/1 4/1",
    ] {
        assert_eq!(area(&read(rest).unwrap()), Vec3::Z, "{rest}");
    }
    for (rest, line, words) in [
        ("f 1 \\\n2 3\n\nv 1 x 0\nf 1 2 3", 8, "damaged"),
        ("s off\nf 1 2 5\nf 1 2 3", 6, "no vertex 5"),
        ("f 1 2 -5\nv 0 0 1", 5, "no vertex -5"),
        ("vn 0 0 1\nf 1//1 2//2 3//1\nf 1 2 3", 6, "no normal 2"),
        ("f 1 2 3\ncstype bspline\nsurf 0 1 0 1 1 2 3 4", 7, "free-form"),
    ] {
        let Err(Error::Effect { line: found, message, .. }) = read(rest) else { panic!("{rest} was read") };
        assert!(found == Some(line) && message.contains(words), "{rest}: {found:?} {message}");
    }
}

#[test]
fn an_effect_finds_its_meshes_and_their_buffers_on_disk_and_through_a_resolver() {
    let folder = tempfile::tempdir().unwrap();
    let mut apart = document();
    apart["buffers"][0]["uri"] = json!("my%20data.bin");
    let text = "version = 1\n[[kind]]\nlook.mesh = 'art/a b.gltf'\n";
    fs::create_dir(folder.path().join("art")).unwrap();
    for (name, bytes) in [
        ("e.toml", text.into()),
        ("art/a b.gltf", format!("\u{feff}{apart}").into_bytes()),
        ("art/my data.bin", buffer()),
    ] {
        fs::write(folder.path().join(name), bytes).unwrap();
    }
    let effect = Effect::from_file(folder.path().join("e.toml")).unwrap();
    assert_eq!(effect.kinds[0].look.meshes, [changed(|_| {}).unwrap()]);
    assert_eq!(
        Effect::from_resolver("e.toml", &|name: &str| fs::read(folder.path().join(name))).unwrap(),
        effect
    );
    assert!(effect.files()[0].ends_with("art/a b.gltf"));
    effect.save(folder.path().join("art/moved.toml")).unwrap();
    assert!(
        fs::read_to_string(folder.path().join("art/moved.toml")).unwrap().contains("mesh = \"a b.gltf\"")
    );

    fs::remove_file(folder.path().join("art/my data.bin")).unwrap();
    assert_refused(Effect::from_file(folder.path().join("e.toml")), &["e.toml:3:", "my data.bin"]);
    assert_refused(Mesh::from_bytes(apart.to_string().as_bytes()), &["needs the file \"my data.bin\""]);
    // Three vertices at the origin.
    let inline = json!({ "asset": { "version": "2.0" }, "meshes": [{ "primitives": [{ "attributes": { "POSITION": 0 } }] }],
        "accessors": [{ "bufferView": 0, "componentType": 5120, "count": 3, "type": "VEC3" }], "bufferViews": [{ "buffer": 0, "byteLength": 9 }],
        "buffers": [{ "byteLength": 10, "uri": "data:application/octet-stream;base64,AAAAAQAAAAIAAA==" }] });
    assert_eq!(area(&Mesh::from_bytes(inline.to_string().as_bytes()).unwrap()), Vec3::Z);
}

#[test]
fn obj_is_read_with_concave_faces_colours_and_any_line_end() {
    // An L, which a fan from its first corner would overshoot; then a triangle by negative indices, lines and points.
    let text = "mtllib none.mtl\nv 2 1 0 1 1 1\nv 1 1 0 1 1 1\nv 1 2 0 1 1 1\nv 0 2 0 1 1 1\nv 0 0 0 1 0.5 0\nv 2 0 0 1 1 1\nvt 0.25 0.25\nvn 0 0 1\n\
        f 1 2 3 4 5 6\no other\nf -2/1/1 -1/1/1 -3/1/1\nl 1 2\nl 1 2 3 4\np 1 2 3";
    for line_end in ["\n", "\r\n", "\r"] {
        let mesh = Mesh::from_bytes(text.replace('\n', line_end).as_bytes()).unwrap();
        assert_eq!((mesh.triangles().len(), area(&mesh)), (5, Vec3::Z * 5.0));
        let corners = |triangle: &[u32; 3]| triangle.map(|index| mesh.vertices()[index as usize]);
        assert!(
            mesh.triangles()
                .iter()
                .map(corners)
                .all(|[a, b, c]| (b.position - a.position).cross(c.position - a.position).z > 0.0)
        );
        let first = corners(&mesh.triangles()[4])[0];
        assert_eq!((first.normal, first.uv), (Vec3::Z, vec2(0.25, 0.75)));
        assert_color(first.color, [1.0, 0.214, 0.0], 1e-3);
    }
}

#[test]
fn what_cannot_be_read_is_refused_with_the_cause() {
    let set =
        |pointer: &str, value: Value| changed(|document| *document.pointer_mut(pointer).unwrap() = value);
    assert_refused(set("/asset/version", json!("1.0")), &["glTF 1.0"]);
    assert_refused(Mesh::from_bytes(br#"{ "meshes": { "a": {} } }"#), &["glTF 1.0"]);
    assert_refused(
        changed(|document| document["extensionsRequired"] = json!(["KHR_draco_mesh_compression"])),
        &["Draco"],
    );
    assert_refused(
        changed(|document| document["meshes"][0]["primitives"][0]["mode"] = json!(0)),
        &["only points"],
    );
    assert_refused(Mesh::from_bytes(b"v 0 0 0\nv 1 0 0\n"), &["only points"]);
    assert_refused(Mesh::from_bytes(b"solid cube\n"), &["neither glTF nor OBJ"]);
    assert_refused(Mesh::from_bytes(b"v 0 0 0\nf 1 2 3\n"), &["damaged"]);
    assert_refused(set("/nodes/0/children", json!([0])), &["two parents"]);
    assert_refused(set("/accessors/2/count", json!(60)), &["past the end"]);
    assert_refused(set("/accessors/0/count", json!(4_000_000_000_u32)), &["4000000000 vertices", "limit"]);
    assert_refused(set("/meshes/0/primitives/0/attributes/POSITION", json!(9)), &["no accessor 9"]);

    let mut effect = single("");
    let vertices = Mesh::built_in("cube").unwrap().vertices().to_vec();
    effect.kinds[0].look.meshes = vec![Mesh::new(&vertices, &vec![[0, 1, 2]; 262_145]).unwrap()];
    assert_refused(effect.validate(), &["`look.mesh` has 262145 triangles", "262144"]);
}

#[test]
fn a_damaged_mesh_file_never_panics() {
    let (mut random, mut read) = (Random(3), 0);
    let obj = b"v 0 0 0\nv 1 0 0\nv 1 1 0 1 1 1\nv 0 1 0\nvt 0 1\nvn 0 0 1\nf 1/1/1 2/1/1 3/1/1 4/1/1\nf -1 -2 -3\n".to_vec();
    for whole in [glb(&document()), obj] {
        for _ in 0..3000 {
            let mut bytes = whole.clone();
            for _ in 0..=random.below(3) {
                let place = random.below(bytes.len());
                bytes[place] = if bytes[place].is_ascii_digit() {
                    random.pick(b"0123456789-")
                } else {
                    random.below(256) as u8
                };
            }
            read += u32::from(Mesh::from_bytes(&bytes).is_ok());
        }
    }
    assert!((100..5000).contains(&read), "{read}");
}

/// These files are as their keys were first released. They are never edited.
#[test]
fn the_file_with_an_artists_keys_still_opens_whole_and_runs() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/artist_keys/artist_keys.toml");
    let (effect, folder) = (Effect::from_file(path).unwrap(), tempfile::tempdir().unwrap());
    assert_eq!(
        effect.kinds[0].look.meshes.iter().map(|mesh| mesh.triangles().len()).collect::<Vec<_>>(),
        [4, 48]
    );
    assert_eq!(effect.warnings(), []);
    effect.save(folder.path().join("copy.toml")).unwrap();
    assert_eq!(Effect::from_file(folder.path().join("copy.toml")).unwrap(), effect);
    let [feedback, compute] = PATHS.map(|setup| {
        let mut rig = setup.rig();
        rig.background = [0.25, 0.25, 0.25, 1.0];
        let (id, _) = rig.play(&effect);
        rig.run(1.0, 20.0).unwrap();
        let particles = rig.snapshot(id).unwrap();
        assert!((0..4).all(|kind| particles.iter().any(|particle| particle.kind == kind)));
        rig.shot(0.0)
    });
    assert!(feedback.psnr(&compute) > 45.0, "{} dB", feedback.psnr(&compute));
}

#[test]
fn a_file_with_no_scene_keeps_its_nodes_transforms_and_morph_targets_move_texture_coordinates() {
    let sceneless =
        changed(|document| document.as_object_mut().unwrap().retain(|key, _| !key.starts_with("scene")));
    assert_eq!(sceneless.unwrap(), changed(|_| {}).unwrap());

    let morphed = changed(|document| {
        let [uvs, shifts] = [0.25, 1.0].map(|value| add_accessor(document, "VEC2", 4, &[value; 8]));
        let mesh = &mut document["meshes"][0];
        mesh["weights"] = json!([0.5]);
        mesh["primitives"][0]["attributes"]["TEXCOORD_0"] = uvs.into();
        mesh["primitives"][0]["targets"] = json!([{ "TEXCOORD_0": shifts }]);
    });
    assert_eq!(morphed.unwrap().vertices()[0].uv, vec2(0.75, 0.75));
}

#[test]
fn an_obj_files_materials_move_its_texture_coordinates_and_are_among_the_effects_files() {
    let folder = tempfile::tempdir().unwrap();
    let face = "1/1 2/1 3/1";
    let mesh = format!(
        "mtllib my set.mtl gone.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0.25 0.25\nf {face}\nusemtl tiled wall\nf 1 2\ng next\nf {face}\nusemtl plain\nfo {face}"
    );
    for (name, text) in [
        ("a.toml", "version = 1\n[[kind]]\nlook.mesh = 'a.obj'"),
        ("a.obj", &mesh),
        (
            "my set.mtl",
            "newmtl tiled wall\nmap_Kd -o 0.125 -s 2 3 1 wall.png\nnewmtl plain\nmap_Kd plain.png",
        ),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let effect = Effect::from_file(folder.path().join("a.toml")).unwrap();
    let mesh = &effect.kinds[0].look.meshes[0];
    let uvs =
        Vec::from_iter(mesh.triangles().iter().map(|triangle| mesh.vertices()[triangle[0] as usize].uv));
    assert_eq!(uvs, [vec2(0.25, 0.75), vec2(0.625, 0.25), vec2(0.25, 0.75)]);
    assert!(effect.files().len() == 2 && effect.files()[1].ends_with("my set.mtl"));
    assert_refused(Mesh::from_bytes(b"v 0 0 0\ncall more.obj"), &["line 2", "`call`"]);
}
