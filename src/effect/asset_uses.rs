//! Finds the assets that an effect's shapes and forces name.

use super::source::Source;
use super::{Asset, AssetName, DistanceField, Effect, Kind, Mesh, Shape, Sprite, VectorField, Volume};
use crate::{Error, Result};

#[derive(Clone, Copy)]
pub enum Sort {
    Mesh,
    Sprite,
    VectorField,
    DistanceField,
}

/// A place in a kind that names an asset.
pub struct Use<'a> {
    /// The keys that lead there, parted by dots.
    pub path: String,
    pub name: &'a mut AssetName,
    pub sort: Sort,
}

impl Kind {
    pub(super) fn asset_uses(&mut self) -> Vec<Use<'_>> {
        fn of_solid(path: String, shape: &mut Volume) -> Option<Use<'_>> {
            match shape {
                Volume::Mesh(solid) => Some(Use { path, name: &mut solid.file, sort: Sort::Mesh }),
                Volume::Field(solid) => Some(Use { path, name: &mut solid.file, sort: Sort::DistanceField }),
                _ => None,
            }
        }
        let of_birth = |key, name, sort| Use { path: format!("birth.shape.{key}"), name, sort };
        let (mut uses, motion) = (Vec::new(), &mut self.motion);
        match &mut self.birth.shape {
            Shape::Mesh(shape) => {
                uses.push(of_birth("file", &mut shape.file, Sort::Mesh));
                uses.extend(shape.sprite.as_mut().map(|name| of_birth("sprite", name, Sort::Sprite)));
            }
            Shape::Image(shape) => uses.push(of_birth("file", &mut shape.file, Sort::Sprite)),
            _ => {}
        }
        let path = |list, index| format!("motion.{list}.{index}.shape.file");
        for (index, force) in motion.forces.iter_mut().enumerate() {
            let of_force =
                |name| Use { path: format!("motion.forces.{index}.file"), name, sort: Sort::VectorField };
            uses.extend(force.file.as_mut().map(of_force));
            uses.extend(force.shape.as_mut().and_then(|shape| of_solid(path("forces", index), shape)));
        }
        let colliders =
            (0..).zip(&mut motion.colliders).map(|(index, each)| (path("colliders", index), &mut each.shape));
        let kills = (0..).zip(&mut motion.kills).map(|(index, each)| (path("kills", index), &mut each.shape));
        uses.extend(colliders.chain(kills).filter_map(|(path, shape)| of_solid(path, shape)));
        uses
    }
}

macro_rules! lookups {
    ($($function:ident: $sort:ident, $what:literal, $built_in:expr;)*) => {
        impl Effect {
            $(pub(super) fn $function(&self, name: AssetName) -> Result<$sort> {
                match self.assets.get(&name) {
                    Some(Asset::$sort(asset)) => Ok(asset.clone()),
                    Some(_) => Err(Error::effect(format!("\"{name}\" is not a {}", $what))),
                    None if Source::is_path(name.text()) => Err(missing(name.text())),
                    None => $built_in(name.text()),
                }
            })*

            pub(super) fn check_asset(&self, name: AssetName, sort: Sort) -> Result<()> {
                match sort {
                    $(Sort::$sort => self.$function(name).map(drop),)*
                }
            }
        }
    };
}

lookups! {
    mesh_named: Mesh, "mesh", Mesh::built_in;
    sprite_named: Sprite, "sprite", Sprite::built_in;
    vectors_named: VectorField, "vector field", VectorField::built_in;
    distances_named: DistanceField, "distance field", |name| Err(missing(name));
}

fn missing(name: &str) -> Error {
    Error::effect(format!("\"{name}\" is neither a file that has been read nor among the effect's `assets`"))
}
