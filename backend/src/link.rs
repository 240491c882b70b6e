//! Links an object with the embedded runtime.

use crate::Error;
use std::{fs, io, process::Command};

const RUNTIME: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/runtime.o"));

/// The bytes of the executable for an object. `cc` sees only fixed file names, in a folder of its own.
pub fn link(object: &[u8]) -> Result<Vec<u8>, Error> {
    let unwritable = |error: io::Error| Error(format!("cannot use a temporary folder: {error}; set TMPDIR to another"));
    let _guard = crate::Uninterrupted::begin();
    let folder = tempfile::tempdir().map_err(unwritable)?;
    fs::write(folder.path().join("program.o"), object).map_err(unwritable)?;
    fs::write(folder.path().join("runtime.o"), RUNTIME).map_err(unwritable)?;
    let run = |choice: &[&str]| {
        Command::new("cc")
            .current_dir(folder.path())
            .args(["program.o", "runtime.o", "-lm", "-Wl,--gc-sections,--strip-debug,-z,noexecstack", "-o", "program"])
            .args(choice)
            .output()
            .map_err(|error| Error(format!("cannot run `cc`: {error}; install a C compiler, such as gcc or clang")))
    };
    // Linking is a large part of a small build, and gold is the quicker, where there is one.
    let mut linker = run(&["-fuse-ld=gold", "-fno-lto"])?;
    if !linker.status.success() && linker.status.code().is_some() {
        linker = run(&[])?;
    }
    if !linker.status.success() {
        return Err(Error(format!("linking failed:\n{}", String::from_utf8_lossy(&linker.stderr).trim_end())));
    }
    fs::read(folder.path().join("program")).map_err(unwritable)
}
