//! Caching: work that a loop or a function would repeat with the same inputs is done twice, and then looked up.
//!
//!     let rec go(x, r) = let j(n) = c in length(ys, j) in b
//!     ~>    let lazy slot(s) = … a new cell … in
//!           let rec go(x, r) = let j(n) = c in … j(n) if the cell has n, or else length(ys, j), kept in it … in b
//!
//! It gains what full laziness does (Peyton Jones, Partain and Santos, "Let-floating: moving bindings to give faster
//! programs"). Floating the work out as a thunk was rejected, since that keeps its value as long as the loop, be it an
//! endless list. A major collection empties a cell instead, so a cache is never live data.
//!
//! Results come back as parameters, which are monomorphic. That is why this comes after the last check.

mod effects;
mod invariants;
mod survey;

use invariants::{End, Invariant};
use kontra_cps::*;
use rustc_hash::FxHashMap;

/// Gives the constructors that hold what is cached.
pub(crate) fn cache(program: &mut Program) -> Vec<ConstructorId> {
    let invariants = invariants::find(program);
    let mut cacher = Cacher { program, span: Span::default(), states: FxHashMap::default() };
    // Inner ones go first, so that an outer one renames their variables too.
    let slots = Vec::from_iter(invariants.into_iter().rev().map(|found| (found.anchor, cacher.rewrite(found))));
    slots.into_iter().for_each(|(anchor, slot)| _ = cacher.program.bind_before(anchor, slot));
    cacher.states.into_values().map(|[.., kept]| kept).collect()
}

struct Cacher<'p> {
    program: &'p mut Program,
    span: Span,
    states: FxHashMap<Vec<Representation>, [ConstructorId; 3]>,
}

impl Cacher<'_> {
    fn add(&mut self, command: Command) -> CommandId {
        self.program.add(command, self.span)
    }

    fn bind(&mut self, var: Var, value: Value, body: CommandId) -> CommandId {
        self.add(Command::Let(Binding::new(var, value), body))
    }

    fn jump(&mut self, target: Var, arguments: &[Var]) -> CommandId {
        self.add(Command::Jump(target, atoms(arguments)))
    }

    fn fresh(&mut self, representations: &[Representation]) -> Vec<Var> {
        representations.iter().map(|&representation| self.program.fresh("x", representation, self.span)).collect()
    }

    /// Binds the result of a primitive on cells, with a token made for it.
    fn effect(&mut self, var: Var, primitive: Primitive, operands: &[Atom], body: CommandId) -> CommandId {
        let token = self.fresh(&[Representation::World])[0];
        let body = self.bind(var, Value::Primitive(primitive, [&[token.into()], operands].concat()), body);
        self.bind(token, Value::Primitive(Primitive::WorldAssume, Vec::new()), body)
    }

    fn store(&mut self, cell: Var, state: impl Into<Atom>, body: CommandId) -> CommandId {
        let nothing = self.fresh(&[Representation::I64])[0];
        self.effect(nothing, Primitive::CellSet, &[cell.into(), Atom::ready(state)], body)
    }

    /// What a cell can hold. The first is the word 0, which is what the collector leaves in place of the last.
    fn states(&mut self, results: &[Representation]) -> [ConstructorId; 3] {
        let field = |representation: &Representation| match representation {
            Representation::I64 => Type::I64.into(),
            Representation::F64 => Type::F64.into(),
            _ => Type::Int.into(),
        };
        *self.states.entry(results.into()).or_insert_with(|| {
            let data = self.program.declare_data("Cache", 0);
            [("Empty", Vec::new()), ("Seen", Vec::new()), ("Kept", results.iter().map(field).collect())]
                .map(|(name, fields)| self.program.declare_constructor(data, name, 0, fields))
        })
    }

    /// Makes the work return to `result`. Gives the label for what comes after it, unless there is one already.
    fn detach(&mut self, work: CommandId, end: End, result: Var) -> (Var, Vec<Representation>, Option<Value>) {
        let (rest, live) = match end {
            End::Exit(next, results) => {
                self.program.replace(work, next, result.into());
                return (next, results, None);
            }
            End::Before(rest, live) => (rest, live),
        };
        let renamed: FxHashMap<_, _> = live.iter().map(|&var| (var, self.program.fresh_like(var))).collect();
        let rename = |var| renamed.get(&var).copied().unwrap_or(var);
        let (exit, mut pending) = (self.jump(result, &live), vec![work]);
        while let Some(id) = pending.pop() {
            let command = &mut self.program[id];
            command.for_each_binder_mut(|var| *var = rename(*var));
            command.for_each_child_mut(|child| *child = if *child == rest { exit } else { *child });
            command.substitute(|var| rename(var).into());
            pending.extend(command.children());
        }
        let results = live.iter().map(|&var| self.program.representation(var)).collect();
        (self.program.var("rest"), results, Some(Value::Continuation(live, rest)))
    }

    /// The first time round keeps nothing. So work that is not repeated holds no memory, and is still a tail call.
    /// Gives the binding of the cell's thunk.
    fn rewrite(&mut self, Invariant { start, end, .. }: Invariant) -> Binding {
        self.span = self.program.span(start);
        let [slot, fetched, cell, state, compute, result, computed, record] =
            ["cache", "j", "cell", "state", "invariant", "r", "j", "kept"].map(|name| self.program.var(name));
        let work = self.program.take(start);
        let work = self.add(work);
        let (next, results, rest) = self.detach(work, end, result);
        let [empty, seen, kept] = self.states(&results);

        let first = self.jump(compute, &[next]);
        let first = self.store(cell, Operand::Constructor(seen), first);

        let values = self.fresh(&results);
        let keep = self.jump(next, &values);
        let keep = self.store(cell, record, keep);
        let keep = self.bind(record, Value::Construct(kept, atoms(&values)), keep);
        let second = self.jump(compute, &[computed]);
        let second = self.bind(computed, Value::Continuation(values, keep), second);

        let miss = self.test(state, Pattern::Constructor(empty, Vec::new()), first, second);
        let miss = self.bind(compute, Value::Continuation(vec![result], work), miss);
        let values = self.fresh(&results);
        let hit = self.jump(next, &values);
        let look_up = self.test(state, Pattern::Constructor(kept, values), hit, miss);
        let look_up = self.effect(state, Primitive::CellGet, &[cell.into()], look_up);

        let whole = self.add(Command::Force(slot.into(), fetched));
        let whole = self.bind(fetched, Value::Continuation(vec![cell], look_up), whole);
        let whole = rest.map_or(whole, |rest| self.bind(next, rest, whole));
        self.program[start] = self.program.take(whole);
        Binding::new(slot, self.new_cell(empty))
    }

    fn test(&mut self, state: Var, pattern: Pattern, fits: CommandId, otherwise: CommandId) -> CommandId {
        self.add(Command::Case(state.into(), vec![Arm::new(pattern, fits), Arm::new(Pattern::Default, otherwise)]))
    }

    /// A thunk can be static data, which a cell cannot.
    fn new_cell(&mut self, empty: ConstructorId) -> Value {
        let [result, cell] = ["r", "cell"].map(|name| self.program.var(name));
        let body = self.jump(result, &[cell]);
        Value::Thunk(result, self.effect(cell, Primitive::CellNew, &[Atom::ready(Operand::Constructor(empty))], body))
    }
}

fn atoms(vars: &[Var]) -> Vec<Atom> {
    vars.iter().map(|&var| var.into()).collect()
}
