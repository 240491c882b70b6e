//! Reynolds's defunctionalisation, typed as in Pottier and Gauthier, "Polymorphic Typed Defunctionalization".
//!
//! Each continuation becomes a constructor, and one function for each shape holds the code of them all. Continuations
//! of many types share that function, so each constructor carries witnesses that say which type it has.
//!
//! ```text
//! data Fn1 a = Fn_f(equal a int, int) | exists b. Fn_g(equal a (List b))
//!
//! let rec apply1(f, x) : forall a. ¬(Fn1 a, a) =
//!   case f of { Fn_f(p, y) -> let n = cast(x, p) in c | Fn_g(p) -> … }
//!
//! let f(n) = c in b    ~>    let f = Fn_f(≡, y) in b
//! g(a)                 ~>    apply1(g, a)
//! ```
//!
//! All the type variables of a continuation and of what it captures are existentials of its constructor. They are
//! chosen where it is built, and generalised there, so `f` is as polymorphic as before.

use super::closures::{Encoding, Family, Function, convert};
use super::edits::{atoms, bind_all_before, fresh_parameters, namesake, rename};
use super::schemes::{Numbering, applied};
use kontra::ir::{
    Arm, Atom, Binding, Command, CommandId, ConstructorId, DataId, Diagnostic, Field, Operand, Pattern, Primitive,
    Program, Representation, Span, Type, Value, Var,
};
use kontra::opt::{Pass, Translation};
use std::collections::HashMap;

/// The pass `defunctionalise`. Afterwards no continuation of the program is passed as a value.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Defunctionalise;

impl Defunctionalise {
    /// The pass.
    pub const fn new() -> Self {
        Self
    }
}

impl Pass for Defunctionalise {
    fn name(&self) -> &str {
        "defunctionalise"
    }

    fn run(&self, program: &mut Program) {
        _ = self.try_run(program);
    }

    fn try_run(&self, program: &mut Program) -> Result<Translation, Diagnostic> {
        convert(program, Tags::default())
    }
}

/// Closures as constructors that name their code.
#[derive(Default)]
struct Tags {
    dispatchers: Vec<Dispatcher>,
    positions: HashMap<DataId, usize>,
}

/// `apply(closure, parameters…) = case closure of { arms… }`, for one family.
struct Dispatcher {
    var: Var,
    closure: Var,
    /// These end with the return continuation, if the family's shape has results.
    parameters: Vec<Var>,
    arms: Vec<Arm>,
}

impl Encoding for Tags {
    const STEM: &'static str = "Fn";
    const HAS_RIGID_CODE: bool = true;

    fn define(&mut self, program: &mut Program, function: Function) -> Vec<Binding> {
        let constructor = declare_tag(program, &function);
        let dispatcher = self.dispatcher(program, &function.ty.family);

        let witnesses = fresh_parameters(program, &vec![Representation::Proof; function.ty.arguments.len()]);
        cast_parameters(program, &function, &dispatcher.parameters, &witnesses);
        let mut pattern = witnesses;
        let mut fields = vec![Atom::from(Operand::Refl); pattern.len()];
        for capture in &function.captures {
            pattern.push(capture.inner);
            fields.push(capture.outer.into());
        }
        dispatcher.arms.push(Arm::new(Pattern::Constructor(constructor, pattern), function.body));
        vec![Binding::new(function.var, Value::Construct(constructor, fields))]
    }

    fn call(&mut self, program: &mut Program, id: CommandId, family: &Family, closure: Var, arguments: Vec<Atom>) {
        let apply = self.dispatcher(program, family).var;
        program[id] = Command::Jump(apply, [vec![closure.into()], arguments].concat());
    }

    fn finish(self, program: &mut Program) {
        let mut group = Vec::new();
        for Dispatcher { var, closure, parameters, arms } in self.dispatchers {
            let body = program.add(Command::Case(closure.into(), arms), Span::default());
            group.push(Binding::new(var, Value::Continuation([vec![closure], parameters].concat(), body)));
        }
        program.bind_group_before(program.root(), group);
    }
}

impl Tags {
    fn dispatcher(&mut self, program: &mut Program, family: &Family) -> &mut Dispatcher {
        let position = *self.positions.entry(family.data).or_insert(self.dispatchers.len());
        if position == self.dispatchers.len() {
            // Its arms call it at other types, so it needs a signature.
            let types = family.shape.parameter_types();
            let var = program.var(&format!("apply{}", types.len()));
            let closure_type = applied(family.data, (0..family.shape.variable_count()).map(Type::Var).collect());
            program.set_signature(var, Some(Type::Not([vec![closure_type], types].concat())));

            let mut parameters = fresh_parameters(program, &family.shape.parameters);
            if family.shape.results.is_some() {
                parameters.push(program.var("r"));
            }
            self.dispatchers.push(Dispatcher { var, closure: program.var("f"), parameters, arms: Vec::new() });
        }
        &mut self.dispatchers[position]
    }
}

/// Declares a function's constructor: a witness for each parameter of its family, and then what it captures.
fn declare_tag(program: &mut Program, function: &Function) -> ConstructorId {
    let family = &function.ty.family;
    let mut existentials = Numbering::starting_at(family.shape.variable_count());
    existentials.add(function.scheme.variables());
    for capture in &function.captures {
        existentials.add(capture.scheme.shared());
    }

    let own_variables = existentials.types(function.scheme.variables());
    let mut fields = Vec::new();
    for (parameter, argument) in (0..).zip(&function.ty.arguments) {
        fields.push(Field::from(Type::Var(parameter).equal(argument.substitute(&own_variables))));
    }
    for capture in &function.captures {
        fields.push(existentials.field(&capture.scheme, &capture.ty));
    }
    let name = format!("Fn_{}", program.name(function.var));
    program.declare_constructor(family.data, &name, existentials.count(), fields)
}

/// Makes a function's body take its parameters from those of its dispatcher.
fn cast_parameters(program: &mut Program, function: &Function, given: &[Var], witnesses: &[Var]) {
    let shape = &function.ty.family.shape;
    let mut casts = Casts { witnesses, bindings: Vec::new() };
    let mut renaming = HashMap::new();
    for (&own, &given) in function.parameters.iter().zip(given).take(shape.parameters.len()) {
        renaming.insert(own, casts.cast(program, given, own));
    }

    // A cast of the return continuation would use it as a value, so a label casts the results back instead.
    if let Some(results) = &shape.results {
        let mut inverses = Vec::new();
        for &witness in casts.witnesses {
            inverses.push(casts.prove(program, Primitive::EqualSym, &[witness]));
        }
        let mut casts_back = Casts { witnesses: &inverses, bindings: Vec::new() };
        let results = fresh_parameters(program, results);
        let returned: Vec<Var> = results.iter().map(|&result| casts_back.cast(program, result, result)).collect();

        let last = shape.parameters.len();
        let jump = program.add_near(function.body, Command::Jump(given[last], atoms(&returned)));
        bind_all_before(program, jump, casts_back.bindings);
        casts.bindings.push(Binding::new(function.parameters[last], Value::Continuation(results, jump)));
    }

    rename(program, function.body, &renaming);
    bind_all_before(program, function.body, casts.bindings);
}

/// Changes the types of some variables in turn.
struct Casts<'a> {
    /// Those that are still to be used.
    witnesses: &'a [Var],
    bindings: Vec<Binding>,
}

impl Casts<'_> {
    /// A variable for `value` at its other type. If one is made, it is named like `model`.
    fn cast(&mut self, program: &mut Program, value: Var, model: Var) -> Var {
        let cast = match program.representation(value) {
            Representation::Word => Value::Primitive(Primitive::Cast, atoms(&[value, self.next_witness()])),
            Representation::Proof => {
                // From `a = b`, `a = σ` and `b = τ`, it follows that `σ = τ`.
                let left = self.next_witness();
                let right = self.next_witness();
                let inverse = self.prove(program, Primitive::EqualSym, &[left]);
                let half = self.prove(program, Primitive::EqualTrans, &[inverse, value]);
                Value::Primitive(Primitive::EqualTrans, atoms(&[half, right]))
            }
            _ => return value,
        };
        let var = namesake(program, model);
        self.bindings.push(Binding::new(var, cast));
        var
    }

    fn next_witness(&mut self) -> Var {
        *self.witnesses.split_off_first().expect("there is a witness for each variable of the shape")
    }

    fn prove(&mut self, program: &mut Program, rule: Primitive, premises: &[Var]) -> Var {
        let var = program.fresh("p", Representation::Proof, Span::default());
        self.bindings.push(Binding::new(var, Value::Primitive(rule, atoms(premises))));
        var
    }
}
