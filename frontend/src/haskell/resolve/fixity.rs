//! Groups operators by their fixities.

use super::Resolver;
use crate::haskell::core::Entity;
use crate::haskell::syntax::ast::*;
use kontra_cps::Diagnostic;

const NEGATION: Fixity = Fixity(Associativity::Left, 6);

impl<'a> Resolver<'a, '_> {
    fn fixity(&mut self, operator: Name<'a>) -> Fixity {
        match self.lookup(operator) {
            Ok(Entity::Var(var)) => self.tables[var].fixity,
            Ok(Entity::Con(con)) => self.tables[con].fixity,
            _ => Fixity::default(),
        }
    }

    /// An application of each operator. A negation stays a list of two items.
    pub(super) fn group_operators(&mut self, items: &[Item<'a>]) -> Expr<'a> {
        let (mut operands, mut waiting) = (Vec::new(), Vec::<(Item<'a>, Name<'a>, Fixity)>::new());
        for &item in items {
            let (name, fixity @ Fixity(side, level)) = match item {
                Item::Operand(operand) => {
                    operands.push(operand);
                    continue;
                }
                Item::Operator(name) => (name, self.fixity(name)),
                Item::Negate(span) => (Name::plain("-", span), NEGATION),
            };
            while let Some(&(before, other, Fixity(other_side, other_level))) = waiting.last() {
                let is_prefix = matches!(item, Item::Negate(_));
                if is_prefix && other_level >= level
                    || other_level == level && (side != other_side || side == Associativity::None)
                {
                    let fault = Diagnostic::new(
                        name.span,
                        format!("`{other}` and `{name}` cannot be mixed without parentheses"),
                    );
                    self.tables.errors.push(fault.note(format!("their precedences are {other_level} and {level}")));
                }
                if is_prefix || other_level < level || other_level == level && side == Associativity::Right {
                    break;
                }
                self.reduce(before, &mut operands);
                waiting.pop();
            }
            waiting.push((item, name, fixity));
        }
        waiting.into_iter().rev().for_each(|(item, ..)| self.reduce(item, &mut operands));
        operands[0]
    }

    fn reduce(&self, operator: Item<'a>, operands: &mut Vec<Expr<'a>>) {
        let arena = self.tables.arena;
        let taken = operands.split_off(operands.len() - if let Item::Negate(_) = operator { 1 } else { 2 });
        let (kind, start) = match operator {
            Item::Operator(name) => {
                let head = Expr { kind: arena.alloc(ExprKind::Name(name)), span: name.span };
                (ExprKind::Apply(head, arena.alloc_slice_copy(&taken)), taken[0].span)
            }
            Item::Negate(span) | Item::Operand(Expr { span, .. }) => {
                (ExprKind::Operators(arena.alloc([operator, Item::Operand(taken[0])])), span)
            }
        };
        operands.push(Expr { kind: arena.alloc(kind), span: start.to(taken[taken.len() - 1].span) });
    }

    /// The operand of a section. It must bind more tightly than the section's operator.
    pub(super) fn section_operand(&mut self, items: &[Item<'a>], operator: Name<'a>, is_left: bool) -> Expr<'a> {
        let hole = Item::Operand(Expr { kind: &ExprKind::Wildcard, span: operator.span });
        let whole = if is_left {
            [items, &[Item::Operator(operator), hole]].concat()
        } else {
            [&[hole, Item::Operator(operator)], items].concat()
        };
        match *self.group_operators(&whole).kind {
            ExprKind::Apply(_, sides) if matches!(sides[usize::from(is_left)].kind, ExprKind::Wildcard) => {
                sides[usize::from(!is_left)]
            }
            _ => {
                let message =
                    format!("the operand of this section binds less tightly than `{operator}`; put it in parentheses");
                self.tables.errors.push(Diagnostic::new(operator.span, message));
                self.group_operators(items)
            }
        }
    }
}
