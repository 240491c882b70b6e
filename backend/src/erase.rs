//! Removes what only inference needs: casts, witnesses and newtypes, and the wrappers that did nothing else.
//!
//!     let j(x) = (let y = cast(x, p) in r(y)) in f(j)    ~>    f(r)
//!
//! The result is no longer typable, which is why this comes after the last check.

use crate::shape::is_erased;
use cranelift_entity::SecondaryMap;
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::*;

pub(crate) fn erase(program: &mut Program) {
    let root = program.root();
    Eraser { program, aliases: SecondaryMap::new() }.command(root);
}

struct Eraser<'a> {
    program: &'a mut Program,
    aliases: SecondaryMap<Var, Option<Atom>>,
}

impl Eraser<'_> {
    fn command(&mut self, mut id: CommandId) {
        loop {
            self.program[id].substitute(|var| self.aliases[var].unwrap_or(var.into()));
            let body = self.program[id].group().map(|(_, body)| body);
            let mut alias = None;
            match &self.program[id] {
                Command::Case(scrutinee, arms) => {
                    if let Some(Arm { pattern: Pattern::Constructor(constructor, fields), body, .. }) = arms.first()
                        && self.program.is_newtype(*constructor)
                    {
                        alias = Some((fields[0], *scrutinee, *body));
                    }
                }
                Command::Let(Binding { var, value, .. }, body) => {
                    alias = match value {
                        Value::Primitive(Primitive::Cast, atoms) => Some(atoms[0]),
                        Value::Construct(constructor, atoms) if self.program.is_newtype(*constructor) => Some(atoms[0]),
                        _ => (self.program.representation(*var) == Representation::Proof).then(|| Operand::Refl.into()),
                    }
                    .map(|atom| (*var, atom, *body));
                }
                _ => {}
            }
            if alias.is_none() {
                let inner: Vec<_> = self.program[id].children().filter(|&child| Some(child) != body).collect();
                inner.into_iter().for_each(|child| ensure_sufficient_stack(|| self.command(child)));
                if let Command::Let(binding, body) = &self.program[id] {
                    alias = self.forwarded(&binding.value).map(|atom| (binding.var, atom, *body));
                }
            }
            match (alias, body) {
                (Some((var, atom, body)), _) => {
                    self.aliases[var] = Some(atom);
                    self.program[id] = self.program.take(body);
                }
                (None, Some(body)) => id = body,
                (None, None) => return,
            }
        }
    }

    /// What a continuation or a thunk stands for, if it only passes control on.
    fn forwarded(&self, value: &Value) -> Option<Atom> {
        let (parameters, body) = value.code()?;
        let kept = |atom: &Atom| !is_erased(self.program, atom.operand);
        match (value, &self.program[body]) {
            (Value::Thunk(result, _), Command::Force(thunk, next)) if next == result => {
                Some(*thunk).filter(|thunk| thunk.var() != Some(*result))
            }
            (Value::Thunk(result, _), Command::Jump(next, arguments)) if next == result => {
                Some(Atom::ready(arguments[0])).filter(|value| value.var() != Some(*result))
            }
            (Value::Continuation(..), Command::Jump(target, arguments)) if !parameters.contains(target) => {
                let passed = arguments.iter().copied().filter(kept).map(Atom::var);
                passed
                    .eq(parameters.iter().map(|&var| var.into()).filter(kept).map(Atom::var))
                    .then(|| (*target).into())
            }
            _ => None,
        }
    }
}
