//! Closure conversion: which continuations are labels, which objects are static, and what the others hold.

use kontra_cps::*;
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) struct Plan<'a> {
    pub(crate) program: &'a Program,
    /// Continuations, thunks and constructors, in the order of the text.
    pub(crate) objects: Vec<Var>,
    pub(crate) values: FxHashMap<Var, &'a Value>,
    /// Continuations that are only jumped to, and only from the function that binds them.
    pub(crate) labels: FxHashSet<Var>,
    /// Closures and constructors that hold only constants.
    pub(crate) statics: FxHashSet<Var>,
    captures: FxHashMap<Var, Vec<Var>>,
}

/// The word of an operand that needs no memory.
pub(crate) fn immediate(program: &Program, operand: Operand) -> Option<i64> {
    match operand {
        Operand::Int(n) => n.checked_mul(4),
        Operand::I64(n) => Some(n),
        Operand::F64(bits) => Some(bits as i64),
        Operand::Constructor(constructor) => Some(i64::from(program[constructor].tag) << 2),
        _ => None,
    }
}

/// The bindings of a `let` or `let rec`, and its body.
pub(crate) fn bindings(command: &Command) -> Option<(&[Binding], CommandId)> {
    match command {
        Command::Let(binding, body) => Some((std::slice::from_ref(binding), *body)),
        Command::LetRec(bindings, body) => Some((bindings, *body)),
        _ => None,
    }
}

impl<'a> Plan<'a> {
    pub(crate) fn new(program: &'a Program) -> Self {
        let (labels, statics, values) = Default::default();
        let mut plan = Self { program, objects: Vec::new(), values, labels, statics, captures: captures(program) };
        let escaping = plan.survey();
        plan.find_labels(&escaping);
        plan.find_statics();
        plan
    }

    /// Lists the objects, and gives the variables that are used as values.
    fn survey(&mut self) -> FxHashSet<Var> {
        let (program, mut atoms) = (self.program, Vec::<Atom>::new());
        let mut pending = vec![program.root()];
        while let Some(id) = pending.pop() {
            match &program[id] {
                Command::Jump(_, arguments) => atoms.extend(arguments),
                Command::Force(thunk, next) => atoms.extend([*thunk, (*next).into()]),
                Command::Case(scrutinee, arms) => {
                    atoms.push(*scrutinee);
                    pending.extend(arms.iter().map(|arm| arm.body));
                }
                _ => {}
            }
            let Some((group, body)) = bindings(&program[id]) else { continue };
            pending.push(body);
            for Binding { var, value, .. } in group {
                match value {
                    Value::Continuation(_, body) | Value::Thunk(_, body) => pending.push(*body),
                    Value::Construct(_, fields) => atoms.extend(fields),
                    _ => continue,
                }
                self.objects.push(*var);
                self.values.insert(*var, value);
            }
        }
        atoms.into_iter().filter_map(Atom::var).collect()
    }

    fn find_labels(&mut self, escaping: &FxHashSet<Var>) {
        let candidate = |var: &Var| matches!(self.values[var], Value::Continuation(..)) && !escaping.contains(var);
        let (labels, mut others): (Vec<Var>, _) = self.objects.iter().copied().partition(candidate);
        self.labels.extend(labels);
        while let Some(closure) = others.pop() {
            others.extend(self.captures.get(&closure).into_iter().flatten().filter(|var| self.labels.remove(var)));
        }
    }

    fn find_statics(&mut self) {
        self.statics.insert(self.program.halt());
        let mut holders = FxHashMap::<Var, Vec<Var>>::default();
        for &var in self.objects.iter().filter(|var| !self.labels.contains(var)) {
            let contents = self.contents(var);
            let constant =
                |&operand: &Operand| matches!(operand, Operand::Var(_)) || immediate(self.program, operand).is_some();
            if !matches!(self.values[&var], Value::Thunk(..)) && contents.iter().all(constant) {
                self.statics.insert(var);
            }
            for held in contents.into_iter().filter_map(|operand| Atom::from(operand).var()) {
                holders.entry(held).or_default().push(var);
            }
        }
        let mut dynamic: Vec<Var> = holders.keys().copied().filter(|var| !self.statics.contains(var)).collect();
        while let Some(var) = dynamic.pop() {
            dynamic.extend(holders.get(&var).into_iter().flatten().filter(|holder| self.statics.remove(holder)));
        }
    }

    fn contents(&self, var: Var) -> Vec<Operand> {
        match self.values[&var] {
            Value::Construct(_, fields) => fields.iter().map(|field| field.operand).collect(),
            _ => self.captures[&var].iter().map(|&var| Operand::Var(var)).collect(),
        }
    }

    pub(crate) fn is_word(&self, operand: Operand) -> bool {
        match operand {
            Operand::Var(var) => self.program.representation(var) == Representation::Word,
            other => !matches!(other, Operand::I64(_) | Operand::F64(_)),
        }
    }

    /// What an object holds after its header and its code: raw words first.
    pub(crate) fn fields(&self, var: Var) -> Vec<Operand> {
        let mut fields = self.contents(var);
        if self.has_code(var) {
            fields.retain(|field| !matches!(field, Operand::Var(held) if self.statics.contains(held)));
        }
        fields.sort_by_key(|&field| self.is_word(field));
        fields
    }

    pub(crate) fn has_code(&self, var: Var) -> bool {
        !matches!(self.values[&var], Value::Construct(..))
    }

    pub(crate) fn header(&self, var: Var) -> u64 {
        let fields = self.fields(var);
        let words = fields.iter().filter(|&&field| self.is_word(field)).count() as u64;
        let raw = fields.len() as u64 - words + u64::from(self.has_code(var));
        let (kind, constructor) = match self.values[&var] {
            Value::Thunk(..) => (crate::layout::THUNK, 0),
            Value::Construct(constructor, _) => (crate::layout::PLAIN, self.program[*constructor].tag),
            _ => (crate::layout::PLAIN, 0),
        };
        crate::layout::header(kind, raw, words, constructor.into())
    }

    /// The heap bytes that a binding takes.
    pub(crate) fn bytes(&self, var: Var) -> i64 {
        if !self.values.contains_key(&var) || self.labels.contains(&var) || self.statics.contains(&var) {
            return 0;
        }
        8 * (1 + i64::from(self.has_code(var)) + self.fields(var).len() as i64)
    }

    /// The variables that a body needs from outside, with those of the labels that it jumps to.
    pub(crate) fn live(&self, var: Var) -> Vec<Var> {
        let (mut live, mut pending, mut seen) = (Vec::new(), vec![var], FxHashSet::from_iter([var]));
        while let Some(holder) = pending.pop() {
            for &held in self.captures[&holder].iter().filter(|&&held| seen.insert(held)) {
                if self.labels.contains(&held) { &mut pending } else { &mut live }.push(held);
            }
        }
        live
    }
}
