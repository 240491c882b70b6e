//! Tells whether a pass changed a term, in one walk over the two programs.

use cranelift_entity::{EntitySet, SecondaryMap};
use kontra_cps::{Atom, Binding, Command, CommandId, ConstructorId, Operand, Pattern, Program, Type, Value, Var};

/// Whether two programs are the same but for no-ops, the numbers of their parts and the names of bound variables.
///
/// The first must be well scoped, and the second may be anything. If they are the same, all that inference and the
/// interpreter find of the first holds of the second.
pub fn is_same_term(old: &Program, new: &Program) -> bool {
    if !have_same_declarations(old, new) {
        return false;
    }
    let mut walk = Walk {
        old,
        new,
        partners: SecondaryMap::new(),
        paired: EntitySet::new(),
        visited: EntitySet::new(),
        pending: vec![(old.root(), new.root())],
    };
    walk.pair(old.halt(), new.halt());
    while let Some((old_id, new_id)) = walk.pending.pop() {
        if !walk.command(old_id, new_id) {
            return false;
        }
    }
    true
}

/// Constructors are compared by position, since a parser numbers them in another order than a builder may.
fn have_same_declarations(old: &Program, new: &Program) -> bool {
    if !old.foreigns().eq(new.foreigns()) || old.data().count() != new.data().count() {
        return false;
    }
    old.data().zip(new.data()).all(|((_, a), (_, b))| {
        a.name == b.name
            && a.parameters == b.parameters
            && a.is_newtype == b.is_newtype
            && a.is_coercion == b.is_coercion
            && pairwise(&a.constructors, &b.constructors, |&a, &b| old[a] == new[b])
    })
}

fn pairwise<T>(old: &[T], new: &[T], mut is_same: impl FnMut(&T, &T) -> bool) -> bool {
    old.len() == new.len() && old.iter().zip(new).all(|(a, b)| is_same(a, b))
}

/// Holes are compared by which of them are the same, since a parser numbers them afresh.
fn is_same_signature(old: Option<&Type>, new: Option<&Type>) -> bool {
    let (Some(old), Some(new)) = (old, new) else { return old == new };
    let mut holes = Vec::new();
    let mut pending = vec![(old, new)];
    while let Some(pair) = pending.pop() {
        match pair {
            (&Type::Hole(a), &Type::Hole(b)) => {
                if holes.iter().any(|&(earlier_a, earlier_b)| (earlier_a == a) != (earlier_b == b)) {
                    return false;
                }
                holes.push((a, b));
            }
            (Type::Not(a), Type::Not(b)) if a.len() == b.len() => pending.extend(a.iter().zip(b)),
            (Type::Lazy(a), Type::Lazy(b)) => pending.push((a, b)),
            (Type::Apply(a_left, a_right), Type::Apply(b_left, b_right))
            | (Type::Equal(a_left, a_right), Type::Equal(b_left, b_right)) => {
                pending.push((a_left, b_left));
                pending.push((a_right, b_right));
            }
            (a, b) if a == b => {}
            _ => return false,
        }
    }
    true
}

/// The body of a no-op.
fn skipped_to(command: &Command) -> Option<CommandId> {
    let (bindings, body) = command.group()?;
    if bindings.is_empty() { Some(body) } else { None }
}

/// Each method compares a part `a` of the old program with a part `b` of the new, and leaves their children for later.
struct Walk<'a> {
    old: &'a Program,
    new: &'a Program,
    /// The new variable that stands for each old one.
    partners: SecondaryMap<Var, Option<Var>>,
    /// The new variables that stand for some old one. None may stand for two, as one that is bound twice would.
    paired: EntitySet<Var>,
    /// The new commands that were met. One that is met twice is shared, which the check of scopes refuses.
    visited: EntitySet<CommandId>,
    pending: Vec<(CommandId, CommandId)>,
}

impl Walk<'_> {
    fn command(&mut self, mut a: CommandId, mut b: CommandId) -> bool {
        let Self { old, new, .. } = *self;
        while let Some(body) = skipped_to(&old[a]) {
            a = body;
        }
        loop {
            if !self.visited.insert(b) {
                return false;
            }
            let Some(body) = skipped_to(&new[b]) else { break };
            b = body;
        }

        let is_same = match (&old[a], &new[b]) {
            (Command::Jump(a, a_arguments), Command::Jump(b, b_arguments)) => {
                self.variable(*a, *b) && self.atoms(a_arguments, b_arguments)
            }
            (Command::Let(a, _), Command::Let(b, _)) => self.group(std::slice::from_ref(a), std::slice::from_ref(b)),
            (Command::LetRec(a, _), Command::LetRec(b, _)) => self.group(a, b),
            (Command::Case(a, a_arms), Command::Case(b, b_arms)) => {
                self.atom(*a, *b) && pairwise(a_arms, b_arms, |a, b| self.pattern(&a.pattern, &b.pattern))
            }
            (Command::Force(a, a_next), Command::Force(b, b_next)) => {
                self.atom(*a, *b) && self.variable(*a_next, *b_next)
            }
            (Command::Raise(a), Command::Raise(b)) => self.atom(*a, *b),
            (Command::Catch(a), Command::Catch(b)) => pairwise(a, b, |&a, &b| self.variable(a, b)),
            _ => false,
        };
        self.pending.extend(old[a].children().zip(new[b].children()));
        is_same
    }

    fn group(&mut self, a: &[Binding], b: &[Binding]) -> bool {
        // The members of a recursive group may use each other, so their variables are paired first.
        pairwise(a, b, |a, b| self.pair(a.var, b.var)) && pairwise(a, b, |a, b| self.value(&a.value, &b.value))
    }

    fn value(&mut self, a: &Value, b: &Value) -> bool {
        match (a, b) {
            (Value::Continuation(a, _), Value::Continuation(b, _)) => self.binders(a, b),
            (Value::Thunk(a, _), Value::Thunk(b, _)) => self.pair(*a, *b),
            (Value::Construct(a, a_fields), Value::Construct(b, b_fields)) => {
                self.constructor(*a, *b) && self.atoms(a_fields, b_fields)
            }
            (Value::Primitive(a, a_atoms), Value::Primitive(b, b_atoms)) => a == b && self.atoms(a_atoms, b_atoms),
            (Value::Foreign(a, a_atoms), Value::Foreign(b, b_atoms)) => a == b && self.atoms(a_atoms, b_atoms),
            _ => false,
        }
    }

    fn pattern(&mut self, a: &Pattern, b: &Pattern) -> bool {
        match (a, b) {
            (Pattern::Constructor(a, a_fields), Pattern::Constructor(b, b_fields)) => {
                self.constructor(*a, *b) && self.binders(a_fields, b_fields)
            }
            _ => a == b,
        }
    }

    fn atoms(&mut self, a: &[Atom], b: &[Atom]) -> bool {
        pairwise(a, b, |&a, &b| self.atom(a, b))
    }

    fn atom(&mut self, a: Atom, b: Atom) -> bool {
        let is_same_operand = match (a.operand, b.operand) {
            (Operand::Var(a), Operand::Var(b)) => self.variable(a, b),
            (Operand::Big(a), Operand::Big(b)) => self.old[a] == self.new[b],
            (Operand::Bytes(a), Operand::Bytes(b)) => self.old[a] == self.new[b],
            (Operand::Constructor(a), Operand::Constructor(b)) => self.constructor(a, b),
            (a, b) => a == b,
        };
        is_same_operand && a.ready == b.ready
    }

    fn constructor(&self, a: ConstructorId, b: ConstructorId) -> bool {
        let old = &self.old[a];
        let new = &self.new[b];
        old.data == new.data && old.tag == new.tag
    }

    /// A use of a variable. One that has no partner yet is free, and so is known by its name.
    fn variable(&mut self, a: Var, b: Var) -> bool {
        match self.partners[a] {
            Some(partner) => partner == b,
            None => self.old.name(a) == self.new.name(b) && self.pair(a, b),
        }
    }

    fn binders(&mut self, a: &[Var], b: &[Var]) -> bool {
        pairwise(a, b, |&a, &b| self.pair(a, b))
    }

    /// Makes one variable stand for another, and tells whether it can.
    fn pair(&mut self, a: Var, b: Var) -> bool {
        debug_assert!(self.partners[a].is_none(), "the old program is well scoped");
        self.partners[a] = Some(b);
        self.paired.insert(b)
            && self.old.representation(a) == self.new.representation(b)
            && self.old.is_poly(a) == self.new.is_poly(b)
            && self.old.hint(a) == self.new.hint(b)
            && is_same_signature(self.old.signature(a), self.new.signature(b))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generate;
    use kontra_cps::{Hint, Notation, parse, print};

    fn is_same(old: &str, new: &str) -> bool {
        is_same_term(&parse(old).unwrap(), &parse(new).unwrap())
    }

    #[test]
    fn printing_and_parsing_change_nothing() {
        for seed in 0..200 {
            let term = generate(seed);
            assert!(is_same_term(&term, &parse(&print(&term, Notation::Let)).unwrap()), "seed {seed}");
        }
    }

    #[test]
    fn only_bound_variables_may_be_renamed() {
        assert!(is_same("let f(x, y) = g(x) in f(1, 2)", "let h(y, x) = g(y) in h(1, 2)"));
        assert!(!is_same("let f(x, y) = g(x) in f(1, 2)", "let f(x, y) = g(y) in f(1, 2)"));
        assert!(!is_same("g(1)", "h(1)"));
    }

    #[test]
    fn all_that_inference_reads_is_compared() {
        assert!(!is_same("let f(x) = k() in k()", "let f(x: i64) = k() in k()"));
        assert!(!is_same("let lazy t(r) = r(1) in k()", "let poly lazy t(r) = r(1) in k()"));
        assert!(!is_same("let rec f(x) = f(x) in k()", "let rec f(x) : ¬int = f(x) in k()"));
        assert!(!is_same("data T = A(int) k()", "data T = A(i64) k()"));
        assert!(!is_same("k(1)", "k(&1)"));
    }

    #[test]
    fn holes_may_be_renumbered_but_not_merged() {
        let signed = |first, second| {
            let mut program = parse("let rec f(x, y) = f(x, y) in k()").unwrap();
            let var = program[program.root()].bindings()[0].var;
            program.set_signature(var, Some(Type::Not(vec![Type::Hole(first), Type::Hole(second)])));
            program
        };
        assert!(is_same_term(&signed(0, 1), &signed(5, 0)));
        assert!(!is_same_term(&signed(0, 1), &signed(1, 1)));
        assert!(!is_same_term(&signed(1, 1), &signed(0, 1)));
    }

    #[test]
    fn a_hint_is_a_change() {
        let old = parse("let f(x) = k() in f(1)").unwrap();
        let mut new = old.clone();
        new.set_hint(old[old.root()].bindings()[0].var, Some(Hint::Inline));
        assert!(!is_same_term(&old, &new));
    }

    #[test]
    fn a_shared_command_or_binder_is_a_change() {
        let old = parse("let f(x) = k() in let g(y) = k() in k()").unwrap();
        let commands = old.commands();
        let first = old[commands[0]].bindings()[0].value.clone();
        let Value::Continuation(first_parameters, first_body) = first else { panic!("it binds a continuation") };
        let Some((second_parameters, second_body)) = old[commands[2]].bindings()[0].value.code() else {
            panic!("it binds a continuation")
        };

        let shares_body = Value::Continuation(second_parameters.to_vec(), first_body);
        let shares_binder = Value::Continuation(first_parameters, second_body);
        for value in [shares_body, shares_binder] {
            let mut new = old.clone();
            new[commands[2]].bindings_mut()[0].value = value;
            assert!(!is_same_term(&old, &new));
        }
    }
}
