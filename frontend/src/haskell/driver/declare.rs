//! Declares a module: enters its names, and gives types to its constructors, classes and instances.

use crate::haskell::core::{Checked, Database, Instance, InstanceId, ModuleId, Origin, TypeDefinition, TypeId, VarId};
use crate::haskell::derive;
use crate::haskell::infer::{self, ClassEnv, Context, DerivedHead};
use crate::haskell::resolve::{self, MethodDefinition};
use crate::haskell::syntax::Extension;
use crate::haskell::syntax::ast::{self, Decl, Deriving, Name, TypeExpr};
use kontra_cps::Diagnostic;

/// The contexts of derived instances are a fixed point, which real programs reach in a few rounds.
const MAX_CONTEXT_ROUNDS: usize = 100;

/// What a module declares, besides its values.
pub(crate) struct Declared {
    pub(super) module: ModuleId,
    /// Its types, synonyms and classes.
    pub(super) types: Vec<TypeId>,
    pub(super) instances: Vec<InstanceId>,
}

/// Declares a module whose imports are entered. Errors go to the tables, and steps that would repeat them are skipped.
pub(crate) fn declare_module<'a>(
    db: &mut Database<'a>,
    classes: &mut ClassEnv,
    module: ModuleId,
    syntax: &ast::Module<'a>,
) -> Declared {
    let first_type = db.tables.next_type();
    resolve::declare(&mut db.tables, module, &syntax.declarations);
    let types: Vec<_> = (first_type.0..db.tables.next_type().0).map(TypeId).collect();
    resolve::export(&mut db.tables, module, syntax.exports);
    let mut declared = Declared { module, types, instances: Vec::new() };

    // A kind may use a synonym, so there must be no cycle among those.
    let earlier_errors = db.tables.errors.len();
    infer::check_cycles(&mut Context::new(db, module), &declared.types);
    if db.tables.errors.len() > earlier_errors {
        return declared;
    }
    infer::infer_kinds(&mut Context::new(db, module), &declared.types);
    if db.tables.has_errors() {
        return declared;
    }

    infer::declare_types(&mut Context::new(db, module), &declared.types);
    if !db.tables.has_errors() {
        declared.instances = Instances { db, classes, module }.declare_all(&declared.types, &syntax.declarations);
    }
    for &declaration in &syntax.declarations {
        if let Decl::Default(types, span) = declaration {
            let checked = infer::declare_defaults(&mut Context::new(db, module), classes, types, span);
            db.tables.report(checked);
        }
    }
    declared
}

/// Declares the instances of one module.
struct Instances<'i, 'a> {
    db: &'i mut Database<'a>,
    classes: &'i mut ClassEnv,
    module: ModuleId,
}

impl<'a> Instances<'_, 'a> {
    /// Declares the instances that have a declaration of their own, and then those of `deriving` clauses.
    fn declare_all(mut self, types: &[TypeId], declarations: &[Decl<'a>]) -> Vec<InstanceId> {
        let mut written = Vec::new();
        for &declaration in declarations {
            let (overlap, declared) = match declaration {
                Decl::Instance { overlap, head, body } => (overlap, self.declare_written(head, body).map(Some)),
                Decl::DerivedInstance { overlap, deriving } => (overlap, self.declare_standalone_derived(deriving)),
                _ => continue,
            };
            if let Some(id) = self.db.tables.report(declared).flatten() {
                self.db.tables[id].overlap = overlap;
                written.push(id);
            }
        }

        let mut derived = Vec::new();
        for &id in types {
            let TypeDefinition::Data(data) = self.db.tables[id].definition else { continue };
            for &deriving in data.deriving {
                let head = infer::clause_head(&mut Context::new(self.db, self.module), id, data, deriving);
                let declared = head.and_then(|head| self.declare_derived(head, deriving));
                derived.extend(self.db.tables.report(declared).flatten());
            }
        }
        let inferred = self.infer_contexts(&derived);
        self.db.tables.report(inferred);
        [written, derived].concat()
    }

    /// `instance head where body`
    fn declare_written(&mut self, head: TypeExpr<'a>, body: &'a [Decl<'a>]) -> Checked<InstanceId> {
        let scheme = infer::instance_head(&mut Context::new(self.db, self.module), self.classes, head)?;
        for member in body {
            if let Decl::Signature(_, ty) = member {
                let extensions = self.db.tables[self.module].extensions;
                extensions.require(Extension::InstanceSigs, "a signature in an instance", ty.span)?;
            }
        }

        let id = self.classes.add_instance(&mut Context::new(self.db, self.module), scheme, head.span);
        let class = self.db.tables[id].class;
        let definitions = resolve::method_definitions(&mut self.db.tables, class, body);
        for MethodDefinition { position, name, clauses } in definitions {
            let method = self.define_method(id, position, name, Some(clauses));
            resolve::attach_method_hints(&mut self.db.tables, method, body);
        }
        resolve::attach_method_signatures(&mut self.db.tables, id, body);
        self.define_signed_defaults(id);
        Ok(id)
    }

    /// `deriving instance head`
    fn declare_standalone_derived(&mut self, deriving: Deriving<'a>) -> Checked<Option<InstanceId>> {
        let head = infer::standalone_head(&mut Context::new(self.db, self.module), self.classes, deriving)?;
        self.declare_derived(head, deriving)
    }

    /// Gives nothing for a class that a type may ask to derive without getting an instance.
    fn declare_derived(&mut self, head: DerivedHead<'a>, deriving: Deriving) -> Checked<Option<InstanceId>> {
        let span = deriving.head.span;
        let class = self.db.types.class_of(head.scheme.ty);
        let Some(data) = self.db.types.subject_of(head.scheme.ty) else {
            return Err(Diagnostic::new(span, "only a data type can derive an instance"));
        };
        let request = derive::Request { module: self.module, class, data, span };
        let Some(derivation) = request.choose(&self.db.tables, deriving.strategy, head.via)? else { return Ok(None) };

        let id = self.classes.add_instance(&mut Context::new(self.db, self.module), head.scheme, span);
        self.db.tables[id].derivation = Some(derivation);
        for (position, method) in self.db.tables[class].members.clone().into_iter().enumerate() {
            let name = self.db.tables[method].name.text;
            if derive::defines(&self.db.tables, derivation, class, name) {
                self.define_method(id, position, Name::plain(name, span), None);
            }
        }
        self.define_signed_defaults(id);
        Ok(Some(id))
    }

    /// A default with a signature of its own has more constraints than its method, so an instance that leaves the
    /// method out gets a definition in which those are solved.
    fn define_signed_defaults(&mut self, id: InstanceId) {
        let Instance { class, span, .. } = self.db.tables[id];
        for position in self.db.tables[class].class.signed_defaults.clone() {
            if self.db.tables[id].methods[position].is_none() {
                let name = self.db.tables[self.db.tables[class].members[position]].name.text;
                self.define_method(id, position, Name::plain(name, span), None);
            }
        }
    }

    fn define_method(
        &mut self,
        id: InstanceId,
        position: usize,
        name: Name<'a>,
        clauses: Option<&'a [ast::Clause<'a>]>,
    ) -> VarId {
        let var = self.db.tables.variable(name, self.module, Origin::InstanceMethod(id, position, clauses));
        self.db.tables[id].methods[position] = Some(var);
        var
    }

    /// Infers the contexts of derived instances. They start empty and grow together, since the types may be mutually
    /// recursive.
    fn infer_contexts(&mut self, derived: &[InstanceId]) -> Checked {
        for _ in 0..MAX_CONTEXT_ROUNDS {
            let mut has_grown = false;
            for &id in derived {
                self.db.types.reset_steps();
                let needs = derive::needs(self.db, id)?;
                has_grown |= infer::grow_context(&mut Context::new(self.db, self.module), self.classes, id, &needs)?;
            }
            if !has_grown {
                break;
            }
        }
        Ok(())
    }
}
