//! Random λ-terms that are well typed by construction.

use fastrand::Rng;
use std::fmt;
use std::rc::Rc;

const TERM_DEPTH: u32 = 5;
const TYPE_DEPTH: u32 = 2;

/// Each variable has a number of its own.
pub type Variable = u32;

pub type Expression = Rc<Form>;

pub enum Form {
    Integer(u32),
    Bool(bool),
    Char(char),
    Variable(Variable),
    Builtin(Builtin),
    Lambda(Variable, Expression),
    Apply(Expression, Expression),
    Pair(Expression, Expression),
    Operator(&'static str, Expression, Expression),
    If(Expression, Expression, Expression),
    Let(Variable, Expression, Expression),
    LetRec {
        function: Variable,
        parameter: Variable,
        definition: Expression,
        body: Expression,
    },
    /// A term that never ends, which the evaluator knows without running it.
    Loop,
}

#[derive(Clone, Copy)]
pub enum Builtin {
    Fst,
    Snd,
    CallCc,
}

impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Form::Integer(value) => write!(f, "{value}"),
            Form::Bool(true) => write!(f, "True"),
            Form::Bool(false) => write!(f, "False"),
            Form::Char(letter) => write!(f, "'{letter}'"),
            Form::Variable(x) => write!(f, "x{x}"),
            Form::Builtin(Builtin::Fst) => write!(f, "fst"),
            Form::Builtin(Builtin::Snd) => write!(f, "snd"),
            Form::Builtin(Builtin::CallCc) => write!(f, "callcc"),
            Form::Lambda(x, body) => write!(f, "(λx{x} → {body})"),
            Form::Apply(function, argument) => write!(f, "({function} {argument})"),
            Form::Pair(first, second) => write!(f, "({first}, {second})"),
            Form::Operator(symbol, left, right) => write!(f, "({left} {symbol} {right})"),
            Form::If(condition, yes, no) => write!(f, "(if {condition} then {yes} else {no})"),
            Form::Let(x, bound, body) => write!(f, "(let x{x} = {bound} in {body})"),
            Form::LetRec { function, parameter, definition, body } => {
                write!(f, "(let rec x{function} x{parameter} = {definition} in {body})")
            }
            Form::Loop => write!(f, "(let rec spin n = spin n in spin 0)"),
        }
    }
}

/// Whether a term may use `callcc`.
#[derive(Clone, Copy, PartialEq)]
pub enum Control {
    Pure,
    CallCc,
}

#[derive(Clone, PartialEq)]
enum Type {
    Integer,
    Bool,
    Char,
    Pair(Rc<Type>, Rc<Type>),
    Function(Rc<Type>, Rc<Type>),
}

/// How a variable in scope can be used.
#[derive(Clone)]
enum Usage {
    Plain(Type),
    /// It is a polymorphic identity function.
    Identity,
    /// It is a continuation from `callcc`, which takes the first type and is said to give the second.
    Escape(Type, Type),
}

/// A closed term whose type is not a function's.
pub fn expression(seed: u64, control: Control) -> Expression {
    let mut generator = Generator { random: Rng::with_seed(seed), control, scope: Vec::new(), variable_count: 0 };
    loop {
        let ty = generator.ty(TYPE_DEPTH);
        if !matches!(ty, Type::Function(..)) {
            return generator.term(&ty, TERM_DEPTH);
        }
    }
}

fn apply(function: impl Into<Expression>, argument: impl Into<Expression>) -> Form {
    Form::Apply(function.into(), argument.into())
}

struct Generator {
    random: Rng,
    control: Control,
    scope: Vec<(Variable, Usage)>,
    variable_count: u32,
}

impl Generator {
    fn ty(&mut self, depth: u32) -> Type {
        match self.random.u32(..if depth == 0 { 4 } else { 7 }) {
            0 | 1 => Type::Integer,
            2 => Type::Bool,
            3 => Type::Char,
            4 | 5 => Type::Pair(self.ty(depth - 1).into(), self.ty(depth - 1).into()),
            _ => Type::Function(self.ty(depth - 1).into(), self.ty(depth - 1).into()),
        }
    }

    fn fresh(&mut self) -> Variable {
        self.variable_count += 1;
        self.variable_count
    }

    /// A new variable, and a term in its scope.
    fn under(&mut self, usage: Usage, ty: &Type, depth: u32) -> (Variable, Expression) {
        let x = self.fresh();
        self.scope.push((x, usage));
        let body = self.term(ty, depth);
        self.scope.pop();
        (x, body)
    }

    fn term(&mut self, ty: &Type, depth: u32) -> Expression {
        if self.random.u32(..3) == 0
            && let Some(form) = self.use_variable(ty, depth)
        {
            return form.into();
        }
        let Some(depth) = depth.checked_sub(1) else { return self.introduction(ty, 0).into() };
        let other = self.ty(1);
        Rc::new(match self.random.u32(..40) {
            0..5 => apply(
                self.term(&Type::Function(other.clone().into(), ty.clone().into()), depth),
                self.term(&other, depth),
            ),
            5..9 => Form::If(self.term(&Type::Bool, depth), self.term(ty, depth), self.term(ty, depth)),
            9..11 => self.call(Builtin::Fst, &Type::Pair(ty.clone().into(), other.into()), depth),
            11..13 => self.call(Builtin::Snd, &Type::Pair(other.into(), ty.clone().into()), depth),
            13..17 => {
                let bound = self.term(&other, depth);
                let (x, body) = self.under(Usage::Plain(other), ty, depth);
                Form::Let(x, bound, body)
            }
            17..21 => {
                let bound = self.identity(depth);
                let (x, body) = self.under(Usage::Identity, ty, depth);
                Form::Let(x, bound.into(), body)
            }
            21..23 => self.recursion(ty, depth),
            23 => Form::Loop,
            24..30 if self.control == Control::CallCc => {
                let (k, body) = self.under(Usage::Escape(ty.clone(), other), ty, depth);
                apply(self.builtin(Builtin::CallCc), Form::Lambda(k, body))
            }
            _ => self.introduction(ty, depth),
        })
    }

    /// A term that makes a value of the type.
    fn introduction(&mut self, ty: &Type, depth: u32) -> Form {
        match ty {
            Type::Integer if depth > 0 => self.operator(["+", "-", "*"], depth),
            Type::Bool if depth > 0 => self.operator(["==", "<", "<="], depth),
            Type::Integer => Form::Integer(self.random.u32(..4)),
            Type::Bool => Form::Bool(self.random.bool()),
            Type::Char => Form::Char(self.random.alphanumeric()),
            Type::Pair(first, second) => Form::Pair(self.term(first, depth), self.term(second, depth)),
            Type::Function(parameter, result) => {
                let (x, body) = self.under(Usage::Plain(Type::clone(parameter)), result, depth);
                Form::Lambda(x, body)
            }
        }
    }

    fn operator(&mut self, symbols: [&'static str; 3], depth: u32) -> Form {
        let symbol = symbols[self.random.usize(..symbols.len())];
        Form::Operator(symbol, self.term(&Type::Integer, depth - 1), self.term(&Type::Integer, depth - 1))
    }

    fn use_variable(&mut self, ty: &Type, depth: u32) -> Option<Form> {
        let fits = |usage: &Usage| match usage {
            Usage::Plain(own) => own == ty,
            Usage::Identity => depth > 0,
            Usage::Escape(_, result) => depth > 0 && result == ty,
        };
        let candidates: Vec<_> = self.scope.iter().filter(|(_, usage)| fits(usage)).cloned().collect();
        let (x, usage) = self.random.choice(candidates)?;
        Some(match usage {
            Usage::Plain(_) => Form::Variable(x),
            Usage::Identity => apply(Form::Variable(x), self.term(ty, depth - 1)),
            Usage::Escape(parameter, _) => apply(Form::Variable(x), self.term(&parameter, depth - 1)),
        })
    }

    fn call(&mut self, builtin: Builtin, operand: &Type, depth: u32) -> Form {
        apply(self.builtin(builtin), self.term(operand, depth))
    }

    /// A predefined function, which is sometimes bound first so that it is used as a value.
    fn builtin(&mut self, builtin: Builtin) -> Form {
        if self.random.u32(..4) > 0 {
            return Form::Builtin(builtin);
        }
        let x = self.fresh();
        Form::Let(x, Form::Builtin(builtin).into(), Form::Variable(x).into())
    }

    /// A term of type `a -> a` that a `let` generalises. With `callcc`, it has to be a value.
    fn identity(&mut self, depth: u32) -> Form {
        let x = self.fresh();
        let identity = Form::Lambda(x, Form::Variable(x).into());
        if self.control == Control::CallCc {
            return identity;
        }
        let ignored = self.ty(1);
        apply(Form::Builtin(Builtin::Snd), Form::Pair(self.term(&ignored, depth), identity.into()))
    }

    /// `let rec f n = if n <= 0 then … else let x = f (n - 1) in … in f 2`.
    fn recursion(&mut self, ty: &Type, depth: u32) -> Form {
        let function = self.fresh();
        let (parameter, base) = self.under(Usage::Plain(Type::Integer), ty, depth);
        let (x, step) = self.under(Usage::Plain(ty.clone()), ty, depth);
        let is_done = Form::Operator("<=", Form::Variable(parameter).into(), Form::Integer(0).into());
        let smaller = Form::Operator("-", Form::Variable(parameter).into(), Form::Integer(1).into());
        let again = Form::Let(x, apply(Form::Variable(function), smaller).into(), step);
        let definition = Form::If(is_done.into(), base, again.into()).into();
        let body = apply(Form::Variable(function), Form::Integer(2)).into();
        Form::LetRec { function, parameter, definition, body }
    }
}
