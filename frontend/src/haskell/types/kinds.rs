//! Kind inference. Kinds are types in the same store.

use super::{Checked, Checker, Node, Ty};
use crate::haskell::syntax::ast::{Binder, Decl, TypeExpr, TypeKind};
use crate::haskell::tables::{TypeDefinition, TypeId};
use kontra_cps::Diagnostic;
use kontra_cps::support::ensure_sufficient_stack;

/// The kinds of the variables met so far. Whether one is in scope is checked when its type is translated.
type Kinds<'a> = Vec<(&'a str, Ty)>;

impl<'a> Checker<'a> {
    /// Infers the kinds of a module's types and classes together. What is left open becomes `*`.
    pub(super) fn infer_kinds(&mut self, ids: &[TypeId]) {
        let headers: Vec<_> = ids.iter().map(|&id| self.header_kind(id)).collect();
        for (&id, header) in ids.iter().zip(headers) {
            let checked = header.and_then(|(mut kinds, result)| self.check_declaration(id, &mut kinds, result));
            self.tables.report(checked);
        }
        let (kinds, star) = (Vec::from_iter(ids.iter().filter_map(|&id| self.tables[id].kind)), self.known("*", &[]));
        self.store.metas(&kinds, 0).into_iter().for_each(|open| self.store.set(open, Node::Link(star)));
    }

    fn header_kind(&mut self, id: TypeId) -> Checked<(Kinds<'a>, Ty)> {
        let (binders, result) = match self.tables[id].definition {
            TypeDefinition::Data(data) => (
                data.parameters,
                if let Some(kind) = data.kind { self.written_kind(kind)? } else { self.known("*", &[]) },
            ),
            TypeDefinition::Class(class) => (class.parameters, self.known("Constraint", &[])),
            TypeDefinition::Synonym(parameters, _) => (parameters, self.store.meta()),
            _ => return Ok((Kinds::new(), self.store.meta())),
        };
        let mut kinds = Kinds::new();
        self.bind_kinds(binders, &mut kinds)?;
        if let Some(twin) = binders
            .iter()
            .enumerate()
            .find(|(at, binder)| kinds[..*at].iter().any(|(name, _)| *name == binder.name.text))
        {
            return Err(Diagnostic::new(twin.1.name.span, format!("the parameter `{}` is named twice", twin.1.name)));
        }
        self.tables[id].kind = Some(self.function(&Vec::from_iter(kinds.iter().map(|&(_, kind)| kind)), result));
        Ok((kinds, result))
    }

    fn check_declaration(&mut self, id: TypeId, kinds: &mut Kinds<'a>, result: Ty) -> Checked {
        let (star, constraint) = (self.known("*", &[]), self.known("Constraint", &[]));
        match self.tables[id].definition {
            TypeDefinition::Data(data) => data.constructors.iter().try_for_each(|constructor| {
                let mut kinds = if constructor.result.is_some() { Kinds::new() } else { kinds.clone() };
                self.bind_kinds(constructor.variables.unwrap_or(&[]), &mut kinds)?;
                constructor.context.iter().try_for_each(|&ty| self.expect_kind(ty, constraint, &mut kinds))?;
                constructor
                    .fields
                    .iter()
                    .chain(&constructor.result)
                    .try_for_each(|&ty| self.expect_kind(ty, star, &mut kinds))
            }),
            TypeDefinition::Class(class) => {
                class.context.iter().try_for_each(|&ty| self.expect_kind(ty, constraint, kinds))?;
                class.body.iter().try_for_each(|member| {
                    if let Decl::Signature(_, ty) = member {
                        self.expect_kind(*ty, star, &mut kinds.clone())
                    } else {
                        Ok(())
                    }
                })
            }
            TypeDefinition::Synonym(_, body) => self.expect_kind(body, result, kinds),
            _ => Ok(()),
        }
    }

    fn written_kind(&mut self, written: TypeExpr<'a>) -> Checked<Ty> {
        match (written.as_function(), written.kind) {
            (Some((parameter, result)), _) => {
                let (parameter, result) =
                    ensure_sufficient_stack(|| (self.written_kind(parameter), self.written_kind(result)));
                Ok(self.function(&[parameter?], result?))
            }
            (_, TypeKind::Con(name)) if matches!(name.text, "*" | "Type") => Ok(self.known("*", &[])),
            _ => Err(Diagnostic::new(written.span, "a kind is made of `*` and `->`")),
        }
    }

    fn bind_kinds(&mut self, binders: &[Binder<'a>], kinds: &mut Kinds<'a>) -> Checked {
        for binder in binders {
            kinds.push((
                binder.name.text,
                if let Some(kind) = binder.kind { self.written_kind(kind)? } else { self.store.meta() },
            ));
        }
        Ok(())
    }

    /// `expected` is `*` or `Constraint`.
    pub(super) fn check_kind(&mut self, written: TypeExpr<'a>, expected: &'static str) -> Checked {
        let (expected, trace) = (self.known(expected, &[]), self.trace.take());
        let checked = self.expect_kind(written, expected, &mut Kinds::new());
        self.trace = trace;
        checked
    }

    fn expect_kind(&mut self, written: TypeExpr<'a>, expected: Ty, kinds: &mut Kinds<'a>) -> Checked {
        let found = ensure_sufficient_stack(|| self.kind(written, expected, kinds))?;
        if self.unify(found, expected).is_ok() {
            return Ok(());
        }
        let message =
            format!("this has kind `{}`, but `{}` is expected here", self.show_alone(found), self.show_alone(expected));
        let fault = Diagnostic::new(written.span, message);
        Err(match self.store.head(found).map(|id| self.tables.known_name(id)) {
            Some("->") => fault.note("it needs more type arguments"),
            Some("Constraint") => fault.note("a class is not a type: it belongs before a `=>`"),
            _ => fault,
        })
    }

    pub(super) fn kind_of(&mut self, id: TypeId) -> Ty {
        let star = self.known("*", &[]);
        match (self.tables[id].kind, self.tables[id].definition) {
            (Some(kind), _) => kind,
            (_, TypeDefinition::BuiltIn(parameters)) => self.function(&vec![star; parameters], star),
            (_, TypeDefinition::Overloaded) => self.function(&[star], star),
            _ => self.store.meta(),
        }
    }

    fn kind(&mut self, written: TypeExpr<'a>, expected: Ty, kinds: &mut Kinds<'a>) -> Checked<Ty> {
        Ok(match *written.kind {
            TypeKind::Var(name) => {
                kinds.iter().rfind(|(bound, _)| *bound == name).map(|&(_, kind)| kind).unwrap_or_else(|| {
                    kinds.insert(0, (name, expected));
                    expected
                })
            }
            TypeKind::Con(name) => self.tables.lookup_type(self.module, name).map(|id| self.kind_of(id))?,
            TypeKind::Apply(head, last) => {
                let [open, parameter, result] = [(); 3].map(|()| self.store.meta());
                let (found, arrow) =
                    (ensure_sufficient_stack(|| self.kind(head, open, kinds))?, self.function(&[parameter], result));
                if self.unify(found, arrow).is_err() {
                    return Err(Diagnostic::new(written.span, "this type is given too many arguments"));
                }
                self.expect_kind(last, parameter, kinds).map(|()| result)?
            }
            TypeKind::Forall(binders, context, body) => {
                let (mut inner, constraint) = (kinds.clone(), self.known("Constraint", &[]));
                self.bind_kinds(binders.unwrap_or(&[]), &mut inner)?;
                context.iter().try_for_each(|&ty| self.expect_kind(ty, constraint, &mut inner))?;
                self.expect_kind(body, expected, &mut inner).map(|()| expected)?
            }
            TypeKind::Kinded(inner, kind) => {
                let kind = self.written_kind(kind)?;
                self.expect_kind(inner, kind, kinds).map(|()| kind)?
            }
            TypeKind::Strict(inner) => self.kind(inner, expected, kinds)?,
        })
    }
}
