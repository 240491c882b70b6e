//! Links an object with the embedded runtime.

use crate::Error;
use std::{fs, io, path::Path, process::Command};

const RUNTIME: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/libkontra_runtime.a"));

/// Writes an executable. It appears whole or not at all.
pub fn link(object: &[u8], output: &Path) -> Result<(), Error> {
    let unwritable =
        |error: io::Error| Error(format!("cannot write {}: {error}; choose another place with -o", output.display()));
    let folder = tempfile::tempdir_in(output.parent().unwrap_or(Path::new("."))).map_err(unwritable)?;
    fs::write(folder.path().join("program.o"), object).map_err(unwritable)?;
    fs::write(folder.path().join("runtime.a"), RUNTIME).map_err(unwritable)?;
    let linker = Command::new("cc")
        .current_dir(folder.path())
        .args(["program.o", "runtime.a", "-lm", "-Wl,--gc-sections,--strip-debug,-z,noexecstack", "-o", "program"])
        .output()
        .map_err(|error| Error(format!("cannot run `cc`: {error}; install a C compiler, such as gcc or clang")))?;
    if !linker.status.success() {
        return Err(Error(format!("linking failed:\n{}", String::from_utf8_lossy(&linker.stderr).trim_end())));
    }
    fs::rename(folder.path().join("program"), output).map_err(unwritable)
}
