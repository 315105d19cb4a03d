//! Effect files: reading them with all that they refer to, and saving them.

mod assets;
mod edit;
mod io;
mod parse;
mod shipped;
