//! Names the shared library inside itself. Without that, a program that links it would remember the path that it had then.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    match std::env::var("CARGO_CFG_TARGET_OS").as_deref() {
        Ok("windows") => {}
        Ok("macos" | "ios") => {
            println!("cargo::rustc-link-arg-cdylib=-Wl,-install_name,@rpath/libash_particles_c.dylib");
        }
        _ => println!("cargo::rustc-link-arg-cdylib=-Wl,-soname,libash_particles_c.so"),
    }
}
