//! Kind inference. Kinds are types in the same table.

use super::context::Context;
use crate::haskell::core::{Checked, ModuleId, Printer, Tables, TypeDefinition, TypeId, TypeTable};
use crate::haskell::syntax::ast::{self, Binder, Decl, TypeExpr, TypeKind};
use crate::unify::Ty;
use kontra_cps::Diagnostic;
use kontra_cps::support::ensure_sufficient_stack;

/// Infers the kinds of a module's types and classes together. What is left open becomes `*`.
pub(crate) fn infer_kinds(cx: &mut Context, ids: &[TypeId]) {
    // The headers come first, since each body may mention any of them.
    let module = cx.module();
    let headers: Vec<_> = ids.iter().map(|&id| KindChecker::new(cx, module).header(id)).collect();
    for (&id, header) in ids.iter().zip(headers) {
        let checked = header.and_then(|header| KindChecker::new(cx, module).check_body(id, header));
        cx.tables.report(checked);
    }

    let kinds: Vec<_> = ids.iter().filter_map(|&id| cx.tables[id].kind).collect();
    let star = cx.types.constructor(TypeId::STAR);
    for open in cx.types.unknowns(&kinds) {
        cx.types.unify(open, star).expect("an unknown unifies with a constant");
    }
}

/// Checks that a type, written in a module, has the kind [`TypeId::STAR`] or [`TypeId::CONSTRAINT`].
pub(super) fn check_kind<'a>(
    cx: &mut Context<'_, 'a>,
    module: ModuleId,
    written: TypeExpr<'a>,
    kind: TypeId,
) -> Checked {
    KindChecker::new(cx, module).check_all(&[written], kind)
}

/// Checks the kind of a type after `@`, which gives a `*` once it has `arity` arguments, if that is known.
pub(super) fn check_argument_kind<'a>(
    cx: &mut Context<'_, 'a>,
    module: ModuleId,
    written: TypeExpr<'a>,
    arity: Option<usize>,
) -> Checked {
    let result = if arity.is_some() { cx.types.constructor(TypeId::STAR) } else { cx.types.fresh_unknown() };
    let parameters = cx.types.fresh_unknowns(arity.unwrap_or(0));
    let kind = cx.types.function(&parameters, result);
    KindChecker::new(cx, module).check(written, kind)
}

#[derive(Clone, Copy)]
struct KindedVariable<'a> {
    name: &'a str,
    kind: Ty,
}

/// The kinds in the first line of a declaration.
struct Header<'a> {
    parameters: Vec<KindedVariable<'a>>,
    result: Ty,
}

struct KindChecker<'k, 'a> {
    tables: &'k mut Tables<'a>,
    types: &'k mut TypeTable<'a>,
    module: ModuleId,
    /// The variables met so far, the innermost last. Whether one is in scope is checked when its type is translated.
    variables: Vec<KindedVariable<'a>>,
}

impl<'k, 'a> KindChecker<'k, 'a> {
    fn new(cx: &'k mut Context<'_, 'a>, module: ModuleId) -> Self {
        Self { tables: cx.tables, types: cx.types, module, variables: Vec::new() }
    }

    /// Gives a declaration its kind, with an unknown for each part that it does not state.
    fn header(mut self, id: TypeId) -> Checked<Header<'a>> {
        let (binders, result) = match self.tables[id].definition {
            TypeDefinition::Data(&ast::Data { parameters, kind: Some(kind), .. }) => {
                (parameters, self.written_kind(kind)?)
            }
            TypeDefinition::Data(data) => (data.parameters, self.types.constructor(TypeId::STAR)),
            TypeDefinition::Class(class) => (class.parameters, self.types.constructor(TypeId::CONSTRAINT)),
            TypeDefinition::Synonym(parameters, _) => (parameters, self.types.fresh_unknown()),
            TypeDefinition::BuiltIn(_) | TypeDefinition::Overloaded | TypeDefinition::Forall(..) => {
                return Ok(Header { parameters: Vec::new(), result: self.types.fresh_unknown() });
            }
        };
        self.bind(binders)?;
        for (position, Binder { name, .. }) in binders.iter().enumerate() {
            if binders[..position].iter().any(|earlier| earlier.name.text == name.text) {
                return Err(Diagnostic::new(name.span, format!("the parameter `{name}` is named twice")));
            }
        }
        let parameter_kinds: Vec<_> = self.variables.iter().map(|variable| variable.kind).collect();
        self.tables[id].kind = Some(self.types.function(&parameter_kinds, result));
        Ok(Header { parameters: self.variables, result })
    }

    fn check_body(mut self, id: TypeId, header: Header<'a>) -> Checked {
        self.variables.clone_from(&header.parameters);
        match self.tables[id].definition {
            TypeDefinition::Data(data) => {
                for constructor in data.constructors {
                    // A constructor in the syntax of GADTs does not see the header's parameters.
                    self.variables.clear();
                    if constructor.result.is_none() {
                        self.variables.extend(&header.parameters);
                    }
                    self.bind(constructor.variables.unwrap_or(&[]))?;
                    self.check_all(constructor.context, TypeId::CONSTRAINT)?;
                    self.check_all(constructor.fields, TypeId::STAR)?;
                    self.check_all(constructor.result.as_slice(), TypeId::STAR)?;
                }
            }
            TypeDefinition::Class(class) => {
                self.check_all(class.context, TypeId::CONSTRAINT)?;
                let depth = self.variables.len();
                for member in class.body {
                    if let Decl::Signature(_, written) = *member {
                        self.check_all(&[written], TypeId::STAR)?;
                        self.variables.truncate(depth);
                    }
                }
            }
            TypeDefinition::Synonym(_, body) => self.check(body, header.result)?,
            TypeDefinition::BuiltIn(_) | TypeDefinition::Overloaded | TypeDefinition::Forall(..) => {}
        }
        Ok(())
    }

    fn written_kind(&mut self, written: TypeExpr<'a>) -> Checked<Ty> {
        if let Some((parameter, result)) = written.as_function() {
            let parameter = ensure_sufficient_stack(|| self.written_kind(parameter))?;
            let result = ensure_sufficient_stack(|| self.written_kind(result))?;
            return Ok(self.types.function(&[parameter], result));
        }
        match written.kind {
            TypeKind::Con(name) if matches!(name.text, "*" | "Type") => Ok(self.types.constructor(TypeId::STAR)),
            _ => Err(Diagnostic::new(written.span, "a kind is made of `*` and `->`")),
        }
    }

    fn bind(&mut self, binders: &[Binder<'a>]) -> Checked {
        for binder in binders {
            let kind = match binder.kind {
                Some(written) => self.written_kind(written)?,
                None => self.types.fresh_unknown(),
            };
            self.variables.push(KindedVariable { name: binder.name.text, kind });
        }
        Ok(())
    }

    fn check_all(&mut self, types: &[TypeExpr<'a>], kind: TypeId) -> Checked {
        let expected = self.types.constructor(kind);
        for &written in types {
            self.check(written, expected)?;
        }
        Ok(())
    }

    fn check(&mut self, written: TypeExpr<'a>, expected: Ty) -> Checked {
        let found = ensure_sufficient_stack(|| self.infer(written, expected))?;
        if self.types.unify(found, expected).is_ok() {
            return Ok(());
        }
        let printer = Printer::new(self.tables, self.types);
        let message =
            format!("this has kind `{}`, but `{}` is expected here", printer.show(found), printer.show(expected));
        let fault = Diagnostic::new(written.span, message);
        let ends_in_constraint = |kind| self.types.head(self.types.split_function(kind).1) == Some(TypeId::CONSTRAINT);
        Err(if ends_in_constraint(found) && !ends_in_constraint(expected) {
            fault.note("a class is not a type: it belongs before a `=>`, as in `Num a => a -> a`")
        } else if self.types.parameters(found).len() > self.types.parameters(expected).len() {
            fault.note("it needs more type arguments")
        } else {
            fault
        })
    }

    /// The kind of a type. If the type is a variable that has not been met, it takes the kind `expected`.
    fn infer(&mut self, written: TypeExpr<'a>, expected: Ty) -> Checked<Ty> {
        match *written.kind {
            TypeKind::Var(name) => {
                if let Some(variable) = self.variables.iter().rfind(|variable| variable.name == name) {
                    return Ok(variable.kind);
                }
                self.variables.push(KindedVariable { name, kind: expected });
                Ok(expected)
            }
            TypeKind::Con(name) => {
                let id = self.tables.lookup_type(self.module, name)?;
                Ok(self.tables.kind_of(self.types, id))
            }
            TypeKind::Apply(head, argument) => {
                let head_kind = self.types.fresh_unknown();
                let parameter = self.types.fresh_unknown();
                let result = self.types.fresh_unknown();
                let found = ensure_sufficient_stack(|| self.infer(head, head_kind))?;
                let arrow = self.types.function(&[parameter], result);
                if self.types.unify(found, arrow).is_err() {
                    return Err(Diagnostic::new(written.span, "this type is given too many arguments"));
                }
                self.check(argument, parameter)?;
                Ok(result)
            }
            TypeKind::Forall { binders, context, body } => {
                let depth = self.variables.len();
                self.bind(binders.unwrap_or(&[]))?;
                self.check_all(context, TypeId::CONSTRAINT)?;
                self.check(body, expected)?;
                self.variables.truncate(depth);
                Ok(expected)
            }
            TypeKind::Overloaded(_, ty) => {
                self.check_all(&[ty], TypeId::STAR)?;
                Ok(self.types.constructor(TypeId::CONSTRAINT))
            }
            TypeKind::Kinded(inner, kind) => {
                let kind = self.written_kind(kind)?;
                self.check(inner, kind)?;
                Ok(kind)
            }
            TypeKind::Strict(inner) | TypeKind::Lazy(inner) => self.infer(inner, expected),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::haskell::core::BASE;
    use crate::haskell::fixture::Fixture;
    use bumpalo::Bump;

    #[test]
    fn kinds_come_from_uses_and_default_to_star() {
        let arena = Bump::new();
        let db = Fixture::new(&arena, "data Wrap f a = Wrap (Fix f); data Fix f = In (f (Fix f))").db;
        let kind = db.tables[db.tables.known_type("Wrap")].kind.unwrap();
        assert_eq!(db.printer().show(kind), "(* -> *) -> * -> *");
    }

    #[test]
    fn a_variable_has_one_kind() {
        let arena = Bump::new();
        let mut fixture = Fixture::new(&arena, "");
        let right = fixture.written("f a -> f Int");
        let wrong = fixture.written("f a -> f");
        let mut cx = Context::new(&mut fixture.db, BASE);
        assert!(check_kind(&mut cx, BASE, right, TypeId::STAR).is_ok());
        assert_eq!(check_kind(&mut cx, BASE, wrong, TypeId::STAR).unwrap_err().notes, ["it needs more type arguments"]);
    }
}
