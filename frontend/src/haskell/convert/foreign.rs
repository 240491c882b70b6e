//! Foreign imports: C functions, and for the library, the IR's primitives. Their types say what to unwrap and wrap.

use super::calls::Argument;
use super::{Converter, Next};
use crate::haskell::syntax::ast;
use crate::haskell::tables::{ConId, Origin, VarId};
use crate::haskell::types::{Checked, Checker, Ty};
use kontra_cps::*;

/// How a value crosses the boundary.
pub(crate) struct Crossing {
    /// The newtypes around it, the outermost first.
    newtypes: Vec<ConId>,
    /// The library's type inside them.
    base: &'static str,
    c_type: Option<CType>,
}

pub(crate) struct Signature {
    parameters: Vec<Crossing>,
    result: Crossing,
    is_action: bool,
}

const SCALARS: [(&str, CType); 14] = [
    ("Int8", CType::I8),
    ("Int16", CType::I16),
    ("Int32", CType::I32),
    ("Word8", CType::U8),
    ("Word16", CType::U16),
    ("Word32", CType::U32),
    ("Float", CType::F32),
    ("Int", CType::I64),
    ("Char", CType::U32),
    ("Double", CType::F64),
    ("Bool", CType::U8),
    ("()", CType::Void),
    ("Bytes", CType::Bytes),
    ("Status", CType::I32),
];

fn crossing(checker: &Checker, mut ty: Ty) -> Crossing {
    let (tables, mut crossing) = (&checker.tables, Crossing { newtypes: Vec::new(), base: "", c_type: None });
    while let Some(id) = checker.store.head(ty) {
        let scalar =
            SCALARS.iter().find(|(name, _)| *name == tables[id].name.text && tables[tables[id].module].is_library);
        crossing.c_type = crossing.c_type.or(scalar.map(|&(_, c_type)| c_type));
        match tables[id].constructors[..] {
            [con] if tables.is_newtype(id) && !crossing.newtypes.contains(&con) => {
                crossing.newtypes.push(con);
                ty = tables[con].typing.fields[0];
            }
            _ => return Crossing { base: scalar.map_or("", |(name, _)| name), ..crossing },
        }
    }
    crossing
}

fn import<'a>(checker: &Checker<'a>, var: VarId) -> &'a ast::Foreign<'a> {
    let Origin::Foreign(import) = checker.tables[var].origin else {
        unreachable!("it has no definition, so it is foreign")
    };
    import
}

pub(crate) fn foreign_signature(checker: &mut Checker, var: VarId) -> Checked<Signature> {
    let (import, scheme, mut parameters) = (import(checker, var), checker.scheme_of(var)?, Vec::new());
    let mut ty = scheme.ty;
    while let Some((parameter, result)) = checker.as_function(ty) {
        parameters.push(crossing(checker, parameter));
        ty = result;
    }
    let is_action = checker.store.head(ty) == Some(checker.tables.known_type("IO"));
    let result = crossing(checker, if is_action { checker.store.spine(ty).1[0] } else { ty });
    let is_scalar = result.c_type.is_some()
        && parameters.iter().all(|parameter| parameter.c_type.is_some_and(|ty| ty != CType::Void));
    if !(import.is_primitive || is_scalar && scheme.context.is_empty()) {
        return Err(Diagnostic::new(
            import.ty.span,
            "a foreign import takes and gives only numbers, `Char` and `Bool`, perhaps in `IO`",
        ));
    } else if !import.is_primitive && !import.entity.chars().all(|c| c.is_ascii_alphanumeric() || c == '_') {
        return Err(Diagnostic::new(import.name.span, format!("`{}` is not the name of a C function", import.entity)));
    }
    Ok(Signature { parameters, result, is_action })
}

impl<'a> Converter<'a, '_> {
    pub(super) fn foreign_arity(&mut self, var: VarId) -> Checked<usize> {
        Ok(foreign_signature(self.checker, var)?.parameters.len())
    }

    /// Whether each call is written out. That spares the arguments their thunks.
    pub(super) fn is_inline(&mut self, var: VarId) -> Checked<bool> {
        let signature = foreign_signature(self.checker, var)?;
        Ok(!signature.is_action && !signature.parameters.is_empty())
    }

    pub(super) fn inline(&mut self, var: VarId, arguments: &[Argument<'a>], next: Next) -> Checked<Atom> {
        let import = import(self.checker, var);
        if import.is_primitive && Primitive::named(import.entity).is_none() && import.entity != "identity" {
            return self.intrinsic(import.entity, arguments, next);
        }
        let signature = foreign_signature(self.checker, var)?;
        if !signature.is_action {
            return self.operation(import, &signature, arguments, None, next);
        }
        self.action(next, |this, token, result| {
            this.operation(import, &signature, arguments, Some(token), Next::To(result)).map(drop)
        })
    }

    pub(super) fn foreign_body(&mut self, var: VarId, arguments: Vec<Atom>, next: Next) -> Checked {
        self.inline(var, &Vec::from_iter(arguments.into_iter().map(Argument::Lazy)), next).map(drop)
    }

    /// With a token, the result goes on as a thunk. A primitive that needs one and is imported as pure assumes one.
    fn operation(
        &mut self,
        import: &ast::Foreign,
        signature: &Signature,
        arguments: &[Argument<'a>],
        token: Option<Var>,
        next: Next,
    ) -> Checked<Atom> {
        let primitive = Primitive::named(import.entity).filter(|_| import.is_primitive);
        let (takes_token, wanted) = match primitive.map(Primitive::parameters) {
            Some([Type::World, rest @ ..]) => (true, rest),
            other => (!import.is_primitive && token.is_some(), other.unwrap_or(&[])),
        };
        let mut atoms = Vec::new();
        for (at, (argument, crossing)) in arguments.iter().zip(&signature.parameters).enumerate() {
            atoms.push(if let Some(Type::Lazy(_)) = wanted.get(at) {
                self.delay_argument(argument)?
            } else {
                self.unmarshal(argument, crossing)?
            });
        }
        if takes_token {
            atoms.insert(0, token.map_or_else(|| self.primitive(Primitive::WorldAssume, Vec::new()), Atom::from));
        }
        let raw = match primitive {
            Some(primitive) => self.primitive(primitive, atoms),
            None if import.is_primitive => atoms[0],
            None => self.c_call(import.entity, signature, atoms),
        };
        match (primitive.map(Primitive::result), token) {
            (Some(Type::Lazy(_)), None) => self.force(raw, next),
            (Some(Type::Lazy(_)), Some(_)) => Ok(self.give(next, raw)),
            _ => self.marshal(raw, &signature.result, token.is_some(), next),
        }
    }

    fn c_call(&mut self, symbol: &str, signature: &Signature, atoms: Vec<Atom>) -> Atom {
        let parameters: Vec<_> = signature
            .is_action
            .then_some(CType::World)
            .into_iter()
            .chain(signature.parameters.iter().filter_map(|parameter| parameter.c_type))
            .collect();
        let result = signature.result.c_type.unwrap_or(CType::Void);
        let is_same = |&id: &ForeignId| {
            self.program[id].symbol == symbol
                && self.program[id].parameters == parameters
                && self.program[id].result == result
        };
        let id = self.foreigns.iter().copied().find(is_same).unwrap_or_else(|| {
            self.foreigns.push(self.program.declare_foreign(symbol, parameters, result));
            self.foreigns[self.foreigns.len() - 1]
        });
        let var = self.program.fresh("n", result.ir_type().representation(), self.span);
        self.bind(var, Value::Foreign(id, atoms)).into()
    }

    fn unmarshal(&mut self, argument: &Argument<'a>, crossing: &Crossing) -> Checked<Atom> {
        let wrapper = matches!(crossing.base, "Int" | "Char" | "Double").then(|| self.wrapper(crossing.base));
        if let (Some(wrapper), []) = (wrapper, &crossing.newtypes[..]) {
            return self.unwrapped(argument, wrapper);
        }
        let mut value = self.evaluate_argument(argument, Next::Here)?;
        for constructor in
            Vec::from_iter(crossing.newtypes.iter().map(|&con| self.constructor(con))).into_iter().chain(wrapper)
        {
            value = self.open(value, constructor)[0].into();
        }
        if crossing.base != "Bool" {
            return Ok(value);
        }
        let (point, raw, rest) =
            (self.fresh("j"), self.program.fresh("n", Representation::I64, self.span), self.new_hole());
        self.bind(point, Value::Continuation(vec![raw], rest));
        let arms = [("False", 0), ("True", 1)].map(|(name, n)| {
            let jump = self.program.add(Command::Jump(point, vec![Operand::I64(n).into()]), self.span);
            Arm::new(Pattern::Constructor(self.known_constructor(name), Vec::new()), jump)
        });
        self.emit(Command::Case(value, arms.into()));
        self.hole = rest;
        Ok(raw.into())
    }

    fn marshal(&mut self, raw: Atom, crossing: &Crossing, as_thunk: bool, next: Next) -> Checked<Atom> {
        let finish = |this: &mut Self, value: Atom, next| {
            let value = crossing.newtypes.iter().rfold(value, |value, &con| {
                let constructor = this.constructor(con);
                this.construct("c", constructor, vec![value])
            });
            this.give(next, if as_thunk { Atom::ready(value) } else { value })
        };
        let value = match crossing.base {
            "Bool" => {
                return self.with(next, |this, target| {
                    let mut arms = Vec::new();
                    for (pattern, name) in [(Pattern::I64(0), "False"), (Pattern::Default, "True")] {
                        let answer = Operand::Constructor(this.known_constructor(name));
                        arms.push(Arm::new(
                            pattern,
                            this.inside(|this| Ok(_ = finish(this, answer.into(), Next::To(target))))?,
                        ));
                    }
                    let _: () = this.emit(Command::Case(raw, arms));
                    Ok(())
                });
            }
            "()" => Operand::Constructor(self.known_constructor("()")).into(),
            "Int" | "Char" | "Double" => {
                let wrapper = self.wrapper(crossing.base);
                self.construct("c", wrapper, vec![raw])
            }
            _ => raw,
        };
        Ok(finish(self, value, next))
    }
}
