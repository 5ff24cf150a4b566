//! Chooses the fast engine's compiler, by the rule that `Cargo.toml` has for the dependencies.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(own_compiler)");
    let is_x86_64 = env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|architecture| architecture == "x86_64");
    if is_x86_64 && env::var_os("CARGO_FEATURE_CRANELIFT").is_none() {
        println!("cargo::rustc-cfg=own_compiler");
    }
}
