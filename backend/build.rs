//! Compiles the runtime to the object that the back end embeds.

use std::env;
use std::process::Command;

fn main() {
    println!("cargo::rerun-if-changed=runtime");
    let status = Command::new(cargo_variable("RUSTC"))
        .args(["runtime/lib.rs", "--edition=2024", "--crate-name=runtime"])
        // With these, the one object holds all that the runtime uses of `core` and `alloc` too.
        .args(["--crate-type=staticlib", "--emit=obj,link", "-Clto", "-Ccodegen-units=1"])
        // The runtime is part of users' programs, so it is optimised whatever the compiler's own profile.
        .args(["-Copt-level=3", "-Cpanic=abort"])
        // A debugger or a profiler can then follow a call from the collector back into the program.
        .args(["-Cforce-frame-pointers", "-Cforce-unwind-tables"])
        .args(["--target", &cargo_variable("TARGET")])
        .args(["--out-dir", &cargo_variable("OUT_DIR")])
        .status();
    assert!(status.is_ok_and(|status| status.success()), "the runtime does not compile");
}

fn cargo_variable(name: &str) -> String {
    env::var(name).expect("Cargo sets this variable")
}
