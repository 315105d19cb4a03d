//! The C interface, tested as its users meet it: through the header, the packaged folder, CMake and a C compiler.

mod header;
mod hosts;
mod support;
