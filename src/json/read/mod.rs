//! Builds a program from a JSON document. Each method is named after what it reads.

mod atoms;
mod blocks;
mod declarations;
mod types;

use super::document::{Member, Node, Parsed};
use super::{EXTENDED_VERSION, PLAIN_VERSION, REPRESENTATIONS};
use kontra_cps::{ConstructorId, DataId, ForeignId, Program, Representation, Var, check_scope};
use std::collections::{HashMap, HashSet};
use types::TypeTable;

pub(super) fn read(document: &Node) -> Parsed<Program> {
    // The version comes first, since another one may have other keys.
    let version = document.get("version")?;
    let number = version.natural()?;
    if !(PLAIN_VERSION..=EXTENDED_VERSION).contains(&number) {
        let known = format!("versions {PLAIN_VERSION} and {EXTENDED_VERSION}");
        return Err(version.error(format!("this Kontra reads {known} of the format, and not {number}")));
    }
    document.allow_keys(&["version", "types", "data", "foreign", "representations", "root", "blocks"])?;

    let program = Program::new();
    let mut reader = Reader {
        variables: HashMap::from([("k", program.halt())]),
        program,
        types: TypeTable::default(),
        data: Names::new("data type"),
        constructors: Names::new("constructor"),
        foreigns: Names::new("C function"),
        representations: representations(document)?,
        blocks: document.get("blocks")?.array()?,
        blocks_read: HashSet::new(),
    };
    reader.declarations(document)?;
    let root = reader.body(document.get("root")?)?;

    let mut program = reader.program;
    program.set_root(root);
    check_scope(&program)?;
    Ok(program)
}

fn representations(document: &Node) -> Parsed<HashMap<&str, Representation>> {
    let mut representations = HashMap::new();
    if let Some(table) = document.optional("representations")? {
        for Member { key, value } in table.members()? {
            if representations.insert(key.as_str(), value.one_of(&REPRESENTATIONS)?).is_some() {
                return Err(value.error(format!("the key `{key}` is given twice")));
            }
        }
    }
    Ok(representations)
}

struct Reader<'d> {
    /// What has been read so far.
    program: Program,
    types: TypeTable,
    data: Names<'d, DataId>,
    constructors: Names<'d, ConstructorId>,
    foreigns: Names<'d, ForeignId>,
    representations: HashMap<&'d str, Representation>,
    /// The variables that have been bound or used.
    variables: HashMap<&'d str, Var>,
    blocks: &'d [Node],
    blocks_read: HashSet<usize>,
}

/// The declarations of one kind.
struct Names<'d, Id> {
    /// What an error calls one of them.
    kind: &'static str,
    ids: HashMap<&'d str, Id>,
}

impl<'d, Id: Copy> Names<'d, Id> {
    fn new(kind: &'static str) -> Self {
        Self { kind, ids: HashMap::new() }
    }

    fn declare(&mut self, name: &'d Node, id: Id) -> Parsed<()> {
        let text = name.string()?;
        match self.ids.insert(text, id) {
            Some(_) => Err(name.error(format!("there is already a {} `{text}`", self.kind))),
            None => Ok(()),
        }
    }

    fn find(&self, name: &Node) -> Parsed<Id> {
        let text = name.string()?;
        self.ids.get(text).copied().ok_or_else(|| name.error(format!("no {} `{text}` is declared", self.kind)))
    }
}

/// The array under a key, which must have so many items.
fn exactly<'d>(object: &'d Node, key: &str, wanted: usize) -> Parsed<&'d [Node]> {
    let items = object.list(key)?;
    if items.len() != wanted {
        let place = object.optional(key)?.unwrap_or(object);
        return Err(place.error(format!("`{key}` must have the length {wanted}, and not {}", items.len())));
    }
    Ok(items)
}
