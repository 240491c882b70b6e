//! Reads variables, atoms and patterns.

use super::{Reader, exactly};
use crate::json::SUFFIX_MARK;
use crate::json::document::{Node, Parsed, alternatives};
use kontra_cps::{Atom, IBig, Operand, Pattern, Representation, Var};

/// An atom has exactly one of these keys, apart from the last.
const ATOM_KEYS: [&str; 8] = ["var", "int", "i64", "f64", "bytes", "constructor", "refl", "ready"];

impl<'d> Reader<'d> {
    /// A use of a variable. Binders are read before their scopes, so one that has not been met is free.
    pub(super) fn variable(&mut self, node: &'d Node) -> Parsed<Var> {
        match self.variables.get(node.string()?) {
            Some(&var) => Ok(var),
            None => self.new_variable(node, Representation::Word),
        }
    }

    /// A place where a variable is bound. It has the representation `implied`, unless the document gives it another.
    pub(super) fn binder(&mut self, node: &'d Node, implied: Representation) -> Parsed<Var> {
        let identifier = node.string()?;
        if let Some(&earlier) = self.variables.get(identifier) {
            return Err(node
                .error(format!("`{identifier}` is bound twice, or is used outside its scope"))
                .label(self.program.var_span(earlier), "it is also here")
                .note(format!("each variable needs a string of its own, such as `x{SUFFIX_MARK}2` for a second `x`")));
        }
        self.new_variable(node, implied)
    }

    fn new_variable(&mut self, node: &'d Node, implied: Representation) -> Parsed<Var> {
        let identifier = node.string()?;
        let name = match identifier.rsplit_once(SUFFIX_MARK) {
            Some((name, suffix)) if is_decimal(suffix) => name,
            _ => identifier,
        };
        let representation = self.representations.get(identifier).copied().unwrap_or(implied);
        let var = self.program.fresh(name, representation, node.span);
        self.variables.insert(identifier, var);
        Ok(var)
    }

    pub(super) fn atoms(&mut self, nodes: &'d [Node]) -> Parsed<Vec<Atom>> {
        nodes.iter().map(|node| self.atom(node)).collect()
    }

    pub(super) fn atom(&mut self, node: &'d Node) -> Parsed<Atom> {
        node.allow_keys(&ATOM_KEYS)?;
        let mut operands = node.members()?.iter().filter(|member| member.key != "ready");
        let (Some(member), None) = (operands.next(), operands.next()) else {
            let keys = alternatives(&ATOM_KEYS[..ATOM_KEYS.len() - 1]);
            return Err(node.error(format!("an atom has exactly one of the keys {keys}")));
        };

        let value = &member.value;
        let operand = match member.key.as_str() {
            "var" => Operand::Var(self.variable(value)?),
            "int" => self.program.integer(integer(value)?),
            "i64" => Operand::I64(small_integer(value)?),
            "f64" => Operand::F64(double_bits(value)?),
            "bytes" => self.program.bytes(hexadecimal(value)?),
            "constructor" => Operand::Constructor(self.constructors.find(value)?),
            "refl" if value.boolean()? => Operand::Refl,
            _ => return Err(value.error("`refl` can only be `true`")),
        };
        Ok(if node.flag("ready")? { Atom::ready(operand) } else { operand.into() })
    }

    /// The pattern of an arm, with its fields.
    pub(super) fn pattern(&mut self, arm: &'d Node) -> Parsed<Pattern> {
        let node = arm.get("pattern")?;
        if node.is_null() {
            exactly(arm, "fields", 0)?;
            return Ok(Pattern::Default);
        }

        node.allow_keys(&["constructor", "int", "i64"])?;
        let [member] = node.members()? else {
            return Err(node.error("a pattern is `null`, or has exactly one of the keys `constructor`, `int` or `i64`"));
        };
        if member.key != "constructor" {
            exactly(arm, "fields", 0)?;
            let value = small_integer(&member.value)?;
            return Ok(if member.key == "int" { Pattern::Int(value) } else { Pattern::I64(value) });
        }

        let constructor = self.constructors.find(&member.value)?;
        let mut fields = Vec::new();
        for (index, field) in exactly(arm, "fields", self.program[constructor].fields.len())?.iter().enumerate() {
            let representation = self.program[constructor].fields[index].ty.representation();
            fields.push(self.binder(field, representation)?);
        }
        Ok(Pattern::Constructor(constructor, fields))
    }
}

fn is_decimal(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn integer(node: &Node) -> Parsed<IBig> {
    let text = node.string().map_err(|error| error.note(r#"an integer is a string of its digits, such as "-42""#))?;
    match text.parse() {
        Ok(value) if is_decimal(text.strip_prefix('-').unwrap_or(text)) => Ok(value),
        _ => Err(node.error("an integer has only decimal digits, perhaps after `-`")),
    }
}

fn small_integer(node: &Node) -> Parsed<i64> {
    i64::try_from(&integer(node)?).map_err(|_| node.error("this integer must fit 64 bits, with its sign"))
}

fn double_bits(node: &Node) -> Parsed<u64> {
    match hexadecimal(node).map(<[u8; 8]>::try_from) {
        Ok(Ok(bytes)) => Ok(u64::from_be_bytes(bytes)),
        _ => Err(node.error(r#"an `f64` is its bits as 16 hexadecimal digits, such as "3ff8000000000000" for 1.5"#)),
    }
}

fn hexadecimal(node: &Node) -> Parsed<Vec<u8>> {
    let mut digits = node.string()?.chars().map(|digit| digit.to_digit(16));
    let mut bytes = Vec::new();
    while let Some(first) = digits.next() {
        let (Some(high), Some(Some(low))) = (first, digits.next()) else {
            return Err(node.error("`bytes` has two hexadecimal digits for each byte"));
        };
        bytes.push((high * 16 + low) as u8);
    }
    Ok(bytes)
}
