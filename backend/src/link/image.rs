//! Gathers the sections of some objects that the entry point leads to, and lists the addresses to be filled in.
//!
//! It knows only what Cranelift and rustc emit for the runtime and a program, and gives `None` for anything else.

use object::elf::{self, FileHeader64, SectionHeader64, Sym64};
use object::read::elf::{FileHeader, Rela, RelocationSections, SectionHeader, SectionTable, Sym, SymbolTable};
use object::{LittleEndian, SectionIndex, SymbolIndex};
use rustc_hash::FxHashMap;

const LE: LittleEndian = LittleEndian;
type Elf = FileHeader64<LittleEndian>;

/// The runtime's stand-in for C's start-up code.
const ENTRY: &[u8] = b"kontra_entry";
/// No section of the inputs asks for more alignment than this, which each part has.
pub(super) const ALIGNMENT: usize = 64;
/// `jmp [rip + …]`, which has a distance of four bytes after it.
const JUMP_THROUGH_MEMORY: [u8; 2] = [0xff, 0x25];

/// A section of the executable.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Part {
    Constants,
    Unwinding,
    Code,
    /// The global offset table.
    Addresses,
    Data,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Location {
    pub(super) part: Part,
    pub(super) offset: usize,
}

impl Location {
    fn plus(self, bytes: u64) -> Self {
        Self { offset: self.offset + bytes as usize, ..self }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Target {
    Own(Location),
    /// A position among the imports.
    Import(usize),
}

/// Eight bytes that the dynamic loader sets to an address.
pub(super) struct Pointer {
    pub(super) at: Location,
    pub(super) target: Target,
    pub(super) addend: i64,
}

/// Four bytes that hold the distance from themselves to another place.
pub(super) struct Distance {
    pub(super) at: Location,
    pub(super) target: Location,
    pub(super) addend: i64,
}

pub(super) struct Symbol<'a> {
    pub(super) name: &'a [u8],
    pub(super) location: Location,
    pub(super) size: u64,
    /// `STT_FUNC` or `STT_OBJECT`.
    pub(super) kind: u8,
}

/// The contents of an executable, before it has addresses.
#[derive(Default)]
pub(super) struct Image<'a> {
    /// The bytes of each [`Part`].
    pub(super) parts: [Vec<u8>; 5],
    pub(super) pointers: Vec<Pointer>,
    pub(super) distances: Vec<Distance>,
    /// The names that no object defines.
    pub(super) imports: Vec<&'a [u8]>,
    pub(super) symbols: Vec<Symbol<'a>>,
    /// The offset of the entry point in the code.
    pub(super) entry: usize,
}

#[derive(Clone, Copy)]
struct Object<'a> {
    bytes: &'a [u8],
    sections: SectionTable<'a, Elf>,
    symbols: SymbolTable<'a, Elf>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct SectionId {
    object: usize,
    index: SectionIndex,
}

#[derive(Clone, Copy)]
struct SymbolId {
    object: usize,
    index: SymbolIndex,
}

#[derive(Default)]
struct Gatherer<'a> {
    objects: Vec<Object<'a>>,
    relocation_sections: Vec<RelocationSections>,
    globals: FxHashMap<&'a [u8], SymbolId>,
    image: Image<'a>,
    placed: FxHashMap<SectionId, Location>,
    /// The sections that have been placed, and whose relocations have not been read.
    worklist: Vec<SectionId>,
    /// The entry of each target in the global offset table.
    addresses: FxHashMap<Target, Location>,
}

impl<'a> Image<'a> {
    pub(super) fn gather(objects: &[&'a [u8]]) -> Option<Self> {
        let mut gatherer = Gatherer::default();
        for bytes in objects {
            gatherer.add_object(bytes)?;
        }
        let Target::Own(entry) = gatherer.target(*gatherer.globals.get(ENTRY)?)? else { return None };
        gatherer.image.entry = entry.offset;
        while let Some(section) = gatherer.worklist.pop() {
            for relocation in gatherer.relocations(section)? {
                gatherer.relocate(
                    section.object,
                    relocation,
                    gatherer.placed[&section].plus(relocation.r_offset(LE)),
                )?;
            }
        }
        for object in 0..objects.len() {
            gatherer.add_unwinding(object)?;
            gatherer.add_symbols(object)?;
        }
        Some(gatherer.image)
    }

    /// Adds bytes to the end of a part.
    fn append(&mut self, part: Part, bytes: &[u8], alignment: usize) -> Location {
        let contents = &mut self.parts[part as usize];
        let offset = contents.len().next_multiple_of(alignment.max(1));
        contents.resize(offset, 0);
        contents.extend(bytes);
        Location { part, offset }
    }
}

impl<'a> Gatherer<'a> {
    fn add_object(&mut self, bytes: &'a [u8]) -> Option<()> {
        let sections = Elf::parse(bytes).ok()?.sections(LE, bytes).ok()?;
        let symbols = sections.symbols(LE, bytes, elf::SHT_SYMTAB).ok()?;
        for (index, symbol) in symbols.enumerate() {
            if !symbol.is_local() && !symbol.is_undefined(LE) {
                self.globals
                    .insert(symbols.symbol_name(LE, symbol).ok()?, SymbolId { object: self.objects.len(), index });
            }
        }
        self.relocation_sections.push(sections.relocation_sections(LE, symbols.section()).ok()?);
        self.objects.push(Object { bytes, sections, symbols });
        Some(())
    }

    fn header(&self, section: SectionId) -> Option<&'a SectionHeader64<LittleEndian>> {
        self.objects[section.object].sections.section(section.index).ok()
    }

    fn relocations(&self, section: SectionId) -> Option<&'a [elf::Rela64<LittleEndian>]> {
        let Some(index) = self.relocation_sections[section.object].get(section.index) else { return Some(&[]) };
        let header = self.header(SectionId { index, ..section })?;
        header.data_as_array(LE, self.objects[section.object].bytes).ok()
    }

    /// A symbol, with its section if it has one.
    fn symbol(&self, id: SymbolId) -> Option<(&'a Sym64<LittleEndian>, Option<SectionId>)> {
        let symbols = self.objects[id.object].symbols;
        let symbol = symbols.symbol(id.index).ok()?;
        let section = symbols.symbol_section(LE, symbol, id.index).ok()?;
        Some((symbol, section.map(|index| SectionId { object: id.object, index })))
    }

    /// What a symbol stands for. Its section becomes part of the image.
    fn target(&mut self, id: SymbolId) -> Option<Target> {
        let (symbol, section) = self.symbol(id)?;
        if let Some(section) = section {
            return Some(Target::Own(self.place(section)?.plus(symbol.st_value(LE))));
        }
        if !symbol.is_undefined(LE) {
            return None;
        }
        let name = self.objects[id.object].symbols.symbol_name(LE, symbol).ok()?;
        if let Some(&definition) = self.globals.get(name) {
            return self.target(definition);
        }
        let imports = &mut self.image.imports;
        let position = imports.iter().position(|&import| import == name).unwrap_or(imports.len());
        if position == imports.len() {
            imports.push(name);
        }
        Some(Target::Import(position))
    }

    fn place(&mut self, section: SectionId) -> Option<Location> {
        if let Some(&location) = self.placed.get(&section) {
            return Some(location);
        }
        let header = self.header(section)?;
        let flags = header.sh_flags(LE) as u32;
        let alignment = header.sh_addralign(LE) as usize;
        if flags & elf::SHF_TLS != 0 || alignment > ALIGNMENT {
            return None;
        }
        let part = if flags & elf::SHF_EXECINSTR != 0 {
            Part::Code
        } else if flags & elf::SHF_WRITE != 0 {
            Part::Data
        } else {
            Part::Constants
        };
        // A section of zeros has a size, and no bytes. The runtime's are small.
        let location = self.image.append(part, header.data(LE, self.objects[section.object].bytes).ok()?, alignment);
        self.image.parts[part as usize].resize(location.offset + header.sh_size(LE) as usize, 0);
        self.placed.insert(section, location);
        self.worklist.push(section);
        Some(location)
    }

    fn relocate(&mut self, object: usize, relocation: &elf::Rela64<LittleEndian>, at: Location) -> Option<()> {
        let target = self.target(SymbolId { object, index: relocation.symbol(LE, false)? })?;
        let addend = relocation.r_addend(LE);
        let target = match (relocation.r_type(LE, false), target) {
            (elf::R_X86_64_64, _) if at.part == Part::Data => {
                self.image.pointers.push(Pointer { at, target, addend });
                return Some(());
            }
            (elf::R_X86_64_PC32 | elf::R_X86_64_PLT32, Target::Own(location)) => location,
            (elf::R_X86_64_PLT32, Target::Import(_)) => self.add_jump(target),
            (elf::R_X86_64_GOTPCREL | elf::R_X86_64_GOTPCRELX | elf::R_X86_64_REX_GOTPCRELX, _) => {
                self.address_of(target)
            }
            _ => return None,
        };
        self.image.distances.push(Distance { at, target, addend });
        Some(())
    }

    fn address_of(&mut self, target: Target) -> Location {
        *self.addresses.entry(target).or_insert_with(|| {
            let at = self.image.append(Part::Addresses, &[0; 8], 8);
            self.image.pointers.push(Pointer { at, target, addend: 0 });
            at
        })
    }

    /// A jump to an import, for a call that does not go through its address by itself.
    fn add_jump(&mut self, import: Target) -> Location {
        let jump = self.image.append(Part::Code, &JUMP_THROUGH_MEMORY, 8);
        let at = self.image.append(Part::Code, &[0; 4], 1);
        let target = self.address_of(import);
        self.image.distances.push(Distance { at, target, addend: -4 });
        jump
    }

    /// Copies the records of `.eh_frame` that describe code of the image. Each is a length, and then either zero, for one
    /// that others share, or the distance back to such a one and the distance to its code.
    fn add_unwinding(&mut self, object: usize) -> Option<()> {
        let Object { bytes, sections, .. } = self.objects[object];
        let Some((index, header)) = sections.section_by_name(LE, b".eh_frame") else { return Some(()) };
        let records = header.data(LE, bytes).ok()?;
        let word_at = |offset: usize| Some(u32::from_le_bytes(*records.get(offset..)?.first_chunk()?) as usize);
        let relocations = self.relocations(SectionId { object, index })?;

        let mut shared = FxHashMap::default();
        let mut start = 0;
        while let Some(length @ 1..) = word_at(start) {
            let record = records.get(start..start + 4 + length)?;
            let back = word_at(start + 4)?;
            if back == 0 {
                shared.insert(start, self.image.append(Part::Unwinding, record, 1).offset);
            } else {
                let relocation = relocations.iter().find(|relocation| relocation.r_offset(LE) == start as u64 + 8)?;
                let (_, code) = self.symbol(SymbolId { object, index: relocation.symbol(LE, false)? })?;
                if self.placed.contains_key(&code?) {
                    let copy = self.image.append(Part::Unwinding, &record[..4], 1);
                    let new_back = copy.offset + 4 - shared.get(&(start + 4).checked_sub(back)?)?;
                    self.image.append(Part::Unwinding, &(new_back as u32).to_le_bytes(), 1);
                    let rest = self.image.append(Part::Unwinding, &record[8..], 1);
                    self.relocate(object, relocation, rest)?;
                }
            }
            start += record.len();
        }
        Some(())
    }

    /// Lists the functions and variables of the image, for debuggers and profilers.
    fn add_symbols(&mut self, object: usize) -> Option<()> {
        let symbols = self.objects[object].symbols;
        for (index, symbol) in symbols.enumerate() {
            if matches!(symbol.st_type(), elf::STT_FUNC | elf::STT_OBJECT)
                && let (_, Some(section)) = self.symbol(SymbolId { object, index })?
                && let Some(start) = self.placed.get(&section)
            {
                let name = symbols.symbol_name(LE, symbol).ok()?;
                let location = start.plus(symbol.st_value(LE));
                self.image.symbols.push(Symbol { name, location, size: symbol.st_size(LE), kind: symbol.st_type() });
            }
        }
        Some(())
    }
}
