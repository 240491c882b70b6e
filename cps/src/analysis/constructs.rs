//! A list of all the forms that a term can have, for the tests that must cover them.

use crate::{Atom, Command, Operand, Pattern, Program, Value};

macro_rules! constructs {
    ($($variant:ident),*) => {
        /// A form of command, binding, pattern or atom. A new one in the IR does not compile until it is named here.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[allow(missing_docs, reason = "each is named after the form that it stands for")]
        pub enum Construct {
            $($variant),*
        }

        impl Construct {
            /// All of them.
            pub const ALL: &[Construct] = &[$(Self::$variant),*];
        }
    };
}

constructs! {
    Jump, Let, LetRec, Case, Force, Raise, Catch,
    Continuation, Thunk, PolyThunk, Data, Newtype, Primitive, Foreign, Signature,
    RecursiveContinuation, RecursiveThunk, RecursiveData,
    ConstructorPattern, IntPattern, I64Pattern, DefaultPattern,
    Variable, Int, Big, I64, F64, Constant, Bytes, Refl, Ready
}

impl Construct {
    /// The forms in a command, outside its children.
    pub fn in_command(program: &Program, command: &Command) -> Vec<Self> {
        let (form, mut atoms) = match command {
            Command::Jump(_, arguments) => (Self::Jump, arguments.clone()),
            Command::Let(..) => (Self::Let, Vec::new()),
            Command::LetRec(..) => (Self::LetRec, Vec::new()),
            Command::Case(scrutinee, _) => (Self::Case, vec![*scrutinee]),
            Command::Force(thunk, _) => (Self::Force, vec![*thunk]),
            Command::Raise(exception) => (Self::Raise, vec![*exception]),
            Command::Catch(_) => (Self::Catch, Vec::new()),
        };
        let mut found = vec![form];
        for binding in command.bindings() {
            atoms.extend(binding.value.atoms());
            let is_recursive = form == Self::LetRec;
            found.push(match binding.value {
                Value::Continuation(..) if is_recursive => Self::RecursiveContinuation,
                Value::Continuation(..) => Self::Continuation,
                Value::Thunk(..) if program.is_poly(binding.var) => Self::PolyThunk,
                Value::Thunk(..) if is_recursive => Self::RecursiveThunk,
                Value::Thunk(..) => Self::Thunk,
                Value::Construct(constructor, _) if program.is_newtype(constructor) => Self::Newtype,
                Value::Construct(..) if is_recursive => Self::RecursiveData,
                Value::Construct(..) => Self::Data,
                Value::Primitive(..) => Self::Primitive,
                Value::Foreign(..) => Self::Foreign,
            });
            if program.signature(binding.var).is_some() {
                found.push(Self::Signature);
            }
        }
        found.extend(command.arms().iter().map(|arm| Self::of_pattern(&arm.pattern)));
        found.extend(atoms.into_iter().map(Self::of_atom));
        found
    }

    fn of_pattern(pattern: &Pattern) -> Self {
        match pattern {
            Pattern::Constructor(..) => Self::ConstructorPattern,
            Pattern::Int(_) => Self::IntPattern,
            Pattern::I64(_) => Self::I64Pattern,
            Pattern::Default => Self::DefaultPattern,
        }
    }

    fn of_atom(atom: Atom) -> Self {
        if atom.ready {
            return Self::Ready;
        }
        match atom.operand {
            Operand::Var(_) => Self::Variable,
            Operand::Int(_) => Self::Int,
            Operand::Big(_) => Self::Big,
            Operand::I64(_) => Self::I64,
            Operand::F64(_) => Self::F64,
            Operand::Constructor(_) => Self::Constant,
            Operand::Bytes(_) => Self::Bytes,
            Operand::Refl => Self::Refl,
        }
    }
}
