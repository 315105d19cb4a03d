//! The keys of the effect format, each declared once.
//!
//! The model's structs are declared with the `keys!` macro, which gives each field its default, its unit, its limits and its
//! meaning. The rest of the library reads those declarations: to check an effect, to pack it for the shaders, and to write the
//! shaders' structs, the JSON Schema and the manual's tables. The studio makes its controls from them.
//!
//! This module is public only for the studio. It is no part of the stable API.

mod declare;
mod info;
#[cfg(test)]
mod manual;
#[cfg(test)]
mod schema;
#[cfg(test)]
mod sorts;
mod types;
mod value;

pub(super) use declare::{default_if_complete, entry, key_info, keys, read_field, variants};
pub(crate) use info::limits;
pub use info::{KeyInfo, Sort, TableInfo, Unit};
#[cfg(test)]
pub(crate) use sorts::for_each_sort;
pub(super) use types::{KeyType, given, opaque};
pub use value::{AnyChoice, AnyOption, Entry, Table, Value, ValueMut};

pub use crate::choice::{ChoiceInfo, VariantInfo, snake_case};
