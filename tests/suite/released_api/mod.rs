//! One frozen program for each release. They are only compiled, and that fails if any released item has changed.

#[rustfmt::skip]
mod commit_cfd6df6;
#[rustfmt::skip]
mod commit_edaf45b;
