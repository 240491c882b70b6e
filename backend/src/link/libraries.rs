//! Finds a program's imports in the C library and the mathematics library that Kontra itself would load.

use object::elf::{self, FileHeader64};
use object::read::elf::{FileHeader, ProgramHeader};
use object::{LittleEndian, ReadCache};
use std::ffi::{CStr, OsStr, c_char};
use std::fs::File;
use std::os::unix::ffi::OsStrExt;
use std::ptr::null;

const LE: LittleEndian = LittleEndian;
const NAMES: [&CStr; 2] = [c"libc.so.6", c"libm.so.6"];

/// A library that defines some import.
pub(super) struct Library {
    pub(super) name: &'static [u8],
    /// The versions of the symbols that the program needs from it.
    pub(super) versions: Vec<Vec<u8>>,
}

/// How an import is bound.
#[derive(Clone, Copy)]
pub(super) struct Definition {
    /// The position of its version among those of all the libraries.
    pub(super) version: usize,
    pub(super) is_function: bool,
}

pub(super) struct Libraries {
    /// The path of the dynamic loader, with a zero after it.
    pub(super) loader: Vec<u8>,
    pub(super) needed: Vec<Library>,
    /// One for each import.
    pub(super) definitions: Vec<Definition>,
}

/// What is known while the libraries are read.
struct Search<'a> {
    imports: &'a [&'a [u8]],
    loader: Option<Vec<u8>>,
    needed: Vec<Library>,
    definitions: Vec<Option<Definition>>,
}

impl Libraries {
    pub(super) fn find(imports: &[&[u8]]) -> Option<Self> {
        let mut search = Search { imports, loader: None, needed: Vec::new(), definitions: vec![None; imports.len()] };
        for name in NAMES {
            if search.definitions.iter().any(Option::is_none) {
                search.read_library(name)?;
            }
        }
        let definitions = search.definitions.into_iter().collect::<Option<_>>()?;
        Some(Self { loader: search.loader?, needed: search.needed, definitions })
    }
}

impl Search<'_> {
    fn read_library(&mut self, name: &'static CStr) -> Option<()> {
        let file = &ReadCache::new(open_library(name)?);
        let header = FileHeader64::<LittleEndian>::parse(file).ok()?;
        // The C library can be run, and so names the loader.
        for segment in header.program_headers(LE, file).ok()? {
            if let Some(path) = segment.interpreter(LE, file).ok()? {
                self.loader = Some([path, b"\0"].concat());
            }
        }
        let sections = header.sections(LE, file).ok()?;
        let symbols = sections.symbols(LE, file, elf::SHT_DYNSYM).ok()?;
        let versions = sections.versions(LE, file).ok()??;
        let (table, _) = sections.gnu_hash(LE, file).ok()??;

        let earlier_versions: usize = self.needed.iter().map(|library| library.versions.len()).sum();
        let mut library = Library { name: name.to_bytes(), versions: Vec::new() };
        for (import, definition) in self.imports.iter().zip(&mut self.definitions) {
            // With no version asked for, this finds the one that a linker would choose.
            if definition.is_none()
                && let Some((index, symbol)) = table.find(LE, import, elf::gnu_hash(import), None, &symbols, &versions)
            {
                let version = versions.version(versions.version_index(LE, index)).ok()??.name();
                let position = library.versions.iter().position(|own| own == version).unwrap_or(library.versions.len());
                if position == library.versions.len() {
                    library.versions.push(version.into());
                }
                let is_function = matches!(symbol.st_type(), elf::STT_FUNC | elf::STT_GNU_IFUNC);
                *definition = Some(Definition { version: earlier_versions + position, is_function });
            }
        }
        self.needed.push(library);
        Some(())
    }
}

/// The start of the loader's `link_map`.
#[repr(C)]
struct LinkMap {
    _address: usize,
    path: *const c_char,
}

/// Opens the file that the loader finds for a name.
fn open_library(name: &CStr) -> Option<File> {
    let mut map: *const LinkMap = null();
    // SAFETY: the name is a C string, and `dlinfo` stores a pointer to the map of a valid handle. The map and its path last
    // as long as the library is loaded, and it is never closed.
    let path = unsafe {
        let handle = libc::dlopen(name.as_ptr(), libc::RTLD_LAZY);
        if handle.is_null() || libc::dlinfo(handle, libc::RTLD_DI_LINKMAP, (&raw mut map).cast()) != 0 {
            return None;
        }
        CStr::from_ptr((*map).path)
    };
    File::open(OsStr::from_bytes(path.to_bytes())).ok()
}
