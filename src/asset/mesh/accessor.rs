//! The numbers that a glTF accessor names. The `gltf` crate's own reader panics on a damaged file.

use glam::DVec4;
use gltf_json::accessor::{Accessor, ComponentType};
use gltf_json::buffer::View;
use gltf_json::root::Get;
use gltf_json::validation::{Checked, USize64};
use gltf_json::{Index, Root};

use super::Geometry;
use crate::{Error, Result};

pub struct Document {
    pub root: Root,
    pub buffers: Vec<Vec<u8>>,
}

#[derive(Clone, Copy)]
struct Element {
    component: ComponentType,
    length: usize,
    is_normalized: bool,
}

impl Document {
    pub fn get<T>(&self, index: Index<T>) -> Result<&T>
    where
        Root: Get<T>,
    {
        let what = std::any::type_name::<T>().rsplit(':').next().unwrap_or_default().to_lowercase();
        self.root.get(index).ok_or_else(|| Error::damaged(format!("it has no {what} {index}")))
    }

    /// Each element, filled up from (0, 0, 0, 1).
    pub fn read(&self, index: Index<Accessor>) -> Result<Vec<DVec4>> {
        let accessor = self.get(index)?;
        Geometry::check_size(accessor.count.0, 0)?;
        let element = Element {
            component: valid(accessor.component_type)?.0,
            length: valid(accessor.type_)?.multiplicity(),
            is_normalized: accessor.normalized,
        };
        let mut values = match accessor.buffer_view {
            Some(view) => {
                self.elements(view, accessor.byte_offset.unwrap_or_default(), accessor.count, element)?
            }
            None => vec![element.decode(&[0; 16][..element.bytes().min(16)]); accessor.count.0 as usize],
        };
        let Some(sparse) = &accessor.sparse else { return Ok(values) };
        let (indices, count) = (&sparse.indices, USize64(sparse.count.0.min(accessor.count.0)));
        let whole = Element { component: valid(indices.component_type)?.0, length: 1, is_normalized: false };
        let places = self.elements(indices.buffer_view, indices.byte_offset, count, whole)?;
        let changes = self.elements(sparse.values.buffer_view, sparse.values.byte_offset, count, element)?;
        for (place, change) in places.into_iter().zip(changes) {
            *values
                .get_mut(place.x as usize)
                .ok_or_else(|| Error::damaged("a sparse index is too large"))? = change;
        }
        Ok(values)
    }

    fn elements(
        &self,
        view: Index<View>,
        offset: USize64,
        count: USize64,
        element: Element,
    ) -> Result<Vec<DVec4>> {
        let view = self.get(view)?;
        let stride = view.byte_stride.map_or(0, |stride| stride.0).max(element.bytes());
        let read = || {
            let bytes = self
                .buffers
                .get(view.buffer.value())?
                .get(view.byte_offset.unwrap_or_default().0 as usize..)?;
            let bytes = bytes.get(..view.byte_length.0 as usize)?.get(offset.0 as usize..)?;
            let each = |index: usize| {
                Some(element.decode(bytes.get(index.checked_mul(stride)?..)?.get(..element.bytes())?))
            };
            (0..count.0 as usize).map(each).collect::<Option<_>>()
        };
        read().ok_or_else(|| Error::damaged("an accessor reaches past the end of its buffer"))
    }
}

pub fn valid<T>(choice: Checked<T>) -> Result<T> {
    let Checked::Valid(choice) = choice else {
        return Err(Error::damaged("it names a type or a mode that glTF lacks"));
    };
    Ok(choice)
}

impl Element {
    fn bytes(self) -> usize {
        self.component.size() * self.length
    }

    fn decode(self, bytes: &[u8]) -> DVec4 {
        let mut value = DVec4::W;
        for (axis, bytes) in bytes.chunks_exact(self.component.size()).take(4).enumerate() {
            let bits = bytes.iter().rev().fold(0, |bits, &byte| bits << 8 | u32::from(byte));
            let (number, most) = match self.component {
                ComponentType::I8 => (f64::from(bits as i8), 127.0),
                ComponentType::U8 => (f64::from(bits), 255.0),
                ComponentType::I16 => (f64::from(bits as i16), 32767.0),
                ComponentType::U16 => (f64::from(bits), 65535.0),
                ComponentType::U32 => (f64::from(bits), u32::MAX.into()),
                ComponentType::F32 => (f32::from_bits(bits).into(), 1.0),
            };
            value[axis] = if self.is_normalized { number / most } else { number };
        }
        value
    }
}
