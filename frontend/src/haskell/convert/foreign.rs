//! Foreign imports: C functions, and for the library, the IR's primitives. Their types say what to unwrap and wrap.

use super::calls::Argument;
use super::{Converter, Next};
use crate::haskell::core::{Checked, Crossing, ForeignSignature, Origin, VarId};
use crate::haskell::syntax::ast;
use kontra_cps::*;

impl<'a> Converter<'a, '_> {
    fn import(&self, var: VarId) -> &'a ast::Foreign<'a> {
        let Origin::Foreign(import) = self.db.tables[var].origin else {
            unreachable!("it has no definition, so it is foreign")
        };
        import
    }

    fn foreign_signature(&mut self, var: VarId) -> Checked<ForeignSignature> {
        let scheme = self.scheme_of(var)?;
        ForeignSignature::of(self.db, self.import(var), scheme)
    }

    pub(super) fn foreign_arity(&mut self, var: VarId) -> Checked<usize> {
        Ok(self.foreign_signature(var)?.parameters.len())
    }

    /// Whether each call is written out. That spares the arguments their thunks.
    pub(super) fn is_inline(&mut self, var: VarId) -> Checked<bool> {
        let signature = self.foreign_signature(var)?;
        Ok(!signature.is_action && !signature.parameters.is_empty())
    }

    pub(super) fn inline(&mut self, var: VarId, arguments: &[Argument<'a>], next: Next) -> Checked<Atom> {
        let import = self.import(var);
        if import.is_primitive && Primitive::named(import.entity).is_none() && import.entity != "identity" {
            return self.intrinsic(import.entity, arguments, next);
        }
        let signature = self.foreign_signature(var)?;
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
        signature: &ForeignSignature,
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

    fn c_call(&mut self, symbol: &str, signature: &ForeignSignature, atoms: Vec<Atom>) -> Atom {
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
