//! Sets `debug_build` in the profiles that derive from `dev`, which then force no inlining.
//!
//! `debug_assertions` cannot tell, since the tests compile much sooner without those.

fn main() {
    if std::env::var_os("PROFILE").is_some_and(|profile| profile == "debug") {
        println!("cargo::rustc-cfg=debug_build");
    }
    println!("cargo::rerun-if-changed=build.rs");
}
