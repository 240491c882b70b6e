//! Reads and writes text files, and finds modules for the Haskell front end.

use super::arguments::Input;
use super::decode::decode;
use super::package::Package;
use super::preprocess::{Settings, preprocess};
use kontra_backend::Blocking;
use kontra_frontend::haskell::{Files, Home, ModuleFile};
use std::fs::File;
use std::io::{self, Read};
use std::os::fd::AsFd;
use std::path::{Path, PathBuf};

/// Reading stops here, so that an endless file such as a device cannot fill the memory.
const MAX_FILE_MEGABYTES: u64 = 64;
pub(super) const MAX_FILE_BYTES: u64 = MAX_FILE_MEGABYTES << 20;

/// The text of a file, or of standard input if the path is `-`.
pub(super) fn read_text(path: &Path) -> Result<String, String> {
    Ok(decode(read_bytes(path)?))
}

/// The same, without decoding it.
pub(super) fn read_bytes(path: &Path) -> Result<Vec<u8>, String> {
    // One byte more than the limit shows that a file is over it.
    let bytes = read_at_most(path, MAX_FILE_BYTES + 1);
    let bytes = bytes.map_err(|error| format!("cannot read {}: {error}", path.display()))?;
    if bytes.len() as u64 > MAX_FILE_BYTES {
        return Err(format!("{} is larger than the limit of {MAX_FILE_MEGABYTES} MB", path.display()));
    }
    Ok(bytes)
}

fn read_at_most(path: &Path, limit: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if path == "-" {
        Blocking(io::stdin().as_fd()).take(limit).read_to_end(&mut bytes)?;
    } else {
        let file = File::open(path)?;
        bytes.reserve_exact(file.metadata()?.len().min(limit) as usize);
        file.take(limit).read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}

/// Writes a file, which appears whole or not at all.
pub(super) fn write_text(path: &Path, text: &str) -> Result<(), String> {
    let is_executable = false;
    kontra_backend::write_whole(path, text.as_bytes(), is_executable).map_err(|error| error.to_string())
}

/// The files of one compilation: where its modules are looked for, and which have been read.
pub(super) struct SourceFiles {
    /// The main file's folder, and then those given with `-i`.
    search_path: Vec<PathBuf>,
    /// The Haskell extensions that are on in every file.
    language_extensions: Vec<String>,
    packages: Vec<Package>,
    files_read: Vec<PathBuf>,
}

impl SourceFiles {
    /// The main file counts as read.
    pub(super) fn new(input: &Input) -> Result<Self, String> {
        let mut search_path = Vec::new();
        if let Some(folder) = input.file.parent() {
            search_path.push(folder.to_owned());
        }
        search_path.extend_from_slice(&input.folders);
        let packages = input.packages.iter().map(|folder| Package::read(folder)).collect::<Result<_, _>>()?;
        let language_extensions = input.extensions.clone();
        Ok(Self { search_path, language_extensions, packages, files_read: vec![input.file.clone()] })
    }

    /// Whether a path leads to a file that has been read, by any route.
    pub(super) fn has_read(&self, path: &Path) -> bool {
        let Ok(target) = path.canonicalize() else { return false };
        self.files_read.iter().any(|file| file.canonicalize().is_ok_and(|file| file == target))
    }

    /// Whether a file has been read under this very name.
    pub(super) fn has_read_as(&self, name: &str) -> bool {
        self.files_read.iter().any(|file| file.to_string_lossy() == name)
    }

    fn source_folders(&self, home: Home) -> &[PathBuf] {
        match home {
            Home::Program => &self.search_path,
            Home::Package(number) => &self.packages[number].source_folders,
        }
    }

    fn path_of_module(&self, module: &str, home: Home) -> Option<PathBuf> {
        let relative = module.replace('.', "/");
        for folder in self.source_folders(home) {
            for extension in ["hs", "lhs"] {
                let path = folder.join(&relative).with_extension(extension);
                if path.is_file() {
                    return Some(path);
                }
            }
        }
        None
    }

    /// An importer's own modules come first, and then those that the packages expose, in order.
    fn locate(&self, module: &str, importer: Home) -> Option<Result<(PathBuf, Home), String>> {
        if let Some(path) = self.path_of_module(module, importer) {
            return Some(Ok((path, importer)));
        }
        let number =
            self.packages.iter().position(|package| package.exposed_modules.iter().any(|own| own == module))?;
        let home = Home::Package(number);
        let missing = || {
            format!("the package {} exposes `{module}`, but has no .hs or .lhs file for it", self.packages[number].name)
        };
        Some(self.path_of_module(module, home).map(|path| (path, home)).ok_or_else(missing))
    }
}

impl Files for SourceFiles {
    fn find(&mut self, module: &str, importer: Home) -> Option<Result<ModuleFile, String>> {
        Some(self.locate(module, importer)?.and_then(|(path, home)| {
            let file = ModuleFile { path: path.display().to_string(), text: read_text(&path)?, home };
            self.files_read.push(path);
            Ok(file)
        }))
    }

    fn preprocess(&mut self, path: &str, text: &str, home: Home) -> Result<String, String> {
        let (folders, macros) = match home {
            Home::Program => (&self.search_path[..], &[][..]),
            Home::Package(number) => (&self.packages[number].include_folders[..], &self.packages[number].macros[..]),
        };
        preprocess(path, text, Settings { folders, macros, packages: &self.packages })
    }

    fn extensions(&self, home: Home) -> &[String] {
        match home {
            Home::Program => &self.language_extensions,
            Home::Package(number) => &self.packages[number].extensions,
        }
    }
}
