//! The shapes of solid particles.

use std::path::Path;
use std::sync::Arc;

use serde::de::value::{SeqAccessDeserializer, StrDeserializer};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::Bounds;
use super::keys::{KeyType, Sort, Value};
use super::source::{Source, Sourced};
use crate::asset::{BUILT_IN_MESHES, Geometry, MeshVertex, decode_mesh, read_mesh};
use crate::{Error, Result};

/// Triangles: built in, from a file, or from the host's vertices. Clones share them.
///
/// In an effect file it is a built-in name, or a path to a glTF, GLB or OBJ file. Two meshes are equal when their
/// vertices and triangles are.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(transparent)]
pub struct Mesh(pub(super) Sourced<Geometry>);

impl Mesh {
    /// The names that [`built_in`](Self::built_in) knows.
    pub fn built_in_names() -> impl Iterator<Item = &'static str> {
        BUILT_IN_MESHES.iter().map(|mesh| mesh.name)
    }

    /// A mesh that the library generates, such as `"cube"` or `"rock"`. Each is about 1 across, with its axis along Y.
    ///
    /// # Errors
    /// There is none of that name.
    pub fn built_in(name: &str) -> Result<Self> {
        Sourced::built_in(name, BUILT_IN_MESHES.iter().map(|mesh| (mesh.name, || Ok(mesh.geometry()))))
            .map(Self)
    }

    /// A mesh from the host's vertices. A triangle's front is where its corners run counter-clockwise.
    ///
    /// # Errors
    /// There is no triangle, an index is past the vertices, or a number is not finite.
    pub fn new(vertices: &[MeshVertex], triangles: &[[u32; 3]]) -> Result<Self> {
        let geometry = Geometry::new(vertices.to_vec(), triangles.to_vec())?;
        Ok(Self(Sourced::new(Source::Memory, geometry)))
    }

    /// The default scene of a glTF or GLB file, or all of an OBJ file. Materials and animations are left out.
    ///
    /// # Errors
    /// The file cannot be read or has no triangles, or the `meshes` feature is off.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        Sourced::from_file(path.as_ref(), read_mesh).map(Self)
    }

    /// The same from the bytes of a file that needs no other.
    ///
    /// # Errors
    /// As [`from_file`](Self::from_file).
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let alone = |name: &str| Err(Error::effect(format!("needs the file \"{name}\" beside it")));
        Ok(Self(Sourced::new(Source::Memory, decode_mesh(bytes, &alone)?)))
    }

    /// Its built-in name or its path. A mesh from memory has none.
    pub fn name(&self) -> Option<&str> {
        self.0.source.name()
    }

    /// Its vertices, with a file's transforms applied.
    pub fn vertices(&self) -> &[MeshVertex] {
        self.geometry().map_or(&[], |geometry| &geometry.vertices)
    }

    /// The indices of each triangle's vertices.
    pub fn triangles(&self) -> &[[u32; 3]] {
        self.geometry().map_or(&[], |geometry| &geometry.triangles)
    }

    /// The box round its triangles.
    pub fn bounds(&self) -> Bounds {
        self.geometry().map_or(Bounds::ZERO, |geometry| Bounds::new(geometry.min, geometry.max))
    }

    pub(crate) fn geometry(&self) -> Result<&Arc<Geometry>> {
        self.0.content()
    }
}

impl<'de> Deserialize<'de> for Mesh {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match String::deserialize(deserializer)? {
            path if Source::is_path(&path) => Ok(Self(Sourced::unread(&path))),
            name => Self::built_in(&name).map_err(serde::de::Error::custom),
        }
    }
}

/// Spells a list of one mesh as just that one.
pub(super) fn one_or_many<S: Serializer>(meshes: &[Mesh], serializer: S) -> Result<S::Ok, S::Error> {
    if let [one] = meshes { one.serialize(serializer) } else { meshes.serialize(serializer) }
}

impl KeyType for Vec<Mesh> {
    const SORT: Sort = Sort::Opaque("Meshes");

    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Names)
    }

    fn value(&self) -> Value<'_> {
        Value::List(self.iter().map(|_| Value::Opaque).collect())
    }
}

struct Names;

impl<'de> de::Visitor<'de> for Names {
    type Value = Vec<Mesh>;

    fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("the name of a mesh, or a list of them")
    }

    fn visit_str<E: de::Error>(self, name: &str) -> Result<Vec<Mesh>, E> {
        Ok(vec![Mesh::deserialize(StrDeserializer::new(name))?])
    }

    fn visit_seq<A: de::SeqAccess<'de>>(self, names: A) -> Result<Vec<Mesh>, A::Error> {
        Vec::deserialize(SeqAccessDeserializer::new(names))
    }
}
