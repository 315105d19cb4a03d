//! Effect files: reading them with all that they refer to, and saving them.

mod edit;
mod io;
mod parse;
mod shipped;
