//! Resolves the names in written types: promoted constructors, literals, and the grouping of operators.

use super::{BASE, Checked, ConId, Entity, ModuleId, Namespace, Tables, TypeDefinition, TypeId};
use crate::haskell::syntax::ast::{Associativity, Fixity, Literal, Name, TypeExpr, TypeKind};
use crate::haskell::syntax::{Extension, code_points};
use kontra_cps::{Diagnostic, Span};

/// The fixity of `~`.
const EQUALITY: Fixity = Fixity { associativity: Associativity::None, precedence: 4 };

/// An operator whose right operand may still grow.
struct Waiting<'a> {
    left: TypeExpr<'a>,
    operator: TypeExpr<'a>,
    fixity: Fixity,
}

/// Constants.
impl<'a> Tables<'a> {
    /// The type constructor that a name or a literal stands for in a module.
    pub(crate) fn type_constant(&mut self, module: ModuleId, written: TypeExpr<'a>) -> Checked<TypeId> {
        match *written.kind {
            TypeKind::Con(name) => self.type_or_promoted(module, name),
            TypeKind::Promoted(name) => self.promoted_named(module, name),
            TypeKind::Literal(literal) => self.literal_type(literal, written.span),
            _ => unreachable!("the type is a constant"),
        }
    }

    /// A constructor needs no tick if no type has its name.
    fn type_or_promoted(&mut self, module: ModuleId, name: Name<'a>) -> Checked<TypeId> {
        let has = |tables: &Self, namespace| {
            tables.visible(module, name.qualifier).any(|names| names.contains_key(&(namespace, name.text)))
        };
        let is_promoted = name.is_constructor()
            && !name.text.starts_with(['(', '['])
            && !has(self, Namespace::Type)
            && (name.text == ":" || has(self, Namespace::Value));
        if !is_promoted {
            return self.lookup_type(module, name);
        }
        let what = format!("no type `{name}` is in scope, and using the constructor as one");
        self[module].extensions.require(Extension::DataKinds, &what, name.span)?;
        self.promoted_named(module, name)
    }

    fn promoted_named(&mut self, module: ModuleId, name: Name<'a>) -> Checked<TypeId> {
        match self.lookup(module, Namespace::Value, name, std::iter::empty())? {
            Entity::Con(con) => Ok(self.promote(con)),
            _ => Err(Diagnostic::new(name.span, format!("`{name}` is no data constructor, so it cannot be promoted"))),
        }
    }

    fn promote(&mut self, con: ConId) -> TypeId {
        if let Some(&id) = self.promoted.get(&con) {
            return id;
        }
        let name = Name { text: self.text(&format!("'{}", self[con].name.text)), ..self[con].name };
        let id = self.type_constructor(name, self[self[con].data].module, TypeDefinition::Promoted(con));
        self[id].fixity = self[con].fixity;
        self.promoted.insert(con, id);
        id
    }

    fn literal_type(&mut self, literal: Literal<'a>, span: Span) -> Checked<TypeId> {
        let spelling = match literal {
            Literal::Number(number) if number.radix == 10 => match number.digits.trim_start_matches('0') {
                "" => "0".to_owned(),
                digits => digits.to_owned(),
            },
            Literal::Number(number) => match u128::from_str_radix(number.digits, number.radix) {
                Ok(value) => value.to_string(),
                Err(_) => return Err(Diagnostic::new(span, "a number this large must be in decimal to be a type")),
            },
            Literal::String(text) => quoted(text),
            Literal::Char(_) => unreachable!("the parser takes no character as a type"),
        };
        if let Some(&id) = self.literals.get(spelling.as_str()) {
            return Ok(id);
        }
        let text = self.text(&spelling);
        let id = self.type_constructor(Name::plain(text, span), BASE, TypeDefinition::Literal(literal));
        self.literals.insert(text, id);
        Ok(id)
    }
}

/// A string literal for some text, with a numeric escape for all but printable ASCII.
fn quoted(text: &[u8]) -> String {
    let mut literal = String::from('"');
    for code in code_points(text) {
        match char::from_u32(code) {
            Some(special @ ('"' | '\\')) => literal.extend(['\\', special]),
            Some(plain @ ' '..='~') => literal.push(plain),
            _ => literal += &format!("\\{code}\\&"),
        }
    }
    literal + "\""
}

/// Operators.
impl<'a> Tables<'a> {
    /// Like [`TypeExpr::spine`], with operators grouped by their fixities in a module.
    pub(crate) fn type_spine(
        &mut self,
        module: ModuleId,
        written: TypeExpr<'a>,
    ) -> Checked<(TypeExpr<'a>, Vec<TypeExpr<'a>>)> {
        let (head, arguments) = written.spine();
        let TypeKind::Operators(chain) = *head.kind else { return Ok((head, arguments)) };
        let (operator, operands) = self.group_type_operators(module, chain)?.spine();
        Ok((operator, [operands, arguments].concat()))
    }

    fn group_type_operators(&mut self, module: ModuleId, chain: &[TypeExpr<'a>]) -> Checked<TypeExpr<'a>> {
        let mut waiting: Vec<Waiting> = Vec::new();
        let mut operand = chain[0];
        for link in chain[1..].chunks(2) {
            let &[operator, next] = link else { unreachable!("operators and operands alternate") };
            let fixity = self.type_fixity(module, operator)?;
            while let Some(previous) = waiting.last() {
                let Some(goes_first) = previous.fixity.goes_before(fixity) else {
                    let fault = Diagnostic::new(operator.span, "these operators cannot be mixed without parentheses");
                    return Err(fault.label(previous.operator.span, "this one has the same precedence"));
                };
                if !goes_first {
                    break;
                }
                operand = self.apply_operator(previous, operand);
                waiting.pop();
            }
            waiting.push(Waiting { left: operand, operator, fixity });
            operand = next;
        }
        for previous in waiting.iter().rev() {
            operand = self.apply_operator(previous, operand);
        }
        Ok(operand)
    }

    fn type_fixity(&mut self, module: ModuleId, operator: TypeExpr<'a>) -> Checked<Fixity> {
        match operator.kind {
            TypeKind::Var(_) => Ok(Fixity::default()),
            TypeKind::Con(Name { text: "~", .. }) => Ok(EQUALITY),
            _ => {
                let id = self.type_constant(module, operator)?;
                Ok(self[id].fixity)
            }
        }
    }

    fn apply_operator(&self, waiting: &Waiting<'a>, right: TypeExpr<'a>) -> TypeExpr<'a> {
        let span = waiting.left.span.to(right.span);
        let partial = TypeExpr { kind: self.arena.alloc(TypeKind::Apply(waiting.operator, waiting.left)), span };
        TypeExpr { kind: self.arena.alloc(TypeKind::Apply(partial, right)), span }
    }
}
