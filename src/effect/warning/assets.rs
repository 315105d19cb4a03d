//! Warnings that depend on what a kind's sprites and meshes hold.

use super::rule::Rule;
use crate::effect::{Alpha, Effect, Kind, Mesh, MeshShape, Shape, Sprite};

pub fn asset_rules(effect: &Effect, Kind { birth, look, .. }: &Kind) -> [Rule; 4] {
    let is_even = |sprite: &Sprite| {
        sprite.encoding().alpha != Alpha::Brightness
            && sprite.image().is_ok_and(|image| image.survey().has_even_alpha)
    };
    let is_signed = |sprite: &Sprite| sprite.image().is_ok_and(|image| image.survey().is_signed);
    let lacks_place_in_sprite = matches!(
        birth.shape,
        Shape::Mesh(MeshShape { file, sprite: Some(_), .. }) if effect.mesh_named(file).is_ok_and(|mesh| is_unmapped(&mesh))
    );
    [
        (
            look.dissolve.is_some()
                && look.six_way.is_none()
                && look.layers.is_empty()
                && look.sprites.iter().any(is_even),
            "look.dissolve",
            "goes by opacity, which is the same all over a sprite: for a grey picture, give it alpha = \"brightness\"",
        ),
        (
            look.named_pictures().next().is_some() && look.meshes.iter().any(is_unmapped),
            "look.mesh",
            "has no texture coordinates, so it takes one colour from its sprite",
        ),
        (
            lacks_place_in_sprite,
            "birth.shape.sprite",
            "gives one colour, since the mesh has no texture coordinates",
        ),
        (
            look.motion_vectors.as_ref().is_some_and(|vectors| is_signed(&vectors.map)),
            "look.motion_vectors.map",
            "has negative values, but 0 stands for −1 and ½ for no motion: export it from 0 to 1",
        ),
    ]
}

fn is_unmapped(mesh: &Mesh) -> bool {
    mesh.vertices().first().is_some_and(|first| mesh.vertices().iter().all(|vertex| vertex.uv == first.uv))
}
