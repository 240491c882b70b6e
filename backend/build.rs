//! Compiles the runtime to the object that the back end embeds.

use std::{env, process::Command};

fn main() {
    println!("cargo::rerun-if-changed=runtime");
    let variable = |name| env::var(name).expect("Cargo sets this variable");
    let status = Command::new(variable("RUSTC"))
        .args(["runtime/lib.rs", "--edition=2024", "--crate-type=staticlib", "--crate-name=runtime", "--emit=obj,link"])
        .args(["-Copt-level=3", "-Cpanic=abort", "-Clto", "-Ccodegen-units=1", "--target", &variable("TARGET")])
        .args(["--out-dir", &variable("OUT_DIR")])
        .status();
    assert!(status.is_ok_and(|status| status.success()), "the runtime does not compile");
}
