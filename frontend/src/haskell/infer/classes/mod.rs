//! The class environment: which instances each class has, and which of them fits a constraint.
//!
//! Under System CT, an overloaded name is a class with one method, whose parameter is the whole type, and each
//! definition of the name is an instance.

mod dependencies;
mod implicit;
mod matching;
mod typeable;

pub(super) use dependencies::{check_ambiguity, check_dependencies};
pub(super) use matching::InstanceMatch;

use super::context::Context;
use crate::haskell::core::{Instance, InstanceId, ModuleId, Scheme, Tables, TypeId, VarId};
use crate::unify::Ty;
use kontra_cps::{Diagnostic, Span};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub(crate) struct ClassEnv {
    /// By class, in the order of their declarations. Instances are global, whatever module declares them.
    instances: FxHashMap<TypeId, Vec<InstanceId>>,
    /// The classes that have two instances that one constraint could fit.
    overlapping: FxHashSet<TypeId>,
    /// The types of each module's `default` declaration, if it has one.
    default_types: FxHashMap<ModuleId, Vec<Ty>>,
    /// The overloaded names whose definitions are being inferred, so that their instances are not all known.
    unfinished_overloads: Vec<TypeId>,
}

impl ClassEnv {
    pub(crate) fn instances(&self, class: TypeId) -> &[InstanceId] {
        self.instances.get(&class).map_or(&[], Vec::as_slice)
    }

    /// Enters an instance of the current module, with no methods yet.
    pub(crate) fn add_instance<'a>(&mut self, cx: &mut Context<'_, 'a>, scheme: Scheme<'a>, span: Span) -> InstanceId {
        let class = cx.types.class_of(scheme.ty);
        // The library's instances never overlap, and comparing them would slow every compilation.
        if !cx.is_library() && self.overlaps_another(cx, scheme.ty) {
            self.overlapping.insert(class);
        }
        let id = Instance::new(cx.tables, class, cx.module(), span, scheme).add_to(cx.tables);
        self.instances.entry(class).or_default().push(id);
        id
    }

    pub(super) fn default_types(&self, module: ModuleId) -> Option<&[Ty]> {
        self.default_types.get(&module).map(Vec::as_slice)
    }

    pub(super) fn set_default_types(&mut self, module: ModuleId, types: Vec<Ty>) {
        self.default_types.insert(module, types);
    }

    /// The error for a constraint that nothing solves, with a guess at its cause.
    pub(super) fn no_instance(&self, cx: &Context, constraint: Ty, span: Span) -> Diagnostic {
        let shown = cx.printer().show(constraint);
        let fault = Diagnostic::new(span, format!("there is no instance `{shown}`"));
        let class = cx.types.class_of(constraint);
        if cx.tables.generics_extension(class).is_some() {
            return fault.note("generics are not supported: a type may ask to derive this class, but gets no instance");
        }
        if cx.is_named(constraint, "Coercible") {
            return fault.note("`coerce` sees through a newtype only where its constructor is in scope");
        }
        if self.overlapping.contains(&class) {
            return fault.note(
                "instances of this class overlap, so none is chosen while the choice depends on a type variable",
            );
        }

        match cx.instance_advice(constraint, span) {
            Some(advice) => fault.note(advice),
            None => fault,
        }
    }
}

/// Overloaded names.
impl ClassEnv {
    /// The instance for one definition of an overloaded name, if it has been entered.
    pub(super) fn overload_instance(&self, tables: &Tables, class: TypeId, var: VarId) -> Option<InstanceId> {
        self.instances(class).iter().copied().find(|&instance| tables[instance].methods[0] == Some(var))
    }

    /// Enters a definition of an overloaded name, or gives it a new scheme.
    pub(super) fn define_overload<'a>(
        &mut self,
        cx: &mut Context<'_, 'a>,
        class: TypeId,
        var: VarId,
        scheme: Scheme<'a>,
    ) {
        let head = Scheme { ty: cx.types.apply_constructor(class, &[scheme.ty]), ..scheme };
        let span = cx.tables[var].name.span;
        let instance = match self.overload_instance(cx.tables, class, var) {
            Some(instance) => instance,
            None => self.add_instance(cx, head, span),
        };
        cx.tables[instance].scheme = head;
        cx.tables[instance].methods[0] = Some(var);
        cx.tables[var].scheme = Some(scheme);
    }

    /// Takes back a definition of an overloaded name, so that it can be checked again.
    pub(super) fn forget_overload(&mut self, tables: &Tables, class: TypeId, var: VarId) {
        if let Some(instances) = self.instances.get_mut(&class) {
            instances.retain(|&instance| tables[instance].methods[0] != Some(var));
        }
    }

    pub(super) fn is_unfinished_overload(&self, class: TypeId) -> bool {
        self.unfinished_overloads.contains(&class)
    }

    pub(super) fn set_unfinished_overloads(&mut self, classes: Vec<TypeId>) {
        self.unfinished_overloads = classes;
    }

    /// The type to show for an overloaded name: the least common generalisation (lcg) of its definitions.
    pub(crate) fn overloaded_type<'a>(&self, cx: &mut Context<'_, 'a>, class: TypeId) -> Scheme<'a> {
        let heads: Vec<_> = self.instances(class).iter().map(|&instance| cx.tables[instance].scheme.ty).collect();
        let constraint = cx.types.lcg(&heads);
        Scheme { variables: &[], context: cx.tables.slice(&[constraint]), ty: cx.types.arguments(constraint)[0] }
    }
}
