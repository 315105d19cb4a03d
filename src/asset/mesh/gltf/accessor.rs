//! The numbers that a glTF accessor names. The `gltf` crate's own reader panics on a damaged file.

use std::cell::Cell;

use glam::{DVec4, Mat4};
use gltf_json::accessor::{Accessor, ComponentType};
use gltf_json::buffer::View;
use gltf_json::root::Get;
use gltf_json::validation::{Checked, USize64};
use gltf_json::{Index, Root, Value};

use crate::{Error, Result};

/// A file can name the same data again and again, so this is what bounds the time that it takes to read.
const MAX_ELEMENTS_READ: u64 = 1 << 26;

pub struct Document {
    pub root: Root,
    /// The whole file, with the skins, materials and extensions that `root` leaves out.
    pub json: Value,
    buffers: Vec<Vec<u8>>,
    elements_read: Cell<u64>,
}

#[derive(Clone, Copy)]
struct Element {
    component: ComponentType,
    length: usize,
    is_normalized: bool,
    /// Which four of its numbers are read. Only a matrix has more than one column.
    column: usize,
}

impl Document {
    pub fn new(root: Root, json: Value, buffers: Vec<Vec<u8>>) -> Self {
        Self { root, json, buffers, elements_read: Cell::new(0) }
    }

    pub fn get<T>(&self, index: Index<T>) -> Result<&T>
    where
        Root: Get<T>,
    {
        let what = std::any::type_name::<T>().rsplit(':').next().unwrap_or_default().to_lowercase();
        self.root.get(index).ok_or_else(|| Error::damaged(format!("it has no {what} {index}")))
    }

    /// The elements at `picks`, which must be in ascending order. Each is filled up from (0, 0, 0, 1).
    pub fn read(&self, index: Index<Accessor>, picks: &[u32]) -> Result<Vec<DVec4>> {
        self.read_column(index, picks, 0)
    }

    /// Like [`read`](Self::read), for an accessor of 4×4 matrices.
    pub fn read_matrices(&self, index: Index<Accessor>, picks: &[u32]) -> Result<Vec<Mat4>> {
        let mut matrices: Vec<Mat4> = vec![Mat4::ZERO; picks.len()];
        for column in 0..4 {
            for (matrix, numbers) in matrices.iter_mut().zip(self.read_column(index, picks, column)?) {
                *matrix.col_mut(column) = numbers.as_vec4();
            }
        }
        Ok(matrices)
    }

    /// Counts work that is about to be done, and fails if the file has asked for too much.
    pub fn spend(&self, elements: usize) -> Result<()> {
        self.elements_read.update(|read| read.saturating_add(elements as u64));
        if self.elements_read.get() > MAX_ELEMENTS_READ {
            return Err(Error::effect(format!("uses more than the limit of {MAX_ELEMENTS_READ} values")));
        }
        Ok(())
    }

    fn read_column(&self, index: Index<Accessor>, picks: &[u32], column: usize) -> Result<Vec<DVec4>> {
        let accessor = self.get(index)?;
        if picks.last().is_some_and(|&last| u64::from(last) >= accessor.count.0) {
            return Err(Error::damaged(format!("accessor {index} has too few elements")));
        }
        let element = Element {
            component: valid(accessor.component_type)?.0,
            length: valid(accessor.type_)?.multiplicity(),
            is_normalized: accessor.normalized,
            column,
        };
        self.spend(picks.len())?;
        let mut values = match accessor.buffer_view {
            Some(view) => {
                let places = picks.iter().map(|&pick| pick as usize);
                self.elements(view, accessor.byte_offset.unwrap_or_default(), places, element)?
            }
            None => vec![element.decode(&vec![0; element.bytes()]); picks.len()],
        };
        let Some(sparse) = &accessor.sparse else { return Ok(values) };
        let (indices, count) = (&sparse.indices, sparse.count.0.min(accessor.count.0) as usize);
        self.spend(count)?;
        let component = valid(indices.component_type)?.0;
        let whole = Element { component, length: 1, is_normalized: false, column: 0 };
        let places = self.elements(indices.buffer_view, indices.byte_offset, 0..count, whole)?;
        let changes =
            self.elements(sparse.values.buffer_view, sparse.values.byte_offset, 0..count, element)?;
        for (place, change) in places.into_iter().zip(changes) {
            if place.x as u64 >= accessor.count.0 {
                return Err(Error::damaged("a sparse index is too large"));
            }
            if let Ok(pick) = picks.binary_search(&(place.x as u32)) {
                values[pick] = change;
            }
        }
        Ok(values)
    }

    fn elements(
        &self,
        view: Index<View>,
        offset: USize64,
        places: impl Iterator<Item = usize>,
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
            places.map(each).collect::<Option<_>>()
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
        for (axis, bytes) in
            bytes.chunks_exact(self.component.size()).skip(4 * self.column).take(4).enumerate()
        {
            let bits = bytes.iter().rev().fold(0, |bits, &byte| bits << 8 | u32::from(byte));
            let (number, most) = match self.component {
                ComponentType::I8 => (f64::from(bits as i8), 127.0),
                ComponentType::U8 => (f64::from(bits), 255.0),
                ComponentType::I16 => (f64::from(bits as i16), 32767.0),
                ComponentType::U16 => (f64::from(bits), 65535.0),
                ComponentType::U32 => (f64::from(bits), u32::MAX.into()),
                ComponentType::F32 => (f32::from_bits(bits).into(), 1.0),
            };
            value[axis] = if self.is_normalized { (number / most).max(-1.0) } else { number };
        }
        value
    }
}
