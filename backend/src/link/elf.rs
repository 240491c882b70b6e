//! Writes an image as a position-independent executable, whose imports are bound when it starts.
//!
//! The file has four segments, with no padding between them. In memory each is one page further along than the last, so
//! that no two share a page.

use super::image::{ALIGNMENT, Image, Location, Part, Target};
use super::libraries::Libraries;
use object::write::StringId;
use object::write::elf::{FileHeader, ProgramHeader, Rel, SectionHeader, SectionIndex, Sym, Vernaux, Verneed, Writer};
use object::{Endianness, elf};
use std::ops::Range;

const PAGE_BYTES: usize = 4096;
/// The four segments, and those for the headers, the loader, the dynamic section, the stack and `RELRO`.
const PROGRAM_HEADERS: u32 = 9;
/// How many entries `write_dynamic_section` writes besides the names of libraries.
const DYNAMIC_ENTRIES: usize = 14;
/// The versions before this stand for "local" and "any".
const FIRST_VERSION: usize = 2;

/// The parts, in the order of the file.
const PARTS: [Part; 5] = [Part::Constants, Part::Unwinding, Part::Code, Part::Addresses, Part::Data];

#[derive(Clone, Copy)]
enum Segment {
    ReadOnly,
    Executable,
    /// It is read-only once the loader has filled it in.
    Relocated,
    Writable,
}

impl Segment {
    fn address(self, offset: usize) -> u64 {
        (offset + self as usize * PAGE_BYTES) as u64
    }

    fn header(self, kind: u32, range: &Range<usize>) -> ProgramHeader {
        let p_flags = match self {
            Segment::ReadOnly => elf::PF_R,
            Segment::Executable => elf::PF_R | elf::PF_X,
            Segment::Relocated | Segment::Writable => elf::PF_R | elf::PF_W,
        };
        let address = self.address(range.start);
        let size = range.len() as u64;
        let p_align = if kind == elf::PT_LOAD { PAGE_BYTES as u64 } else { 1 };
        let p_offset = range.start as u64;
        ProgramHeader {
            p_type: kind,
            p_flags,
            p_offset,
            p_vaddr: address,
            p_paddr: address,
            p_filesz: size,
            p_memsz: size,
            p_align,
        }
    }
}

impl Part {
    fn name(self) -> &'static [u8] {
        match self {
            Part::Constants => b".rodata",
            Part::Unwinding => b".eh_frame",
            Part::Code => b".text",
            Part::Addresses => b".got",
            Part::Data => b".data",
        }
    }

    fn segment(self) -> Segment {
        match self {
            Part::Constants | Part::Unwinding => Segment::ReadOnly,
            Part::Code => Segment::Executable,
            Part::Addresses => Segment::Relocated,
            Part::Data => Segment::Writable,
        }
    }
}

/// A section that the writer has no methods for.
struct Section {
    name: StringId,
    index: SectionIndex,
    range: Range<usize>,
}

impl Section {
    fn declare(writer: &mut Writer, name: &'static [u8]) -> Self {
        Self { name: writer.add_section_name(name), index: writer.reserve_section_index(), range: 0..0 }
    }

    fn reserve(&mut self, writer: &mut Writer, size: usize, alignment: usize) {
        let start = writer.reserve(size, alignment);
        self.range = start..start + size;
    }

    fn header(&self, segment: Segment, alignment: usize) -> SectionHeader {
        let access = match segment {
            Segment::ReadOnly => 0,
            Segment::Executable => elf::SHF_EXECINSTR,
            Segment::Relocated | Segment::Writable => elf::SHF_WRITE,
        };
        SectionHeader {
            name: Some(self.name),
            sh_type: elf::SHT_PROGBITS,
            sh_flags: (elf::SHF_ALLOC | access).into(),
            sh_addr: segment.address(self.range.start),
            sh_offset: self.range.start as u64,
            sh_size: self.range.len() as u64,
            sh_link: 0,
            sh_info: 0,
            sh_addralign: alignment as u64,
            sh_entsize: 0,
        }
    }
}

/// Where everything is in the file. The tables for the loader are in the first segment, where an offset is an address.
struct Layout {
    program_headers: Range<usize>,
    loader: Section,
    import_symbols: usize,
    import_names: usize,
    import_versions: usize,
    needed_versions: usize,
    pointers: Section,
    /// In the order of [`PARTS`].
    parts: Vec<Section>,
    dynamic: Range<usize>,
    symbol_names: Vec<StringId>,
}

impl Layout {
    fn part(&self, part: Part) -> &Section {
        &self.parts[part as usize]
    }

    fn address(&self, location: Location) -> u64 {
        location.part.segment().address(self.part(location.part).range.start + location.offset)
    }
}

/// Gives `None` if the executable would be too large for its own distances.
pub(super) fn write(mut image: Image, libraries: &Libraries) -> Option<Vec<u8>> {
    let mut file = Vec::new();
    let mut writer = Writer::new(Endianness::Little, true, &mut file);
    let layout = lay_out(&mut writer, &image, libraries);
    for distance in &image.distances {
        let bytes = layout.address(distance.target) as i64 + distance.addend - layout.address(distance.at) as i64;
        let field = image.parts[distance.at.part as usize].get_mut(distance.at.offset..)?.first_chunk_mut()?;
        *field = i32::try_from(bytes).ok()?.to_le_bytes();
    }

    let e_entry = layout.address(Location { part: Part::Code, offset: image.entry });
    let header =
        FileHeader { os_abi: 0, abi_version: 0, e_type: elf::ET_DYN, e_machine: elf::EM_X86_64, e_entry, e_flags: 0 };
    writer.write_file_header(&header).ok()?;
    write_program_headers(&mut writer, &layout);
    writer.write(&libraries.loader);
    write_imports(&mut writer, &image, libraries);
    write_pointers(&mut writer, &image, &layout);
    for part in PARTS {
        writer.pad_until(layout.part(part).range.start);
        writer.write(&image.parts[part as usize]);
        if part == Part::Addresses {
            write_dynamic_section(&mut writer, &layout, libraries).ok()?;
        }
    }
    write_symbols(&mut writer, &image, &layout);
    write_section_headers(&mut writer, &layout);
    Some(file)
}

/// The writer has to be told of everything in the order in which it will be written.
fn lay_out<'a, 'i: 'a>(writer: &mut Writer<'a>, image: &Image<'i>, libraries: &'a Libraries) -> Layout {
    // The sections get their numbers.
    writer.reserve_null_section_index();
    let mut loader = Section::declare(writer, b".interp");
    writer.reserve_dynsym_section_index();
    writer.reserve_dynstr_section_index();
    writer.reserve_gnu_versym_section_index();
    writer.reserve_gnu_verneed_section_index();
    let mut pointers = Section::declare(writer, b".rela.dyn");
    let mut parts = Vec::new();
    for part in PARTS {
        parts.push(Section::declare(writer, part.name()));
        if part == Part::Addresses {
            writer.reserve_dynamic_section_index();
        }
    }
    writer.reserve_symtab_section_index();
    writer.reserve_strtab_section_index();
    writer.reserve_shstrtab_section_index();

    // So do the symbols and the names.
    for import in &image.imports {
        writer.add_dynamic_string(import);
        writer.reserve_dynamic_symbol_index();
    }
    let mut version_count = 0;
    for library in &libraries.needed {
        writer.add_dynamic_string(library.name);
        for version in &library.versions {
            writer.add_dynamic_string(version);
            version_count += 1;
        }
    }
    let mut symbol_names = Vec::new();
    for symbol in &image.symbols {
        symbol_names.push(writer.add_string(symbol.name));
        writer.reserve_symbol_index(Some(parts[symbol.location.part as usize].index));
    }

    // Then each gets its place.
    writer.reserve_file_header();
    let headers_start = writer.reserved_len();
    writer.reserve_program_headers(PROGRAM_HEADERS);
    let program_headers = headers_start..writer.reserved_len();
    loader.reserve(writer, libraries.loader.len(), 1);
    let import_symbols = writer.reserve_dynsym();
    let import_names = writer.reserve_dynstr();
    let import_versions = writer.reserve_gnu_versym();
    let needed_versions = writer.reserve_gnu_verneed(libraries.needed.len(), version_count);
    pointers.range = writer.reserve_relocations(image.pointers.len(), true)..writer.reserved_len();
    let mut dynamic = 0..0;
    for (part, section) in PARTS.into_iter().zip(&mut parts) {
        section.reserve(writer, image.parts[part as usize].len(), ALIGNMENT);
        if part == Part::Addresses {
            dynamic = writer.reserve_dynamic(libraries.needed.len() + DYNAMIC_ENTRIES)..writer.reserved_len();
        }
    }
    writer.reserve_symtab();
    writer.reserve_strtab();
    writer.reserve_shstrtab();
    writer.reserve_section_headers();
    Layout {
        program_headers,
        loader,
        import_symbols,
        import_names,
        import_versions,
        needed_versions,
        pointers,
        parts,
        dynamic,
        symbol_names,
    }
}

fn write_program_headers(writer: &mut Writer, layout: &Layout) {
    let relocated = layout.part(Part::Addresses).range.start..layout.dynamic.end;
    // The loader protects only whole pages, and the rest of this one is unused.
    let mut protected = Segment::Relocated.header(elf::PT_GNU_RELRO, &relocated);
    protected.p_memsz = (relocated.end.next_multiple_of(PAGE_BYTES) - relocated.start) as u64;
    protected.p_flags = elf::PF_R;
    let stack = ProgramHeader { p_vaddr: 0, p_paddr: 0, ..Segment::Writable.header(elf::PT_GNU_STACK, &(0..0)) };

    let headers: [ProgramHeader; PROGRAM_HEADERS as usize] = [
        Segment::ReadOnly.header(elf::PT_PHDR, &layout.program_headers),
        Segment::ReadOnly.header(elf::PT_INTERP, &layout.loader.range),
        Segment::ReadOnly.header(elf::PT_LOAD, &(0..layout.part(Part::Unwinding).range.end)),
        Segment::Executable.header(elf::PT_LOAD, &layout.part(Part::Code).range),
        Segment::Relocated.header(elf::PT_LOAD, &relocated),
        Segment::Writable.header(elf::PT_LOAD, &layout.part(Part::Data).range),
        Segment::Relocated.header(elf::PT_DYNAMIC, &layout.dynamic),
        protected,
        stack,
    ];
    for header in &headers {
        writer.write_program_header(header);
    }
}

fn write_imports<'a>(writer: &mut Writer<'a>, image: &Image<'a>, libraries: &'a Libraries) {
    writer.write_null_dynamic_symbol();
    for (import, definition) in image.imports.iter().zip(&libraries.definitions) {
        let kind = if definition.is_function { elf::STT_FUNC } else { elf::STT_OBJECT };
        let name = Some(writer.get_dynamic_string(import));
        let st_info = elf::STB_GLOBAL << 4 | kind;
        writer.write_dynamic_symbol(&Sym {
            name,
            section: None,
            st_info,
            st_other: 0,
            st_shndx: 0,
            st_value: 0,
            st_size: 0,
        });
    }
    writer.write_dynstr();

    writer.write_null_gnu_versym();
    for definition in &libraries.definitions {
        writer.write_gnu_versym((FIRST_VERSION + definition.version) as u16);
    }
    writer.write_align_gnu_verneed();
    let mut index = FIRST_VERSION as u16;
    for library in &libraries.needed {
        let file = writer.get_dynamic_string(library.name);
        writer.write_gnu_verneed(&Verneed {
            version: elf::VER_NEED_CURRENT,
            aux_count: library.versions.len() as u16,
            file,
        });
        for version in &library.versions {
            writer.write_gnu_vernaux(&Vernaux { flags: 0, index, name: writer.get_dynamic_string(version) });
            index += 1;
        }
    }
}

fn write_pointers(writer: &mut Writer, image: &Image, layout: &Layout) {
    writer.write_align_relocation();
    for pointer in &image.pointers {
        let r_offset = layout.address(pointer.at);
        let relocation = match pointer.target {
            Target::Own(location) => {
                let r_addend = layout.address(location) as i64 + pointer.addend;
                Rel { r_offset, r_sym: 0, r_type: elf::R_X86_64_RELATIVE, r_addend }
            }
            // The first symbol is the null one.
            Target::Import(position) => {
                Rel { r_offset, r_sym: position as u32 + 1, r_type: elf::R_X86_64_64, r_addend: pointer.addend }
            }
        };
        writer.write_relocation(true, &relocation);
    }
}

fn write_dynamic_section<'a>(
    writer: &mut Writer<'a>,
    layout: &Layout,
    libraries: &'a Libraries,
) -> object::write::Result<()> {
    writer.write_align_dynamic();
    for library in &libraries.needed {
        writer.write_dynamic_string(elf::DT_NEEDED, writer.get_dynamic_string(library.name))?;
    }
    let entries: [(i64, usize); DYNAMIC_ENTRIES] = [
        (elf::DT_SYMTAB, layout.import_symbols),
        (elf::DT_SYMENT, size_of::<elf::Sym64<Endianness>>()),
        (elf::DT_STRTAB, layout.import_names),
        (elf::DT_STRSZ, writer.dynstr_len()),
        (elf::DT_VERSYM, layout.import_versions),
        (elf::DT_VERNEED, layout.needed_versions),
        (elf::DT_VERNEEDNUM, libraries.needed.len()),
        (elf::DT_RELA, layout.pointers.range.start),
        (elf::DT_RELASZ, layout.pointers.range.len()),
        (elf::DT_RELAENT, size_of::<elf::Rela64<Endianness>>()),
        (elf::DT_FLAGS, elf::DF_BIND_NOW as usize),
        (elf::DT_FLAGS_1, (elf::DF_1_NOW | elf::DF_1_PIE) as usize),
        // A debugger finds the libraries through this one.
        (elf::DT_DEBUG, 0),
        (elf::DT_NULL, 0),
    ];
    for (tag, value) in entries {
        writer.write_dynamic(tag, value as u64)?;
    }
    Ok(())
}

fn write_symbols(writer: &mut Writer, image: &Image, layout: &Layout) {
    writer.write_null_symbol();
    for (symbol, &name) in image.symbols.iter().zip(&layout.symbol_names) {
        writer.write_symbol(&Sym {
            name: Some(name),
            section: Some(layout.part(symbol.location.part).index),
            st_info: elf::STB_LOCAL << 4 | symbol.kind,
            st_other: 0,
            st_shndx: 0,
            st_value: layout.address(symbol.location),
            st_size: symbol.size,
        });
    }
    writer.write_strtab();
    writer.write_shstrtab();
}

fn write_section_headers(writer: &mut Writer, layout: &Layout) {
    writer.write_null_section_header();
    writer.write_section_header(&layout.loader.header(Segment::ReadOnly, 1));
    writer.write_dynsym_section_header(layout.import_symbols as u64, 1);
    writer.write_dynstr_section_header(layout.import_names as u64);
    writer.write_gnu_versym_section_header(layout.import_versions as u64);
    writer.write_gnu_verneed_section_header(layout.needed_versions as u64);
    let pointers = SectionHeader {
        sh_type: elf::SHT_RELA,
        sh_link: writer.dynsym_index().0,
        sh_entsize: size_of::<elf::Rela64<Endianness>>() as u64,
        ..layout.pointers.header(Segment::ReadOnly, 8)
    };
    writer.write_section_header(&pointers);
    for part in PARTS {
        writer.write_section_header(&layout.part(part).header(part.segment(), ALIGNMENT));
        if part == Part::Addresses {
            writer.write_dynamic_section_header(Segment::Relocated.address(layout.dynamic.start));
        }
    }
    writer.write_symtab_section_header(writer.symbol_count());
    writer.write_strtab_section_header();
    writer.write_shstrtab_section_header();
}
