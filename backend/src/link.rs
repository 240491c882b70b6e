//! Links an object with the embedded runtime.

use crate::{Error, Uninterrupted};
use std::path::Path;
use std::process::{Command, Output};
use std::{fs, io};

/// The object that build.rs compiles from ../runtime.
const RUNTIME: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/runtime.o"));

// `cc` sees only these fixed names, in a folder of its own, so no name of a user's can be taken for an option.
const PROGRAM_OBJECT: &str = "program.o";
const RUNTIME_OBJECT: &str = "runtime.o";
const EXECUTABLE: &str = "program";

/// The bytes of the executable for an object.
pub fn link(object: &[u8]) -> Result<Vec<u8>, Error> {
    // The guard is made first, so that it is dropped after the folder has been removed.
    let _guard = Uninterrupted::begin();
    let temporary = tempfile::tempdir().map_err(unusable_folder)?;
    let folder = temporary.path();
    fs::write(folder.join(PROGRAM_OBJECT), object).map_err(unusable_folder)?;
    fs::write(folder.join(RUNTIME_OBJECT), RUNTIME).map_err(unusable_folder)?;

    // Linking is a large part of a small build, so gold, which is quicker, is tried first. It may not be installed.
    let mut output = run_cc(folder, &["-fuse-ld=gold", "-fno-lto"])?;
    let was_killed = output.status.code().is_none();
    if !output.status.success() && !was_killed {
        output = run_cc(folder, &[])?;
    }
    if !output.status.success() {
        let message = String::from_utf8_lossy(&output.stderr);
        return Err(Error(format!("linking failed:\n{}", message.trim_end())));
    }
    fs::read(folder.join(EXECUTABLE)).map_err(unusable_folder)
}

fn run_cc(folder: &Path, choice_of_linker: &[&str]) -> Result<Output, Error> {
    Command::new("cc")
        .current_dir(folder)
        .args([PROGRAM_OBJECT, RUNTIME_OBJECT, "-lm", "-Wl,--gc-sections,--strip-debug,-z,noexecstack"])
        .args(["-o", EXECUTABLE])
        .args(choice_of_linker)
        .output()
        .map_err(|error| Error(format!("cannot run `cc`: {error}; install a C compiler, such as gcc or clang")))
}

fn unusable_folder(error: io::Error) -> Error {
    Error(format!("cannot use a temporary folder: {error}; set TMPDIR to another"))
}
