//! Reads the table of types.

use super::{Names, exactly};
use crate::json::document::{Node, Parsed};
use kontra_cps::support::{MAX_TYPE_DEPTH, ensure_sufficient_stack};
use kontra_cps::{DataId, Type};

/// Entries share their parts, so a short table can stand for huge trees. All the types that a program uses may have
/// this many nodes and quantified variables together, which is as many as inference would take.
const MAX_NODES: usize = 4_000_000;

/// Inference makes each variable of a declaration at each use, so a few digits must not ask for billions.
const MAX_VARIABLES: u32 = 65_535;

const KINDS: [&str; 17] = [
    "int", "i64", "f64", "world", "bytes", "cell", "array", "!cell", "!array", "arrow", "data", "variable", "hole",
    "not", "lazy", "apply", "equal",
];

/// A type whose parts are positions in the table.
enum Entry {
    Leaf(Type),
    Not(Vec<usize>),
    Lazy(usize),
    Apply(usize, usize),
    Equal(usize, usize),
}

#[derive(Default)]
pub(super) struct TypeTable {
    entries: Vec<Entry>,
    /// How much of [`MAX_NODES`] has been used.
    nodes: usize,
}

impl TypeTable {
    /// Reads the next entry.
    pub(super) fn push(&mut self, node: &Node, data: &Names<DataId>) -> Parsed<()> {
        let kind = node.get("kind")?;
        let entry = match kind.string()? {
            "int" => constant(node, Type::Int)?,
            "i64" => constant(node, Type::I64)?,
            "f64" => constant(node, Type::F64)?,
            "world" => constant(node, Type::World)?,
            "bytes" => constant(node, Type::Bytes)?,
            "cell" => constant(node, Type::Cell)?,
            "array" => constant(node, Type::Array)?,
            "!cell" => constant(node, Type::StrictCell)?,
            "!array" => constant(node, Type::StrictArray)?,
            "arrow" => constant(node, Type::Arrow)?,
            "data" => Entry::Leaf(Type::Data(data.find(only(node, "name")?)?)),
            "variable" => Entry::Leaf(Type::Var(variable_number(only(node, "number")?)?)),
            "hole" => Entry::Leaf(Type::Hole(variable_number(only(node, "number")?)?)),
            "not" => Entry::Not(self.parts(node, node.list("parts")?.len())?),
            "lazy" => Entry::Lazy(self.parts(node, 1)?[0]),
            "apply" => {
                let parts = self.parts(node, 2)?;
                Entry::Apply(parts[0], parts[1])
            }
            "equal" => {
                let parts = self.parts(node, 2)?;
                Entry::Equal(parts[0], parts[1])
            }
            other => return Err(kind.none_of(&KINDS, other)),
        };
        self.entries.push(entry);
        Ok(())
    }

    fn parts(&self, node: &Node, count: usize) -> Parsed<Vec<usize>> {
        node.allow_keys(&["kind", "parts"])?;
        exactly(node, "parts", count)?.iter().map(|part| self.position(part)).collect()
    }

    /// The position of an entry that has been read. So no type can be a part of itself.
    fn position(&self, reference: &Node) -> Parsed<usize> {
        let position = reference.natural()?;
        if position >= self.entries.len() as u64 {
            return Err(reference
                .error(format!("there is no type {position} to refer to here"))
                .note("a type is a position in `types`, where the parts of a type come before it"));
        }
        Ok(position as usize)
    }

    /// The type that a number refers to.
    pub(super) fn get(&mut self, reference: &Node) -> Parsed<Type> {
        let position = self.position(reference)?;
        let mut unfolder = Unfolder { entries: &self.entries, nodes: &mut self.nodes, reference };
        unfolder.unfold(position, 0)
    }

    /// The same for a signature, which quantifies each number up to its highest.
    pub(super) fn signature(&mut self, reference: &Node) -> Parsed<Type> {
        let signature = self.get(reference)?;
        spend(&mut self.nodes, signature.variable_count() as usize, reference)?;
        Ok(signature)
    }

    /// The number of type variables that a declaration binds under a key. It is zero if the key is left out.
    pub(super) fn variable_count(&mut self, declaration: &Node, key: &str) -> Parsed<u32> {
        let Some(node) = declaration.optional(key)? else { return Ok(0) };
        let count = variable_number(node)?;
        spend(&mut self.nodes, count as usize, node)?;
        Ok(count)
    }
}

fn constant(node: &Node, ty: Type) -> Parsed<Entry> {
    node.allow_keys(&["kind"])?;
    Ok(Entry::Leaf(ty))
}

/// The one member of an entry besides its kind.
fn only<'d>(node: &'d Node, key: &str) -> Parsed<&'d Node> {
    node.allow_keys(&["kind", key])?;
    node.get(key)
}

fn variable_number(node: &Node) -> Parsed<u32> {
    match u32::try_from(node.natural()?) {
        Ok(number) if number <= MAX_VARIABLES => Ok(number),
        _ => Err(node.error(format!("this is past the limit of {MAX_VARIABLES} type variables"))),
    }
}

fn spend(nodes: &mut usize, count: usize, place: &Node) -> Parsed<()> {
    *nodes += count;
    if *nodes > MAX_NODES {
        return Err(place.error(format!("as trees, the types are larger than the limit of {MAX_NODES} nodes")));
    }
    Ok(())
}

/// Makes the tree for one reference to the table.
struct Unfolder<'a> {
    entries: &'a [Entry],
    nodes: &'a mut usize,
    reference: &'a Node,
}

impl Unfolder<'_> {
    fn unfold(&mut self, position: usize, depth: usize) -> Parsed<Type> {
        spend(self.nodes, 1, self.reference)?;
        if depth > MAX_TYPE_DEPTH {
            return Err(self.reference.error(format!("a written type may nest at most {MAX_TYPE_DEPTH} deep")));
        }
        let entry = &self.entries[position];
        let mut part = |&position: &usize| ensure_sufficient_stack(|| self.unfold(position, depth + 1));
        let ty = match entry {
            Entry::Leaf(ty) => ty.clone(),
            Entry::Not(parameters) => Type::Not(parameters.iter().map(part).collect::<Parsed<_>>()?),
            Entry::Lazy(value) => part(value)?.lazy(),
            Entry::Apply(function, argument) => part(function)?.apply(part(argument)?),
            Entry::Equal(left, right) => part(left)?.equal(part(right)?),
        };
        Ok(ty)
    }
}
