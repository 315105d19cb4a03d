//! Effect files: reading them with all that they refer to, and saving them.

mod assets;
mod code;
pub(crate) mod draft;
mod edit;
mod io;
mod parse;
mod shipped;
