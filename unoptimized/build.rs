//! The released tests, which are never edited, look for their files in the library's folder.

fn main() {
    println!(
        "cargo::rustc-env=CARGO_MANIFEST_DIR={}/..",
        env!("CARGO_MANIFEST_DIR")
    );
    println!("cargo::rerun-if-changed=build.rs");
}
