//! Converts checked Haskell to the IR, by need, in one pass.
//!
//! Only what is reached is converted, and an overloaded definition is converted once for each set of dictionaries that
//! is known. The IR is built from the top down: there is always one *hole*, where the next command goes.

mod calls;
mod decision;
mod declarations;
mod dictionaries;
mod expressions;
mod foreign;
mod instances;
mod intrinsics;
mod literals;
mod matching;

use super::core::{self, Checked, Database, EvidenceId, InstanceId, Scheme, Superclasses, TypeId, VarId};
use crate::Sources;
use dictionaries::Dictionary;
use instances::Site;
use kontra_cps::*;
use rustc_hash::FxHashMap;

/// What conversion asks of the driver. Each answer is worked out when it is first asked for, so that only the part of
/// the library that a program reaches is ever checked.
pub(super) trait OnDemand<'a> {
    fn scheme_of(&mut self, db: &mut Database<'a>, var: VarId) -> Checked<Scheme<'a>>;
    /// The checked definition of a global. A class's method and a foreign import have none.
    fn definition(&mut self, db: &mut Database<'a>, var: VarId) -> Checked<Option<core::Binding<'a>>>;
    fn superclasses(&mut self, db: &mut Database<'a>, instance: InstanceId) -> Checked<Superclasses<'a>>;
}

/// What a local variable of the source stands for.
#[derive(Clone)]
enum Bound<'a> {
    Lazy(Atom),
    /// It takes this many arguments at once.
    Function(Var, usize),
    /// It is converted on demand, at this site.
    Defined(usize, core::Binding<'a>),
    Dictionary(Dictionary<'a>),
    Proof(Atom),
}

/// Where a value goes.
#[derive(Clone, Copy)]
enum Next {
    To(Var),
    /// It is given back as an atom, and the code goes on in the hole.
    Here,
}

struct Converter<'a, 'c> {
    db: &'c mut Database<'a>,
    on_demand: &'c mut dyn OnDemand<'a>,
    sources: &'c Sources,
    program: Program,
    hole: CommandId,
    span: Span,
    environment: FxHashMap<VarId, Bound<'a>>,
    /// The top level, and the enclosing groups that are recursive or overloaded.
    sites: Vec<Site<'a>>,
    /// The recursive dictionaries being built.
    knots: Vec<(EvidenceId, Var)>,
    /// Whether the value being built is polymorphic, so that its thunks must be too.
    is_polymorphic: bool,
    data: FxHashMap<TypeId, DataId>,
    foreigns: Vec<ForeignId>,
}

/// A top-level binding, its variable in the IR, and the translation of its type.
pub(super) type Translation = (VarId, Var, Type);

/// The program that runs `main`, if there is one, and that also defines `roots`.
pub(super) fn convert<'a>(
    db: &mut Database<'a>,
    on_demand: &mut dyn OnDemand<'a>,
    sources: &Sources,
    main: Option<VarId>,
    roots: &[VarId],
) -> Checked<(Program, Vec<Translation>)> {
    let program = Program::new();
    let (hole, (span, environment, data, foreigns)) = (program.root(), Default::default());
    let mut converter = Converter {
        db,
        on_demand,
        sources,
        program,
        hole,
        span,
        environment,
        sites: Vec::new(),
        knots: Vec::new(),
        is_polymorphic: false,
        data,
        foreigns,
    };
    let mut translations = Vec::new();
    converter.site(|this| {
        translations = roots.iter().filter_map(|&root| this.root(root).transpose()).collect::<Checked<_>>()?;
        this.run_main(main)
    })?;
    Ok((converter.program, translations))
}

impl<'a> Converter<'a, '_> {
    fn scheme_of(&mut self, var: VarId) -> Checked<Scheme<'a>> {
        self.on_demand.scheme_of(self.db, var)
    }

    fn fresh(&mut self, name: &str) -> Var {
        self.program.fresh(name, Representation::Word, self.span)
    }

    fn new_hole(&mut self) -> CommandId {
        self.program.add(Command::Jump(self.program.halt(), Vec::new()), self.span)
    }

    fn emit(&mut self, command: Command) {
        self.program[self.hole] = command;
    }

    fn jump(&mut self, target: Var, arguments: impl IntoIterator<Item = Atom>) {
        self.emit(Command::Jump(target, arguments.into_iter().collect()));
    }

    fn bind(&mut self, var: Var, value: Value) -> Var {
        let rest = self.new_hole();
        self.emit(Command::Let(Binding::new(var, value), rest));
        self.hole = rest;
        var
    }

    fn construct(&mut self, name: &str, constructor: ConstructorId, fields: Vec<Atom>) -> Atom {
        if fields.is_empty() {
            return Operand::Constructor(constructor).into();
        }
        let var = self.fresh(name);
        self.bind(var, Value::Construct(constructor, fields)).into()
    }

    fn primitive(&mut self, primitive: Primitive, arguments: Vec<Atom>) -> Atom {
        let representation = primitive.result().representation();
        let name = match representation {
            Representation::World => "w",
            Representation::Proof => "p",
            _ => "n",
        };
        let var = self.program.fresh(name, representation, self.span);
        self.bind(var, Value::Primitive(primitive, arguments)).into()
    }

    /// Builds a command of its own, and comes back to this hole.
    fn inside(&mut self, build: impl FnOnce(&mut Self) -> Checked) -> Checked<CommandId> {
        let start = self.new_hole();
        let outer = (std::mem::replace(&mut self.hole, start), std::mem::take(&mut self.is_polymorphic));
        support::ensure_sufficient_stack(|| build(self))?;
        (self.hole, self.is_polymorphic) = outer;
        Ok(start)
    }

    /// A continuation whose last parameter is where it returns to.
    fn function(&mut self, mut parameters: Vec<Var>, body: impl FnOnce(&mut Self, Var) -> Checked) -> Checked<Value> {
        let result = self.fresh("r");
        parameters.push(result);
        Ok(Value::Continuation(parameters, self.inside(|this| body(this, result))?))
    }

    fn suspension(&mut self, body: impl FnOnce(&mut Self, Var) -> Checked) -> Checked<Value> {
        let result = self.fresh("r");
        Ok(Value::Thunk(result, self.inside(|this| body(this, result))?))
    }

    fn thunk(&mut self, name: &str, body: impl FnOnce(&mut Self, Next) -> Checked<Atom>) -> Checked<Atom> {
        let (var, value) = (self.fresh(name), self.suspension(|this, result| body(this, Next::To(result)).map(drop))?);
        self.program.set_poly(var, self.is_polymorphic);
        Ok(self.bind(var, value).into())
    }

    fn give(&mut self, next: Next, value: Atom) -> Atom {
        if let Next::To(target) = next {
            self.jump(target, [value]);
        }
        value
    }

    /// Builds code that needs a continuation to jump to. For `Here`, that is a new one, whose body is the next hole.
    fn with(&mut self, next: Next, build: impl FnOnce(&mut Self, Var) -> Checked) -> Checked<Atom> {
        let Next::To(target) = next else {
            let (point, value, rest) = (self.fresh("j"), self.fresh("v"), self.new_hole());
            self.bind(point, Value::Continuation(vec![value], rest));
            build(self, point)?;
            self.hole = rest;
            return Ok(value.into());
        };
        build(self, target).map(|()| target.into())
    }

    fn force(&mut self, lazy: Atom, next: Next) -> Checked<Atom> {
        if lazy.ready {
            return Ok(self.give(next, lazy.operand.into()));
        }
        self.with(next, |this, target| {
            let _: () = this.emit(Command::Force(lazy, target));
            Ok(())
        })
    }

    /// Calls a continuation that is a value, or is known.
    fn call(&mut self, function: Atom, arguments: Vec<Atom>, next: Next) -> Checked<Atom> {
        let function = function.var().expect("a function is no literal");
        self.with(next, |this, target| {
            let _: () = this.jump(function, arguments.into_iter().chain([target.into()]));
            Ok(())
        })
    }

    fn field_variables(&mut self, constructor: ConstructorId) -> Vec<Var> {
        let representations: Vec<_> =
            self.program[constructor].fields.iter().map(|field| field.ty.representation()).collect();
        let name = |representation| match representation {
            Representation::Word => "x",
            Representation::Proof => "p",
            _ => "n",
        };
        representations
            .into_iter()
            .map(|representation| self.program.fresh(name(representation), representation, self.span))
            .collect()
    }

    /// The fields of a value whose type has one constructor.
    fn open(&mut self, value: Atom, constructor: ConstructorId) -> Vec<Var> {
        let (fields, rest) = (self.field_variables(constructor), self.new_hole());
        self.emit(Command::Case(value, vec![Arm::new(Pattern::Constructor(constructor, fields.clone()), rest)]));
        self.hole = rest;
        fields
    }
}
