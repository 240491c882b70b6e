//! Links through the system's `cc`, which a program needs if it has C of its own, or line tables.

use super::{LinkOptions, RUNTIME};
use crate::{Error, Uninterrupted};
use std::ffi::OsString;
use std::path::{self, Path, PathBuf};
use std::process::{Command, Output};
use std::{fs, io};

// The tools run in a folder of their own, on these names and on absolute paths, so no name of a user's can be taken for
// an option.
const PROGRAM_OBJECT: &str = "program.o";
const RUNTIME_OBJECT: &str = "runtime.o";
const OUTPUT: &str = "output";

impl LinkOptions {
    /// The arguments of `cc` that follow the program's own objects.
    fn arguments(&self) -> Result<Vec<OsString>, Error> {
        let mut arguments: Vec<OsString> = vec!["-O2".into()];
        if self.line_tables {
            arguments.push("-g".into());
        }
        for file in &self.files {
            if !Self::can_link(file) {
                return Err(Error(format!("{} is not a .c, .s, .o, .a or .so file", file.display())));
            }
            fs::File::open(file).map_err(|error| Error(format!("cannot read {}: {error}", file.display())))?;
            arguments.push(absolute(file)?.into());
        }
        // A shared library is looked for in the same folders when the program runs.
        for folder in &self.folders {
            let folder = absolute(folder)?.into_os_string();
            arguments.extend([
                "-L".into(),
                folder.clone(),
                "-Xlinker".into(),
                "-rpath".into(),
                "-Xlinker".into(),
                folder,
            ]);
        }
        for library in &self.libraries {
            arguments.extend(["-l".into(), library.clone()]);
        }
        Ok(arguments)
    }
}

fn absolute(path: &Path) -> Result<PathBuf, Error> {
    path::absolute(path).map_err(|error| Error(format!("cannot use the path `{}`: {error}", path.display())))
}

/// The bytes of the executable for an object.
pub(super) fn link(object: &[u8], options: &LinkOptions) -> Result<Vec<u8>, Error> {
    let inputs = options.arguments()?;
    let workshop = Workshop::new()?;
    workshop.write(PROGRAM_OBJECT, object)?;
    workshop.write(RUNTIME_OBJECT, RUNTIME)?;
    let cc = |choice_of_linker: &[&str]| {
        let mut command = Command::new("cc");
        command.args([PROGRAM_OBJECT, RUNTIME_OBJECT]).args(&inputs).args(["-lm", "-o", OUTPUT]).args(choice_of_linker);
        command.arg("-Wl,--gc-sections,-z,noexecstack");
        if !options.line_tables {
            command.arg("-Wl,--strip-debug");
        }
        workshop.run(command)
    };

    // Linking is a large part of a small build, so gold, which is quicker, is tried first. It may not be installed.
    let mut output = cc(&["-fuse-ld=gold", "-fno-lto"])?;
    let was_killed = output.status.code().is_none();
    if !output.status.success() && !was_killed {
        output = cc(&[])?;
    }
    workshop.result(&output, "linking")
}

/// The bytes of a shared library with all of the user's C, for the interpreter to load.
pub fn shared_library(options: &LinkOptions) -> Result<Vec<u8>, Error> {
    let inputs = options.arguments()?;
    let workshop = Workshop::new()?;
    // Nothing in the library uses what the program will call, so the linker has to be told to keep it all.
    let mut command = Command::new("cc");
    command.args(["-shared", "-fPIC", "-o", OUTPUT, "-Wl,--no-as-needed,--whole-archive"]).args(inputs);
    command.args(["-Wl,--no-whole-archive", "-lm"]);
    workshop.result(&workshop.run(command)?, "linking")
}

/// The bytes of an archive with the runtime, which has `main`.
pub fn runtime_archive() -> Result<Vec<u8>, Error> {
    let workshop = Workshop::new()?;
    workshop.write(RUNTIME_OBJECT, RUNTIME)?;
    let mut command = Command::new("ar");
    command.args(["rcsD", OUTPUT, RUNTIME_OBJECT]);
    workshop.result(&workshop.run(command)?, "making the archive")
}

/// A temporary folder in which the system's tools run.
struct Workshop {
    folder: tempfile::TempDir,
    /// It is dropped last, so no signal ends the process before the folder has been removed.
    _guard: Uninterrupted,
}

impl Workshop {
    fn new() -> Result<Self, Error> {
        let guard = Uninterrupted::begin();
        Ok(Self { folder: tempfile::tempdir().map_err(unusable_folder)?, _guard: guard })
    }

    fn write(&self, name: &str, contents: &[u8]) -> Result<(), Error> {
        fs::write(self.folder.path().join(name), contents).map_err(unusable_folder)
    }

    fn run(&self, mut command: Command) -> Result<Output, Error> {
        command.current_dir(self.folder.path()).output().map_err(|error| {
            let tool = command.get_program().display();
            Error(format!("cannot run `{tool}`: {error}; install a C compiler, such as gcc or clang"))
        })
    }

    /// The file that a tool has made.
    fn result(&self, output: &Output, job: &str) -> Result<Vec<u8>, Error> {
        if !output.status.success() {
            let message = String::from_utf8_lossy(&output.stderr);
            return Err(Error(format!("{job} failed:\n{}", message.trim_end())));
        }
        fs::read(self.folder.path().join(OUTPUT)).map_err(unusable_folder)
    }
}

fn unusable_folder(error: io::Error) -> Error {
    Error(format!("cannot use a temporary folder: {error}; set TMPDIR to another"))
}
