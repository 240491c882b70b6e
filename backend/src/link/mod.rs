//! Links an object with the embedded runtime, and with the user's own C.
//!
//! Starting the system's linker would be a quarter of a small build, so a program that needs only the C library is
//! linked here: `image` gathers what it uses, `libraries` finds the rest, and `elf` writes the file. Any other goes to
//! `tools`, which also words the error if something is missing.

mod elf;
mod image;
mod libraries;
mod tools;

pub use tools::{runtime_archive, shared_library};

use crate::Error;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

/// The object that build.rs compiles from ../runtime.
const RUNTIME: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/runtime.o"));

/// The files that `cc` is given: C, assembly, objects, archives and shared libraries.
const INPUT_EXTENSIONS: [&str; 6] = ["c", "s", "S", "o", "a", "so"];

/// What a program is linked with, besides the runtime and the C library.
#[derive(Clone, Debug, Default)]
pub struct LinkOptions {
    /// C files, objects and libraries.
    pub files: Vec<PathBuf>,
    /// The names that `-l` takes.
    pub libraries: Vec<OsString>,
    /// The folders that `-L` takes.
    pub folders: Vec<PathBuf>,
    /// Whether the objects keep their line tables, and C is compiled with them.
    pub line_tables: bool,
}

impl LinkOptions {
    /// Whether there is nothing of the user's to link.
    pub fn is_empty(&self) -> bool {
        self.files.is_empty() && self.libraries.is_empty()
    }

    /// Whether a file has the name of something that can be linked.
    pub fn can_link(file: &Path) -> bool {
        let is_versioned_library = file.file_name().is_some_and(|name| name.to_string_lossy().contains(".so."));
        is_versioned_library || file.extension().is_some_and(|own| INPUT_EXTENSIONS.iter().any(|known| own == *known))
    }
}

/// The bytes of the executable for an object.
pub fn link(object: &[u8], options: &LinkOptions) -> Result<Vec<u8>, Error> {
    if options.is_empty()
        && !options.line_tables
        && let Some(executable) = link_in_memory(object)
    {
        return Ok(executable);
    }
    tools::link(object, options)
}

/// Gives `None` if the system has no GNU C library, or that lacks a function that the program calls.
fn link_in_memory(object: &[u8]) -> Option<Vec<u8>> {
    let image = image::Image::gather(&[object, RUNTIME])?;
    let libraries = libraries::Libraries::find(&image.imports)?;
    elf::write(image, &libraries)
}
