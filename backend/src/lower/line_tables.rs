//! DWARF for `-g`: a line table, and an entry for each function, by which a debugger finds it.

use crate::Error;
use crate::source_map::{Place, SourceMap};
use cranelift_codegen::gimli::write::{
    Address, AttributeValue, DwarfUnit, EndianVec, FileId, LineProgram, LineString, Range, RangeList, RelocateWriter,
    Relocation, RelocationTarget, Sections,
};
use cranelift_codegen::gimli::{self, Encoding, Format, LineEncoding, LittleEndian};
use cranelift_module::FuncId;
use cranelift_object::ObjectProduct;
use kontra_cps::Span;
use object::{RelocationEncoding, RelocationFlags, RelocationKind, SectionKind};
use rustc_hash::FxHashMap;
use std::os::unix::ffi::OsStringExt;

const ENCODING: Encoding = Encoding { format: Format::Dwarf32, version: 4, address_size: 8 };

/// The code from an offset in a function on comes from this span.
pub(super) struct Row {
    pub(super) offset: u32,
    pub(super) span: Span,
}

pub(super) struct LineTables<'a> {
    sources: &'a SourceMap<'a>,
    dwarf: DwarfUnit,
    files: FxHashMap<&'a str, FileId>,
    /// An address names a function by its position here.
    functions: Vec<FuncId>,
    ranges: Vec<Range>,
}

/// DWARF 4 ends a string with a zero, and a list of names with an empty one.
fn name(text: &[u8]) -> Vec<u8> {
    let name: Vec<u8> = text.iter().copied().filter(|&byte| byte != 0).collect();
    if name.is_empty() { b"?".into() } else { name }
}

impl<'a> LineTables<'a> {
    pub(super) fn new(sources: &'a SourceMap<'a>) -> Self {
        let folder = name(&std::env::current_dir().unwrap_or_default().into_os_string().into_vec());
        let main = name(sources.main_file().unwrap_or_default().as_bytes());
        let mut dwarf = DwarfUnit::new(ENCODING);
        let working_folder = LineString::String(folder.clone());
        let main_file = LineString::String(main.clone());
        dwarf.unit.line_program =
            LineProgram::new(ENCODING, LineEncoding::default(), working_folder, None, main_file, None);

        let root = dwarf.unit.get_mut(dwarf.unit.root());
        root.set(gimli::DW_AT_producer, AttributeValue::String(b"Kontra".into()));
        root.set(gimli::DW_AT_name, AttributeValue::String(main));
        root.set(gimli::DW_AT_comp_dir, AttributeValue::String(folder));
        root.set(gimli::DW_AT_low_pc, AttributeValue::Address(Address::Constant(0)));
        Self { sources, dwarf, files: FxHashMap::default(), functions: Vec::new(), ranges: Vec::new() }
    }

    /// Adds a function of this many bytes, unless no part of it has a place. The rows are in order.
    pub(super) fn add_function(&mut self, id: FuncId, source_name: &str, size: u64, rows: &[Row]) {
        let sources = self.sources;
        let mut placed = rows.iter().filter_map(|row| Some((row.offset, sources.place(row.span)?))).peekable();
        let Some(&(_, first)) = placed.peek() else { return };
        let start = Address::Symbol { symbol: self.functions.len(), addend: 0 };
        self.functions.push(id);
        self.ranges.push(Range::StartLength { begin: start, length: size });

        // The prologue counts as part of the first line.
        self.dwarf.unit.line_program.begin_sequence(Some(start));
        self.add_row(0, first);
        for (offset, place) in placed {
            self.add_row(offset, place);
        }
        self.dwarf.unit.line_program.end_sequence(size);

        let entry = self.dwarf.unit.add(self.dwarf.unit.root(), gimli::DW_TAG_subprogram);
        let entry = self.dwarf.unit.get_mut(entry);
        entry.set(gimli::DW_AT_name, AttributeValue::String(name(source_name.as_bytes())));
        entry.set(gimli::DW_AT_low_pc, AttributeValue::Address(start));
        entry.set(gimli::DW_AT_high_pc, AttributeValue::Udata(size));
    }

    fn add_row(&mut self, offset: u32, place: Place<'a>) {
        let program = &mut self.dwarf.unit.line_program;
        let file = *self.files.entry(place.file).or_insert_with(|| {
            program.add_file(LineString::String(name(place.file.as_bytes())), program.default_directory(), None)
        });
        let row = program.row();
        row.address_offset = offset.into();
        row.file = file;
        row.line = place.line as u64;
        row.column = place.column as u64;
        program.generate_row();
    }

    /// Adds the sections to an object.
    pub(super) fn write(mut self, product: &mut ObjectProduct) -> Result<(), Error> {
        let unit = &mut self.dwarf.unit;
        let ranges = unit.ranges.add(RangeList(self.ranges));
        unit.get_mut(unit.root()).set(gimli::DW_AT_ranges, AttributeValue::RangeListRef(ranges));
        let mut sections = Sections::new(Section { bytes: EndianVec::new(LittleEndian), relocations: Vec::new() });
        self.dwarf.write(&mut sections).map_err(Error::cannot_generate)?;

        // The sections refer to each other, so all are made before any is relocated.
        let mut ids = FxHashMap::default();
        sections.for_each(|id, section| {
            if !section.bytes.slice().is_empty() {
                let added = product.object.add_section(Vec::new(), id.name().into(), SectionKind::Debug);
                product.object.set_section_data(added, section.bytes.slice().to_vec(), 1);
                ids.insert(id, added);
            }
            Ok::<_, Error>(())
        })?;
        sections.for_each(|id, section| {
            for relocation in &section.relocations {
                let symbol = match relocation.target {
                    RelocationTarget::Symbol(position) => product.function_symbol(self.functions[position]),
                    RelocationTarget::Section(target) => product.object.section_symbol(ids[&target]),
                };
                let kind = RelocationKind::Absolute;
                let flags =
                    RelocationFlags::Generic { kind, encoding: RelocationEncoding::Generic, size: 8 * relocation.size };
                let entry = object::write::Relocation {
                    offset: relocation.offset as u64,
                    symbol,
                    addend: relocation.addend,
                    flags,
                };
                product.object.add_relocation(ids[&id], entry).map_err(Error::cannot_generate)?;
            }
            Ok(())
        })
    }
}

#[derive(Clone)]
struct Section {
    bytes: EndianVec<LittleEndian>,
    relocations: Vec<Relocation>,
}

impl RelocateWriter for Section {
    type Writer = EndianVec<LittleEndian>;

    fn writer(&self) -> &Self::Writer {
        &self.bytes
    }

    fn writer_mut(&mut self) -> &mut Self::Writer {
        &mut self.bytes
    }

    fn relocate(&mut self, relocation: Relocation) {
        self.relocations.push(relocation);
    }
}
