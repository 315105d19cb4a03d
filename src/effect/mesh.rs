//! The shapes of solid particles.

use std::path::Path;
use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Bounds;
use super::source::Source;
use crate::asset::{
    AssetCache, BUILT_IN_MESHES, Files, Geometry, MeshVertex, Reference, decode_mesh, read_mesh,
};
use crate::suggest::nearest;
use crate::{Error, Result};

/// Triangles: built in, from a file, or from the host's vertices. Clones share them.
///
/// In an effect file it is a built-in name, or a path to a glTF, GLB or OBJ file.
#[derive(Clone)]
pub struct Mesh {
    pub(super) source: Source,
    /// `None` only while an effect's files are still to be read.
    geometry: Option<Arc<Geometry>>,
}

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
        let found = BUILT_IN_MESHES.iter().find(|mesh| mesh.name.eq_ignore_ascii_case(name));
        let unknown =
            || format!("no built-in mesh is called \"{name}\"{}", nearest(name, Self::built_in_names()));
        let mesh = found.ok_or_else(|| Error::effect(unknown()))?;
        Ok(Self { source: Source::BuiltIn(mesh.name), geometry: Some(mesh.geometry()) })
    }

    /// A mesh from the host's vertices. A triangle's front is where its corners run counter-clockwise.
    ///
    /// # Errors
    /// There is no triangle, an index is past the vertices, or a number is not finite.
    pub fn new(vertices: &[MeshVertex], triangles: &[[u32; 3]]) -> Result<Self> {
        let geometry = Geometry::new(vertices.to_vec(), triangles.to_vec())?;
        Ok(Self { source: Source::Memory, geometry: Some(geometry.into()) })
    }

    /// The default scene of a glTF or GLB file, or all of an OBJ file. Materials and animations are left out.
    ///
    /// # Errors
    /// The file cannot be read or has no triangles, or the `meshes` feature is off.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        let geometry = read_mesh(Files::Disk, path.as_ref())?;
        Ok(Self { source: Source::File(Reference::at(path.as_ref())), geometry: Some(geometry.into()) })
    }

    /// The same from the bytes of a file that needs no other.
    ///
    /// # Errors
    /// As [`from_file`](Self::from_file).
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let alone = |name: &str| Err(Error::effect(format!("needs the file \"{name}\" beside it")));
        Ok(Self { source: Source::Memory, geometry: Some(decode_mesh(bytes, &alone)?.into()) })
    }

    /// Its built-in name or its path. A mesh from memory has none.
    pub fn name(&self) -> Option<&str> {
        self.source.name()
    }

    /// Its vertices, with a file's transforms applied.
    pub fn vertices(&self) -> &[MeshVertex] {
        self.geometry.as_ref().map_or(&[], |geometry| &geometry.vertices)
    }

    /// The indices of each triangle's vertices.
    pub fn triangles(&self) -> &[[u32; 3]] {
        self.geometry.as_ref().map_or(&[], |geometry| &geometry.triangles)
    }

    /// The box round its triangles.
    pub fn bounds(&self) -> Bounds {
        self.geometry.as_ref().map_or(Bounds::ZERO, |geometry| Bounds::new(geometry.min, geometry.max))
    }

    pub(crate) fn geometry(&self) -> Result<&Arc<Geometry>> {
        self.source.content(&self.geometry)
    }

    /// Reads its file, if it names one, from the effect's folder.
    pub(super) fn read(&mut self, files: Files, folder: &Path, cache: &mut AssetCache) -> Result<()> {
        if let Source::File(reference) = &mut self.source {
            self.geometry = Some(cache.mesh(files, reference.resolve(files, folder))?);
        }
        Ok(())
    }
}

/// Meshes are equal when their vertices and triangles are.
impl PartialEq for Mesh {
    fn eq(&self, other: &Self) -> bool {
        let fingerprint = |mesh: &Self| mesh.geometry.as_ref().map(|geometry| geometry.fingerprint);
        fingerprint(self) == fingerprint(other)
    }
}

impl std::fmt::Debug for Mesh {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_tuple("Mesh").field(&self.name().unwrap_or("raw vertices")).finish()
    }
}

impl Serialize for Mesh {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.source.serialize("a mesh of raw vertices", serializer)
    }
}

impl<'de> Deserialize<'de> for Mesh {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let name = String::deserialize(deserializer)?;
        let unread = Source::file(&name).map(|source| Self { source, geometry: None });
        unread.map_or_else(|| Self::built_in(&name).map_err(serde::de::Error::custom), Ok)
    }
}

/// A list of one is spelt as just that one.
pub(super) mod one_or_many {
    use serde::de::value::{SeqAccessDeserializer, StrDeserializer};
    use serde::de::{Error, SeqAccess, Visitor};
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use super::Mesh;

    pub fn serialize<S: Serializer>(meshes: &[Mesh], serializer: S) -> Result<S::Ok, S::Error> {
        if let [one] = meshes { one.serialize(serializer) } else { meshes.serialize(serializer) }
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Mesh>, D::Error> {
        deserializer.deserialize_any(Names)
    }

    struct Names;

    impl<'de> Visitor<'de> for Names {
        type Value = Vec<Mesh>;

        fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
            formatter.write_str("the name of a mesh, or a list of them")
        }

        fn visit_str<E: Error>(self, name: &str) -> Result<Vec<Mesh>, E> {
            Ok(vec![Mesh::deserialize(StrDeserializer::new(name))?])
        }

        fn visit_seq<A: SeqAccess<'de>>(self, names: A) -> Result<Vec<Mesh>, A::Error> {
            Vec::deserialize(SeqAccessDeserializer::new(names))
        }
    }
}
