//! Where a glTF file's nodes put its meshes and its skeletons.

use glam::{Mat4, Quat, Vec3};
use gltf_json::{Index, Mesh, Node, Skin};

use super::accessor::Document;
use super::unsupported;
use crate::{Error, Result};

const INSTANCING: &str = "EXT_mesh_gpu_instancing";

pub struct Scene<'a> {
    pub document: &'a Document,
    pub meshes: Vec<Placed<'a>>,
    /// Each node's transform in the world. Nodes outside the scene have one too, since they can be joints.
    transforms: Vec<Option<Mat4>>,
}

/// One use of a mesh.
pub struct Placed<'a> {
    pub mesh: Index<Mesh>,
    pub transform: Mat4,
    pub skin: Option<Index<Skin>>,
    /// The weights that the node gives to the mesh's morph targets. Without them, the mesh's own weights count.
    pub weights: Option<&'a [f32]>,
}

impl<'a> Scene<'a> {
    /// The default scene. In a file with none, all the nodes count; and if no node has a mesh, each mesh counts once.
    pub fn of(document: &'a Document) -> Result<Self> {
        let root = &document.root;
        let mut scene = Self { document, meshes: Vec::new(), transforms: vec![None; root.nodes.len()] };
        if root.scenes.is_empty() && root.nodes.iter().all(|node| node.mesh.is_none()) {
            let alone = |index| Placed {
                mesh: Index::new(index),
                transform: Mat4::IDENTITY,
                skin: None,
                weights: None,
            };
            scene.meshes.extend((0..root.meshes.len() as u32).map(alone));
            return Ok(scene);
        }
        let tops = match root.scenes.is_empty() {
            true => scene.unplaced_tops(),
            false => document.get(root.scene.unwrap_or(Index::new(0)))?.nodes.clone(),
        };
        for (index, transform) in scene.descend(&tops)? {
            let node = document.get(index)?;
            let Some(mesh) = node.mesh else { continue };
            if document.json["nodes"][index.value()]["extensions"].get(INSTANCING).is_some() {
                return Err(unsupported(INSTANCING));
            }
            // A skin puts its vertices in the world, wherever its node is.
            let transform = if node.skin.is_some() { Mat4::IDENTITY } else { transform };
            scene.meshes.push(Placed { mesh, transform, skin: node.skin, weights: node.weights.as_deref() });
        }
        if scene.meshes.iter().any(|placed| placed.skin.is_some()) {
            scene.place_the_rest();
        }
        Ok(scene)
    }

    /// What each joint of a skin does to a vertex: the joint's transform times its inverse bind matrix.
    pub fn joint_matrices(&self, skin: Index<Skin>) -> Result<Vec<Mat4>> {
        let json = self.document.json["skins"].get(skin.value());
        let json = json.ok_or_else(|| Error::damaged(format!("it has no skin {skin}")))?;
        let Skin { joints, inverse_bind_matrices, .. } =
            gltf_json::deserialize::from_value(json.clone()).map_err(Error::damaged)?;
        self.document.spend(4 * joints.len())?;
        let inverses = match inverse_bind_matrices {
            Some(accessor) => {
                self.document.read_matrices(accessor, &Vec::from_iter(0..joints.len() as u32))?
            }
            None => vec![Mat4::IDENTITY; joints.len()],
        };
        let matrix = |(joint, inverse): (&Index<Node>, Mat4)| {
            let transform = self.transforms.get(joint.value()).copied().flatten();
            Ok(transform.ok_or_else(|| Error::damaged(format!("joint {joint} is in no tree of nodes")))?
                * inverse)
        };
        joints.iter().zip(inverses).map(matrix).collect()
    }

    /// Places these nodes and their descendants, and returns them depth first.
    fn descend(&mut self, tops: &[Index<Node>]) -> Result<Vec<(Index<Node>, Mat4)>> {
        let mut waiting: Vec<(Index<Node>, Mat4)> =
            tops.iter().rev().map(|&top| (top, Mat4::IDENTITY)).collect();
        let mut found: Vec<(Index<Node>, Mat4)> = Vec::new();
        while let Some((index, outer)) = waiting.pop() {
            let node = self.document.get(index)?;
            let transform = outer * transform_of(node);
            if self.transforms[index.value()].is_some() {
                return Err(Error::damaged(format!("node {index} has two parents")));
            }
            self.transforms[index.value()] = Some(transform);
            found.push((index, transform));
            waiting.extend(node.children.iter().flatten().rev().map(|&child| (child, transform)));
        }
        Ok(found)
    }

    /// Places the nodes that are outside the scene. A flaw among them matters only if a skin names such a node.
    fn place_the_rest(&mut self) {
        self.unplaced_tops().into_iter().for_each(|top| _ = self.descend(&[top]));
    }

    /// The nodes that have no parent, and no transform yet.
    fn unplaced_tops(&self) -> Vec<Index<Node>> {
        let mut is_top: Vec<bool> = self.transforms.iter().map(Option::is_none).collect();
        for child in self.document.root.nodes.iter().flat_map(|node| node.children.iter().flatten()) {
            is_top.get_mut(child.value()).into_iter().for_each(|is_top| *is_top = false);
        }
        (0..).zip(is_top).filter(|&(_, is_top)| is_top).map(|(index, _)| Index::new(index)).collect()
    }
}

fn transform_of(node: &Node) -> Mat4 {
    node.matrix.as_ref().map(Mat4::from_cols_array).unwrap_or_else(|| {
        Mat4::from_scale_rotation_translation(
            node.scale.map_or(Vec3::ONE, Vec3::from),
            node.rotation.map_or(Quat::IDENTITY, |turn| Quat::from_array(turn.0).normalize()),
            node.translation.unwrap_or_default().into(),
        )
    })
}
