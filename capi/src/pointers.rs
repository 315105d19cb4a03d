//! The pointers that C passes, and the structs that start with their size.
//!
//! Rust code cannot make one of these pointers, except as null. So each is either null or was given by a C caller, who promises that it
//! is valid for the length of the call. Nothing may keep one beyond that call.

use std::ffi::{CStr, c_char};
use std::mem::zeroed;

use crate::result::{ASHP_ERROR_LIMIT, ASHP_ERROR_UNSUPPORTED, Failure, Result};

/// No struct will ever be this large, so a greater `struct_size` was never set.
const MAX_STRUCT_SIZE: usize = 4096;

/// A type that is copied to or from C.
///
/// # Safety
/// Any bytes that a C caller may put there, all zeros among them, must be a value of it. If it has a `FIRST_SIZE`, it must start with
/// its size as a `u32`.
pub unsafe trait CValue: Copy {
    /// For a struct that starts with its size: its name, and the size that it had when it was first released.
    const FIRST_SIZE: Option<(&str, usize)> = None;

    fn zeroed() -> Self {
        // SAFETY: the implementer vouches that zeros are a value.
        unsafe { zeroed() }
    }
}

/// Declares structs that start with their size. The macro adds that field.
macro_rules! c_structs {
    ($(pub struct $name:ident { $($visibility:vis $field:ident: $sort:ty,)* })*) => {$(
        #[repr(C)]
        #[derive(Clone, Copy)]
        pub struct $name {
            struct_size: u32,
            $($visibility $field: $sort,)*
        }

        // SAFETY: it starts with its size, and has only numbers, handles and pointers that may be null.
        unsafe impl $crate::pointers::CValue for $name {
            // When a struct gains a field, this must become the offset of that field.
            const FIRST_SIZE: Option<(&str, usize)> = Some((stringify!($name), size_of::<Self>()));
        }

        impl Default for $name {
            fn default() -> Self {
                Self { struct_size: size_of::<Self>() as u32, ..$crate::pointers::CValue::zeroed() }
            }
        }
    )*};
}
pub(crate) use c_structs;

/// Declares that types are copied as they are.
macro_rules! plain_values {
    ($($sort:ty),* $(,)?) => {$(
        // SAFETY: it is made of numbers and raw pointers alone.
        unsafe impl $crate::pointers::CValue for $sort {}
    )*};
}
pub(crate) use plain_values;

plain_values!(u8, u32, usize, f32, [f32; 3], [f32; 4]);

/// How many bytes the caller's value has.
///
/// # Safety
/// `pointer` must point to a `T`, or to a struct of another release that starts with its size.
unsafe fn size_at<T: CValue>(pointer: *const T) -> Result<usize> {
    let Some((name, first_size)) = T::FIRST_SIZE else { return Ok(size_of::<T>()) };
    // SAFETY: such a struct starts with its size.
    let size: usize = unsafe { pointer.cast::<u32>().read_unaligned() } as usize;
    if (first_size..=MAX_STRUCT_SIZE).contains(&size) {
        return Ok(size);
    }
    Err(Failure::invalid(format!(
        "the `struct_size` of an {name} is {size}, but must be its sizeof, which is {}",
        size_of::<T>()
    )))
}

/// Copies the caller's value, and gives its size too. Fields that the caller's release lacks are zero.
///
/// # Safety
/// As [`size_at`].
unsafe fn read<T: CValue>(pointer: *const T) -> Result<(T, usize)> {
    // SAFETY: passed on from the caller.
    let size: usize = unsafe { size_at(pointer) }?;
    let (mut value, known): (T, usize) = (T::zeroed(), size.min(size_of::<T>()));
    // SAFETY: the caller's value has `size` bytes, and any of them make a `T`.
    let unknown: &[u8] = unsafe {
        pointer.cast::<u8>().copy_to_nonoverlapping((&raw mut value).cast(), known);
        std::slice::from_raw_parts(pointer.cast::<u8>().add(known), size - known)
    };
    match T::FIRST_SIZE {
        Some((name, _)) if unknown.iter().any(|&byte| byte != 0) => Err(Failure::new(
            ASHP_ERROR_UNSUPPORTED,
            format!("an {name} sets fields that this release of the library does not have"),
        )),
        _ => Ok((value, size)),
    }
}

pub fn null(what: &str) -> Failure {
    Failure::invalid(format!("`{what}` is null"))
}

/// A pointer to what the library reads: one value, or the first of an array.
#[repr(transparent)]
#[derive(Clone, Copy)]
pub struct In<T>(*const T);

impl<T: CValue> In<T> {
    pub fn is_null(self) -> bool {
        self.0.is_null()
    }

    pub fn optional(self) -> Result<Option<T>> {
        // SAFETY: a pointer that is not null is valid.
        (!self.is_null()).then(|| unsafe { read(self.0) }.map(|(value, _)| value)).transpose()
    }

    pub fn required(self, what: &str) -> Result<T> {
        self.optional()?.ok_or_else(|| null(what))
    }

    /// Copies an array of `count` values, where `count` is the number that the caller gave with the pointer. It may be null if that is 0.
    pub fn array(self, what: &str, count: usize, most: usize) -> Result<Vec<T>> {
        self.strided(what, count, most, None)
    }

    /// As [`array`](Self::array), with the caller's number of bytes from one value to the next.
    pub fn strided(self, what: &str, count: usize, most: usize, stride: Option<usize>) -> Result<Vec<T>> {
        if count > most {
            let message: String = format!("`{what}` has {count} elements, but the limit is {most}");
            return Err(Failure::new(ASHP_ERROR_LIMIT, message));
        }
        if count > 0 && self.is_null() {
            return Err(null(what));
        }
        let mut next: *const T = self.0;
        let element = |_| {
            // SAFETY: the caller's array has `count` elements, each of which says how large it is.
            let (value, size) = unsafe { read(next) }?;
            next = next.wrapping_byte_add(stride.unwrap_or(size));
            Ok(value)
        };
        (0..count).map(element).collect()
    }
}

/// A pointer to what the library fills.
#[repr(transparent)]
#[derive(Clone, Copy)]
pub struct Out<T>(*mut T);

/// An [`Out`] that has been checked, so that filling it cannot fail.
pub struct Slot<T> {
    pointer: *mut T,
    size: usize,
}

impl<T: CValue> Out<T> {
    pub fn optional(self) -> Result<Option<Slot<T>>> {
        // SAFETY: a pointer that is not null is valid.
        let size: Option<usize> = (!self.0.is_null()).then(|| unsafe { size_at(self.0) }).transpose()?;
        Ok(size.map(|size| Slot { pointer: self.0, size }))
    }

    pub fn required(self, what: &str) -> Result<Slot<T>> {
        self.optional()?.ok_or_else(|| null(what))
    }

    /// Sets a handle to 0, as it must be if the call fails.
    pub fn clear(self) {
        if let Ok(Some(slot)) = self.optional() {
            slot.set(T::zeroed());
        }
    }
}

impl<T: CValue> Slot<T> {
    /// What the caller has put there.
    pub fn get(&self) -> Result<T> {
        In(self.pointer).required("the value")
    }

    /// Fills the caller's value, but for its `struct_size`. Fields of a later release become zero.
    pub fn set(self, value: T) {
        let start: usize = T::FIRST_SIZE.map_or(0, |_| size_of::<u32>());
        let (to, known): (*mut u8, usize) = (self.pointer.cast(), self.size.min(size_of::<T>()));
        // SAFETY: the caller's value has `size` bytes, of which `value` has the first `known`.
        unsafe {
            to.add(start).copy_from_nonoverlapping((&raw const value).cast::<u8>().add(start), known - start);
            to.add(known).write_bytes(0, self.size - known);
        }
    }
}

/// A string that ends with a zero.
#[repr(transparent)]
#[derive(Clone, Copy)]
pub struct Text(*const c_char);

impl Text {
    pub fn optional(&self, what: &str) -> Result<Option<&str>> {
        // SAFETY: a pointer that is not null is valid, and its string ends.
        let text: Option<&CStr> = (!self.0.is_null()).then(|| unsafe { CStr::from_ptr(self.0) });
        text.map(|text| {
            text.to_str().map_err(|_| Failure::invalid(format!("`{what}` is not UTF-8: {text:?}")))
        })
        .transpose()
    }

    pub fn required(&self, what: &str) -> Result<&str> {
        self.optional(what)?.ok_or_else(|| null(what))
    }
}

/// As many whole characters of a text as fit into a C array with their final zero.
pub fn char_array<const N: usize>(text: &str) -> [c_char; N] {
    let bytes: &[u8] = &text.as_bytes()[..text.floor_char_boundary(N - 1)];
    std::array::from_fn(|index| bytes.get(index).map_or(0, |&byte| byte as c_char))
}
