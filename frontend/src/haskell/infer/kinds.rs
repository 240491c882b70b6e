//! Kind inference. Kinds are types in the same table, and the kind of a promoted constructor is its type.
//!
//! Kinds are checked here and then forgotten: no type has a kind as an argument.

use super::context::Context;
use super::declarations::declare_type;
use super::written::TypeScope;
use crate::haskell::core::{Checked, ModuleId, Scheme, TypeDefinition, TypeId};
use crate::haskell::syntax::Extension;
use crate::haskell::syntax::ast::{Binder, Decl, TypeExpr, TypeKind};
use crate::unify::Ty;
use kontra_cps::analysis::strongly_connected_components;
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Diagnostic, Span};

/// Infers the kinds of a module's types and classes, which are in increasing order. What is left open is generalised
/// under `PolyKinds`, and otherwise becomes `*`.
pub(crate) fn infer_kinds(cx: &mut Context, ids: &[TypeId]) {
    let mut successors = Vec::new();
    for &id in ids {
        let used = types_used_by(cx, id, ids);
        let Some(used) = cx.tables.report(used) else { return };
        successors.push(used);
    }
    for component in strongly_connected_components(&successors) {
        cx.types.reset_steps();
        let group: Vec<_> = component.iter().map(|&position| ids[position]).collect();
        infer_group(cx, &group);
        if cx.has(Extension::PolyKinds) {
            generalise(cx, &group);
        }
        if cx.types.is_exhausted() {
            return;
        }
    }

    let kinds: Vec<_> = ids.iter().filter_map(|&id| Some(cx.tables[id].kind?.ty)).collect();
    let star = cx.types.constructor(TypeId::STAR);
    for open in cx.types.unknowns(&kinds) {
        cx.types.unify(open, star).expect("an unknown unifies with a constant");
    }
}

/// The positions in `ids` of the types that a declaration uses. If it promotes a constructor of one, that gets its type.
fn types_used_by(cx: &mut Context, id: TypeId, ids: &[TypeId]) -> Checked<Vec<usize>> {
    let mut positions = Vec::new();
    let parts = written_parts(cx.tables[id].definition).into_iter().chain(cx.tables[id].signature);
    for constant in parts.flat_map(TypeExpr::constants) {
        // A name that is not in scope is reported when its kind is needed.
        let Ok(mut used) = cx.tables.type_constant(cx.module(), constant) else { continue };
        if let TypeDefinition::Promoted(con) = cx.tables[used].definition {
            used = cx.tables[con].data;
            if ids.binary_search(&used).is_ok() {
                declare_type(cx, used)?;
            }
        }
        positions.extend(ids.binary_search(&used));
    }
    Ok(positions)
}

/// All the types and kinds in a declaration that bear on its kind.
fn written_parts(definition: TypeDefinition) -> Vec<TypeExpr> {
    let mut binders = Vec::new();
    let mut parts = Vec::new();
    match definition {
        TypeDefinition::Data(data) => {
            binders.extend(data.parameters);
            parts.extend(data.kind);
            for constructor in data.constructors {
                binders.extend(constructor.variables.unwrap_or_default());
                parts.extend(constructor.context);
                parts.extend(constructor.fields);
                parts.extend(constructor.result);
            }
        }
        TypeDefinition::Class(class) => {
            binders.extend(class.parameters);
            parts.extend(class.context);
            for member in class.body {
                if let Decl::Signature(_, written) | Decl::DefaultSignature(_, written) = *member {
                    parts.push(written);
                }
            }
        }
        TypeDefinition::Synonym(parameters, body) => {
            binders.extend(parameters);
            parts.push(body);
        }
        _ => {}
    }
    parts.extend(binders.iter().filter_map(|binder: &Binder| binder.kind));
    parts
}

/// Infers the kinds of declarations that use each other.
fn infer_group(cx: &mut Context, group: &[TypeId]) {
    // The headers come first, since each body may mention any of them.
    let module = cx.module();
    let headers: Vec<_> = group.iter().map(|&id| KindChecker::new(cx, module).header(id)).collect();
    for (&id, header) in group.iter().zip(headers) {
        let checked = header.and_then(|header| KindChecker::new(cx, module).check_body(id, header));
        cx.tables.report(checked);
    }
}

fn generalise(cx: &mut Context, group: &[TypeId]) {
    for &id in group {
        let Some(Scheme { ty, .. }) = cx.tables[id].kind else { continue };
        let mut variables = Vec::new();
        cx.types.visit_variables(ty, |variable, _| {
            if !variables.contains(&variable) {
                variables.push(variable);
            }
        });
        let open = Scheme { variables: &variables, context: &[], ty };
        cx.tables[id].kind = Some(open.rename(cx.types, cx.tables.arena, 0, []));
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
    /// What it stands for where it is used in a kind.
    meaning: Ty,
}

/// The kinds in the first line of a declaration.
struct Header<'a> {
    /// The parameters, and the variables of their kinds.
    variables: Vec<KindedVariable<'a>>,
    result: Ty,
}

/// What a variable stands for in a kind.
#[derive(Clone, Copy)]
enum KindVariables {
    /// Any kind at all.
    Rigid,
    /// A kind that is stated elsewhere, perhaps under another name.
    Aliases,
}

struct KindChecker<'k, 'c, 'a> {
    cx: &'k mut Context<'c, 'a>,
    module: ModuleId,
    /// The variables met so far, the innermost last. Whether one is in scope is checked when its type is translated.
    variables: Vec<KindedVariable<'a>>,
    new_variables: KindVariables,
}

/// Declarations.
impl<'k, 'c, 'a> KindChecker<'k, 'c, 'a> {
    fn new(cx: &'k mut Context<'c, 'a>, module: ModuleId) -> Self {
        Self { cx, module, variables: Vec::new(), new_variables: KindVariables::Rigid }
    }

    /// Gives a declaration its kind, with an unknown for each part that it does not state.
    fn header(mut self, id: TypeId) -> Checked<Header<'a>> {
        let definition = self.cx.tables[id].definition;
        let binders = match definition {
            TypeDefinition::Data(data) => data.parameters,
            TypeDefinition::Class(class) => class.parameters,
            TypeDefinition::Synonym(parameters, _) => parameters,
            _ => return Ok(Header { variables: Vec::new(), result: self.cx.types.fresh_unknown() }),
        };
        for (position, Binder { name, .. }) in binders.iter().enumerate() {
            if binders[..position].iter().any(|earlier| earlier.name.text == name.text) {
                return Err(Diagnostic::new(name.span, format!("the parameter `{name}` is named twice")));
            }
        }

        let mut stated = None;
        if let Some(signature) = self.cx.tables[id].signature {
            stated = Some(self.written_kind(signature)?);
            self.variables.clear();
            self.new_variables = KindVariables::Aliases;
        }
        let parameter_kinds = self.bind(binders)?;
        let result = match definition {
            TypeDefinition::Data(data) => match data.kind {
                Some(written) => self.written_kind(written)?,
                None => self.cx.types.constructor(TypeId::STAR),
            },
            TypeDefinition::Class(_) => self.cx.types.constructor(TypeId::CONSTRAINT),
            _ => self.cx.types.fresh_unknown(),
        };
        let kind = self.cx.types.function(&parameter_kinds, result);
        let span = self.cx.tables[id].name.span;
        if let Some(stated) = stated {
            self.expect(span, kind, stated)?;
        }
        let (_, last) = self.cx.types.split_function(result);
        if matches!(definition, TypeDefinition::Data(_)) && self.cx.types.head(last) != Some(TypeId::STAR) {
            return Err(Diagnostic::new(span, "the kind of a data type must end in `*`"));
        }

        // The kind variables that are written are quantified at once, so the body may use the type at other kinds.
        let variables = self.cx.tables.slice(&self.cx.types.rigids_from(kind, 0));
        self.cx.tables[id].kind = Some(Scheme { variables, context: &[], ty: kind });
        Ok(Header { variables: self.variables, result })
    }

    fn check_body(mut self, id: TypeId, header: Header<'a>) -> Checked {
        self.variables.clone_from(&header.variables);
        match self.cx.tables[id].definition {
            TypeDefinition::Data(data) => {
                for constructor in data.constructors {
                    // A constructor in the syntax of GADTs does not see the header's parameters.
                    self.variables.clear();
                    if constructor.result.is_none() {
                        self.variables.extend(&header.variables);
                    } else {
                        self.new_variables = KindVariables::Aliases;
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
                    if let Decl::Signature(_, written) | Decl::DefaultSignature(_, written) = *member {
                        self.check_all(&[written], TypeId::STAR)?;
                        self.variables.truncate(depth);
                    }
                }
            }
            TypeDefinition::Synonym(_, body) => {
                self.check(body, header.result)?;
                let (_, last) = self.cx.types.split_function(header.result);
                if self.cx.types.head(last) == Some(TypeId::CONSTRAINT) {
                    self.require(Extension::ConstraintKinds, "a synonym for a constraint", body.span)?;
                }
            }
            _ => {}
        }
        Ok(())
    }
}

/// Written kinds and binders.
impl<'a> KindChecker<'_, '_, 'a> {
    fn require(&self, extension: Extension, what: &str, span: Span) -> Checked {
        self.cx.tables[self.module].extensions.require(extension, what, span)
    }

    /// Checks and translates a kind. Whoever uses it quantifies the variables of its `forall`s.
    fn written_kind(&mut self, written: TypeExpr<'a>) -> Checked<Ty> {
        if let Some((parameter, result)) = written.as_function() {
            let parameter = ensure_sufficient_stack(|| self.written_kind(parameter))?;
            let result = ensure_sufficient_stack(|| self.written_kind(result))?;
            return Ok(self.cx.types.function(&[parameter], result));
        }
        if let TypeKind::Forall { binders: Some(binders), context: [], body } = *written.kind {
            self.bind(binders)?;
            return ensure_sufficient_stack(|| self.written_kind(body));
        }

        self.check_all(&[written], TypeId::STAR)?;
        let mut scope = TypeScope::new(self.module);
        for name in scope.unbound(&[written]) {
            self.require(Extension::PolyKinds, "a variable in a kind", written.span)?;
            if let Some(variable) = self.lookup(name) {
                scope.bind(name, variable.meaning);
            }
        }
        for constant in written.constants() {
            let id = self.cx.tables.type_constant(self.module, constant)?;
            let is_synonym = matches!(self.cx.tables[id].definition, TypeDefinition::Synonym(..));
            if !is_synonym && !matches!(id, TypeId::STAR | TypeId::CONSTRAINT | TypeId::ARROW) {
                self.require(Extension::DataKinds, "a type that is used as a kind", constant.span)?;
            }
        }
        scope.translate_partial(self.cx, written)
    }

    /// Brings variables into scope, and gives their kinds.
    fn bind(&mut self, binders: &[Binder<'a>]) -> Checked<Vec<Ty>> {
        let mut kinds = Vec::new();
        for binder in binders {
            let kind = match binder.kind {
                Some(written) => self.written_kind(written)?,
                None => self.cx.types.fresh_unknown(),
            };
            self.add_variable(binder.name.text, kind);
            kinds.push(kind);
        }
        Ok(kinds)
    }

    fn add_variable(&mut self, name: &'a str, kind: Ty) {
        let meaning = match self.new_variables {
            KindVariables::Rigid => self.cx.types.fresh_rigid(name, 0),
            KindVariables::Aliases => self.cx.types.fresh_unknown(),
        };
        self.variables.push(KindedVariable { name, kind, meaning });
    }

    fn lookup(&self, name: &str) -> Option<KindedVariable<'a>> {
        self.variables.iter().rfind(|variable| variable.name == name).copied()
    }
}

/// Types.
impl<'a> KindChecker<'_, '_, 'a> {
    fn check_all(&mut self, types: &[TypeExpr<'a>], kind: TypeId) -> Checked {
        let expected = self.cx.types.constructor(kind);
        for &written in types {
            self.check(written, expected)?;
        }
        Ok(())
    }

    fn check(&mut self, written: TypeExpr<'a>, expected: Ty) -> Checked {
        let found = ensure_sufficient_stack(|| self.infer(written, expected))?;
        self.expect(written.span, found, expected)
    }

    fn expect(&mut self, span: Span, found: Ty, expected: Ty) -> Checked {
        if self.cx.types.unify(found, expected).is_ok() {
            return Ok(());
        }
        let printer = self.cx.printer();
        let mut names = printer.names_for(&[found, expected]);
        let mut show = |kind| printer.show_with(kind, &mut names);
        let message = format!("this has kind `{}`, but `{}` is expected here", show(found), show(expected));
        let fault = Diagnostic::new(span, message);
        let types = &*self.cx.types;
        let ends_in_constraint = |kind| types.head(types.split_function(kind).1) == Some(TypeId::CONSTRAINT);
        Err(if ends_in_constraint(found) && !ends_in_constraint(expected) {
            fault.note("a class is not a type: it belongs before a `=>`, as in `Num a => a -> a`")
        } else if types.parameters(found).len() > types.parameters(expected).len() {
            fault.note("it needs more type arguments")
        } else {
            fault
        })
    }

    /// The kind of a type. `expected` decides it where the type alone does not.
    fn infer(&mut self, written: TypeExpr<'a>, expected: Ty) -> Checked<Ty> {
        let (head, arguments) = self.cx.tables.type_spine(self.module, written)?;
        if let TypeKind::Con(name) = *head.kind
            && name.text.starts_with('(')
        {
            let tuple = self.cx.tables.lookup_type(self.module, name)?;
            if self.cx.tables.tuple_size(tuple).unwrap_or(0) == arguments.len() {
                return self.infer_tuple(&arguments, expected);
            }
        }

        let head_expected = if arguments.is_empty() { expected } else { self.cx.types.fresh_unknown() };
        let mut kind = self.infer_head(head, head_expected)?;
        for argument in arguments {
            let parameter = self.cx.types.fresh_unknown();
            let result = self.cx.types.fresh_unknown();
            let arrow = self.cx.types.function(&[parameter], result);
            if self.cx.types.unify(kind, arrow).is_err() {
                return Err(Diagnostic::new(written.span, "this type is given too many arguments"));
            }
            self.check(argument, parameter)?;
            kind = result;
        }
        Ok(kind)
    }

    /// A tuple is of types, unless its place or one of its parts says that it is of constraints.
    fn infer_tuple(&mut self, parts: &[TypeExpr<'a>], expected: Ty) -> Checked<Ty> {
        let is_decided = matches!(self.cx.types.head(expected), Some(TypeId::STAR | TypeId::CONSTRAINT));
        let kind = if is_decided { expected } else { self.cx.types.fresh_unknown() };
        for &part in parts {
            self.check(part, kind)?;
        }
        if self.cx.types.head(kind) == Some(TypeId::CONSTRAINT) {
            return Ok(kind);
        }
        let star = self.cx.types.constructor(TypeId::STAR);
        if let Some(first) = parts.first() {
            self.expect(first.span, kind, star)?;
        }
        Ok(star)
    }

    fn infer_head(&mut self, head: TypeExpr<'a>, expected: Ty) -> Checked<Ty> {
        match *head.kind {
            TypeKind::Var(name) => {
                if let Some(variable) = self.lookup(name) {
                    return Ok(variable.kind);
                }
                self.add_variable(name, expected);
                Ok(expected)
            }
            TypeKind::Wildcard => Ok(expected),
            TypeKind::Con(_) | TypeKind::Promoted(_) | TypeKind::Literal(_) => {
                let id = self.cx.tables.type_constant(self.module, head)?;
                Ok(self.cx.tables.kind_of(self.cx.types, id))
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
                Ok(self.cx.types.constructor(TypeId::CONSTRAINT))
            }
            TypeKind::Kinded(inner, kind) => {
                let kind = self.written_kind(kind)?;
                self.check(inner, kind)?;
                Ok(kind)
            }
            TypeKind::Strict(inner) | TypeKind::Lazy(inner) => ensure_sufficient_stack(|| self.infer(inner, expected)),
            TypeKind::Apply(..) | TypeKind::Operators(_) => unreachable!("the head of a spine is no application"),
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
    fn kinds_come_from_uses_and_what_is_open_is_generalised() {
        let arena = Bump::new();
        let db = Fixture::new(&arena, "data Wrap f a = Wrap (Fix f); data Fix f = In (f (Fix f))").db;
        let kind = db.tables[db.tables.known_type("Wrap")].kind.unwrap();
        assert_eq!(db.printer().show(kind.ty), "(* -> *) -> a -> *");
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
