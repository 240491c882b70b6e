//! Typed closure conversion, after Minamide, Morrisett and Harper, "Typed Closure Conversion".
//!
//! A closure is a pair of closed code and an environment, and its type hides that of the environment.
//!
//! ```text
//! data Closure1 a = exists e. Closure1(¬(e, a), e)
//! data Env_f = Env_f(int)
//!
//! let f(x) = c in b    ~>    let f_code(f_env, x) = case f_env of { Env_f(y) -> c } in      at the top level
//!                            let f_env = Env_f(y) in let f = Closure1(f_code, f_env) in b
//! g(a)                 ~>    case g of { Closure1(g_code, g_env) -> g_code(g_env, a) }
//! ```
//!
//! The type of an environment has a parameter for each type variable that the captured variables share with their
//! context, which is the paper's type environment. A constructor generalises, so `f` is as polymorphic as before.

use super::closures::{Encoding, Family, Function, convert};
use super::edits::{bind_all_before, companion, open_before};
use super::schemes::Numbering;
use kontra::ir::{
    Atom, Binding, Command, CommandId, ConstructorId, Diagnostic, Field, Operand, Program, Type, Value, Var,
};
use kontra::opt::{Pass, Translation};

/// The pass `closure-convert`. Afterwards no function has a free variable other than top-level code and `k`.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct ClosureConvert;

impl ClosureConvert {
    /// The pass.
    pub const fn new() -> Self {
        Self
    }
}

impl Pass for ClosureConvert {
    fn name(&self) -> &str {
        "closure-convert"
    }

    fn run(&self, program: &mut Program) {
        _ = self.try_run(program);
    }

    fn try_run(&self, program: &mut Program) -> Result<Translation, Diagnostic> {
        convert(program, Packages::default())
    }
}

/// Closures as existential packages.
#[derive(Default)]
struct Packages {
    /// Each piece of code comes after those of the closures that it builds.
    code: Vec<Binding>,
    /// The environment of all the functions that capture nothing.
    empty: Option<ConstructorId>,
}

impl Encoding for Packages {
    const STEM: &'static str = "Closure";
    const HAS_RIGID_CODE: bool = false;

    fn define(&mut self, program: &mut Program, function: Function) -> Vec<Binding> {
        let code = companion(program, function.var, "code");
        let parameter = companion(program, function.var, "env");
        program.set_hint(code, program.hint(function.var));

        // The environment is built where the function was defined, and is taken apart where its code starts.
        let mut bindings = Vec::new();
        let environment = if function.captures.is_empty() {
            Atom::from(Operand::Constructor(self.empty_environment(program)))
        } else {
            let constructor = declare_environment(program, &function);
            let inner = function.captures.iter().map(|capture| capture.inner).collect();
            open_before(program, function.body, parameter, constructor, inner);

            let var = companion(program, function.var, "env");
            let outer = function.captures.iter().map(|capture| capture.outer.into()).collect();
            bindings.push(Binding::new(var, Value::Construct(constructor, outer)));
            Atom::from(var)
        };

        let parameters = [vec![parameter], function.parameters].concat();
        self.code.push(Binding::new(code, Value::Continuation(parameters, function.body)));
        let package = package(program, &function.ty.family);
        bindings.push(Binding::new(function.var, Value::Construct(package, vec![code.into(), environment])));
        bindings
    }

    fn call(&mut self, program: &mut Program, id: CommandId, family: &Family, closure: Var, arguments: Vec<Atom>) {
        let code = companion(program, closure, "code");
        let environment = companion(program, closure, "env");
        let package = package(program, family);
        program[id] = Command::Jump(code, [vec![environment.into()], arguments].concat());
        open_before(program, id, closure, package, vec![code, environment]);
    }

    fn finish(self, program: &mut Program) {
        bind_all_before(program, program.root(), self.code);
    }
}

impl Packages {
    fn empty_environment(&mut self, program: &mut Program) -> ConstructorId {
        *self.empty.get_or_insert_with(|| {
            let data = program.declare_data("Empty", 0);
            program.declare_constructor(data, "Empty", 0, Vec::new())
        })
    }
}

/// Declares a type with one field for each variable that a function captures.
fn declare_environment(program: &mut Program, function: &Function) -> ConstructorId {
    let mut parameters = Numbering::default();
    for capture in &function.captures {
        parameters.add(capture.scheme.shared());
    }
    let fields = function.captures.iter().map(|capture| parameters.field(&capture.scheme, &capture.ty)).collect();
    let name = format!("Env_{}", program.name(function.var));
    let data = program.declare_data(&name, parameters.count());
    program.declare_constructor(data, &name, 0, fields)
}

/// The one constructor of a family, `exists e. Closure(¬(e, τ…), e)`, which is declared at its first use.
fn package(program: &mut Program, family: &Family) -> ConstructorId {
    if let Some(&constructor) = program[family.data].constructors.first() {
        return constructor;
    }
    let environment = Type::Var(family.shape.variable_count());
    let code = Type::Not([vec![environment.clone()], family.shape.parameter_types()].concat());
    let name = program[family.data].name.clone();
    program.declare_constructor(family.data, &name, 1, vec![Field::from(code), Field::from(environment)])
}
