//! Generates closed, well-typed terms over the whole IR, led by types.
//!
//! Loops count down from small numbers, so a term ends. Each term can fail in one way only, so that imprecise failure
//! leaves it one behaviour. The generator writes text, which also exercises the parser.

mod idioms;
mod statements;

use fastrand::Rng;
use kontra_cps::{Program, parse};

const DECLARATIONS: &str = "\
data Bool = False | True
data Box = Box(i64)
data Pair a b = Pair(lazy a, b)
data List a = Nil | Cons(lazy a, lazy (List a))
newtype Wrap a = Wrap(a)
data Hidden = exists a. Hidden(a, ¬(a, ¬int))
data Typed a = IsInt(equal a int, a) | IsBool(equal a Bool, a)
data Both = Both(forall a. ¬(a, ¬a))
foreign putchar(world, i32) -> i32
foreign labs(i64) -> i64
";

#[derive(Clone, PartialEq)]
enum Ty {
    Int,
    I64,
    F64,
    Bool,
    Box,
    Hidden,
    Pair(Box<Ty>, Box<Ty>),
    List(Box<Ty>),
    Wrap(Box<Ty>),
    Lazy(Box<Ty>),
    Cell(Box<Ty>),
    /// Its parameters, whether a token comes after them, and its result.
    Function(Vec<Ty>, bool, Box<Ty>),
}

impl Ty {
    fn annotation(&self) -> &'static str {
        match self {
            Ty::I64 => ": i64",
            Ty::F64 => ": f64",
            _ => "",
        }
    }
}

/// Where a block ends: its continuation, with the type that that takes.
#[derive(Clone)]
struct Goal(String, Ty);

#[derive(Clone, Copy, PartialEq)]
enum Failing {
    Never,
    ByRaising,
    ByStopping,
}

struct Generator {
    rng: Rng,
    names: u32,
    scope: Vec<(String, Ty)>,
    token: Option<String>,
    /// How many more statements the term may have.
    budget: i32,
    failing: Failing,
    /// Whether continuations and tokens may escape, which makes the term impure.
    escapes: bool,
}

/// The term for a seed. Its one free variable is `k`, to which it gives an `int`.
pub fn generate(seed: u64) -> Program {
    let mut rng = Rng::with_seed(seed);
    let (budget, escapes) = (rng.i32(4..40), rng.u8(..6) == 0);
    let failing = [Failing::Never, Failing::Never, Failing::ByRaising, Failing::ByStopping][rng.usize(..4)];
    let mut generator =
        Generator { rng, names: 0, scope: Vec::new(), token: Some("w".into()), budget, failing, escapes };
    let twins = if generator.chance(30) { generator.twins() } else { String::new() };
    let body = generator.using(&generator.scope.clone(), &Goal("k".into(), Ty::Int), 12);
    parse(&format!("{DECLARATIONS}{twins}let w = world() in {body}")).expect("the generator writes valid text")
}

impl Generator {
    fn name(&mut self, hint: &str) -> String {
        self.names += 1;
        format!("{hint}{}", self.names)
    }

    fn chance(&mut self, percent: u8) -> bool {
        self.rng.u8(..100) < percent
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())].clone()
    }

    /// A type of evaluated words.
    fn word_type(&mut self, depth: u32) -> Ty {
        let part = |this: &mut Self| Box::new(this.word_type(depth.saturating_sub(1)));
        match self.rng.u8(..if depth == 0 { 6 } else { 14 }) {
            0..3 => Ty::Int,
            3 => Ty::Bool,
            4 | 5 => Ty::Box,
            6 | 7 => Ty::Pair(part(self), part(self)),
            8 => Ty::List(part(self)),
            9 => Ty::Wrap(part(self)),
            10 => Ty::Hidden,
            _ => self.function_type(depth - 1),
        }
    }

    fn function_type(&mut self, depth: u32) -> Ty {
        let parameters = (0..self.rng.usize(..4)).map(|_| self.any_type(depth)).collect();
        Ty::Function(
            parameters,
            self.chance(25),
            Box::new(if self.chance(80) { self.word_type(depth + 1) } else { self.any_type(0) }),
        )
    }

    fn any_type(&mut self, depth: u32) -> Ty {
        match self.rng.u8(..12) {
            0 | 1 => Ty::I64,
            2 => Ty::F64,
            3..6 => Ty::Lazy(Box::new(self.word_type(depth))),
            _ => self.word_type(depth),
        }
    }

    fn scoped<T>(&mut self, bound: &[(String, Ty)], inside: impl FnOnce(&mut Self) -> T) -> T {
        let (depth, token) = (self.scope.len(), self.token.clone());
        self.scope.extend_from_slice(bound);
        let result = inside(self);
        self.scope.truncate(depth);
        self.token = token;
        result
    }

    /// A variable of a type, with a liking for recent ones.
    fn existing(&mut self, ty: &Ty) -> Option<String> {
        let fitting: Vec<_> =
            self.scope.iter().rev().filter(|(_, own)| own == ty).map(|(name, _)| name.clone()).take(4).collect();
        (!fitting.is_empty()).then(|| self.pick(&fitting))
    }

    /// An atom of a type. The bindings that it needs are added to `text`.
    fn value(&mut self, ty: &Ty, text: &mut String) -> String {
        match self.existing(ty) {
            Some(name) if self.chance(85) => name,
            _ => self.new_value(ty, text),
        }
    }

    fn new_value(&mut self, ty: &Ty, text: &mut String) -> String {
        let name = self.name("x");
        let binding = match ty {
            Ty::Int if self.chance(12) => {
                return self.pick(&["2305843009213693951", "-2305843009213693952", "100000000000000000000"]).into();
            }
            Ty::Int => return self.rng.i32(-3..10).to_string(),
            Ty::I64 if self.chance(8) => {
                return self.pick(&["9223372036854775807i64", "-9223372036854775808i64"]).into();
            }
            Ty::I64 => return format!("{}i64", self.rng.i32(-2..6)),
            Ty::F64 => return format!("{}.5", self.rng.i32(-3..9)),
            Ty::Bool => return self.pick(&["False", "True"]).into(),
            Ty::List(_) if self.chance(50) => return "Nil".into(),
            Ty::Lazy(inner) if self.chance(30) => return format!("&{}", self.value(inner, text)),
            Ty::Box => format!("{name} = Box({})", self.value(&Ty::I64, text)),
            Ty::Pair(first, second) => {
                format!("{name} = Pair({}, {})", self.value(&Ty::Lazy(first.clone()), text), self.value(second, text))
            }
            Ty::List(element) => format!(
                "{name} = Cons({}, {})",
                self.value(&Ty::Lazy(element.clone()), text),
                self.value(&Ty::Lazy(ty.clone().into()), text)
            ),
            Ty::Wrap(inner) => format!("{name} = Wrap({})", self.value(inner, text)),
            Ty::Hidden => {
                let hidden = self.word_type(0);
                format!(
                    "{name} = Hidden({}, {})",
                    self.value(&hidden, text),
                    self.value(&Ty::Function(vec![hidden], false, Ty::Int.into()), text)
                )
            }
            Ty::Cell(_) => unreachable!("a cell is made by a statement, and is part of no other type"),
            Ty::Lazy(inner) => format!("lazy {name}{}", self.code(&[], false, inner)),
            Ty::Function(parameters, has_token, result) => {
                format!("{name}{}", self.code(parameters, *has_token, result))
            }
        };
        *text += &format!("let {binding} in\n");
        self.scope.push((name.clone(), ty.clone()));
        name
    }

    /// Two top-level functions that are alike, or alike but for a digit.
    fn twins(&mut self) -> String {
        let (parameter, token, [first, second]) =
            (self.any_type(1), self.token.take(), ["f", "g"].map(|hint| self.name(hint)));
        let code = self.code(std::slice::from_ref(&parameter), false, &Ty::Int);
        let other = if self.chance(70) { code.clone() } else { code.replacen("(0)", "(1)", 1) };
        let ty = Ty::Function(vec![parameter], false, Ty::Int.into());
        self.token = token;
        self.scope.extend([(first.clone(), ty.clone()), (second.clone(), ty)]);
        format!("let {first}{code} in let {second}{other} in\n")
    }

    /// `(parameters…, r) = body`.
    fn code(&mut self, parameters: &[Ty], has_token: bool, result: &Ty) -> String {
        let (bound, goal) = (
            Vec::from_iter(parameters.iter().map(|ty| (self.name("p"), ty.clone()))),
            Goal(self.name("r"), result.clone()),
        );
        let token = has_token.then(|| self.name("w"));
        let declared: String = bound
            .iter()
            .map(|(name, ty)| format!("{name}{}, ", ty.annotation()))
            .chain(token.iter().map(|token| format!("{token}: world, ")))
            .collect();
        let body = self.scoped(&bound, |this| {
            this.token = token.or(this.token.clone().filter(|_| this.escapes));
            let length = this.rng.u32(..4);
            this.using(&bound, &goal, length)
        });
        format!("({declared}{}) = {body}", goal.0)
    }

    /// A block that is likely to start by using one of some new variables.
    fn using(&mut self, new: &[(String, Ty)], goal: &Goal, length: u32) -> String {
        if new.is_empty() || self.budget < -30 || self.chance(25) {
            return self.block(goal, length);
        }
        self.budget -= 1;
        let (name, ty) = self.pick(new);
        self.scoped(&[], |this| this.eliminate(&name, &ty, goal, length))
    }

    fn block(&mut self, goal: &Goal, length: u32) -> String {
        self.scoped(&[], |this| {
            if length > 0 && this.budget > 0 {
                this.budget -= 1;
                return this.statement(goal, length - 1);
            }
            let mut text = String::new();
            let value = this.value(&goal.1, &mut text);
            format!("{text}{}({value})", goal.0)
        })
    }

    /// `let j(v) = (the rest of the block) in (what first makes of j)`, or a tail call where that fits.
    fn then(&mut self, ty: Ty, goal: &Goal, length: u32, first: impl FnOnce(&mut Self, &Goal) -> String) -> String {
        if ty == goal.1 && length == 0 {
            return first(self, goal);
        }
        let (point, value) = (Goal(self.name("j"), ty.clone()), [(self.name("v"), ty)]);
        let first = self.scoped(&[], |this| first(this, &point));
        let rest = self.scoped(&value, |this| this.using(&value, goal, length));
        format!("let {}({}{}) = {rest} in\n{first}", point.0, value[0].0, point.1.annotation())
    }

    /// Binds the result of an operation, and goes on.
    fn computed(&mut self, mut text: String, operation: &str, ty: Ty, goal: &Goal, length: u32) -> String {
        let name = self.name("x");
        text += &format!("let {name} = {operation} in\n");
        self.scope.push((name, ty));
        text + &self.block(goal, length)
    }
}
