//! Checks every definition of a user's module, whether or not anything uses it.

use super::MAIN_MODULE;
use super::declare::Declared;
use super::demand::Definitions;
use crate::haskell::convert::OnDemand;
use crate::haskell::core::{
    Checked, Database, ForeignSignature, Instance, InstanceId, ModuleId, Origin, Tables, TypeId, VarId,
};
use crate::haskell::infer::{self, ClassEnv, Context, TopLevel, Trace};
use crate::haskell::resolve::{Resolver, TopLevelBindings};
use crate::haskell::syntax::ast::{self, Decl};
use kontra_cps::Diagnostic;

/// Checks a module that has been declared. Errors and warnings go to the tables.
pub(super) fn check_module<'a>(
    db: &mut Database<'a>,
    classes: &mut ClassEnv,
    trace: Option<&mut Trace>,
    declared: &Declared,
    declarations: &[Decl<'a>],
) {
    let module = declared.module;
    let TopLevelBindings { groups, overloads } = Resolver::new(&mut db.tables, module).top_level(declarations);
    if db.tables.has_errors() {
        return;
    }
    let main = if db.tables[module].name == MAIN_MODULE { db.tables.own_variable(module, "main") } else { None };
    let mut definitions = Definitions::new(classes);

    // The methods that are written out are checked with the bindings, since a use in one may call for another type.
    let mut members = selectors_and_defaults(&db.tables, &declared.types);
    for &instance in &declared.instances {
        let methods = check_instance(db, &mut definitions, instance);
        members.extend(db.tables.report(methods).unwrap_or_default());
    }
    let (written, generated): (Vec<_>, Vec<_>) = members.into_iter().partition(|&var| {
        matches!(db.tables[var].origin, Origin::DefaultMethod(..) | Origin::InstanceMethod(_, _, Some(_)))
    });
    let mut methods = Vec::new();
    for var in written {
        methods.extend(Definitions::unchecked_binding(db, var));
    }
    let top_level = TopLevel { module, groups, methods: db.tables.slice(&methods), overloads, main };
    infer::check_top_level(db, definitions.classes, &mut definitions.solver, trace, top_level);
    if db.types.is_exhausted() {
        return;
    }

    for var in generated {
        // The selector of a field with a hidden type has no scheme, which is an error only where it is used.
        if definitions.scheme_of(db, var).is_ok() {
            let checked = definitions.definition(db, var);
            db.tables.report(checked);
        }
    }
    for declaration in declarations {
        if let Decl::Foreign(import) = declaration {
            let checked = check_foreign_import(db, &mut definitions, module, import);
            db.tables.report(checked);
        }
    }

    // All the uses of the restricted bindings have now been seen, so what is left of their types is defaulted.
    if !db.tables.has_errors() {
        let finished = definitions.solver.finish_module(&mut Context::new(db, module), definitions.classes);
        db.tables.report(finished);
    }
}

/// The selectors that can be ill-typed, because constructors share a label, and then the default methods.
fn selectors_and_defaults(tables: &Tables, types: &[TypeId]) -> Vec<VarId> {
    let mut selectors = Vec::new();
    let mut defaults = Vec::new();
    for &id in types {
        if tables[id].constructors.len() > 1 {
            selectors.extend(&tables[id].members);
        }
        defaults.extend(tables[id].class.defaults.values());
    }
    defaults.sort_unstable();
    [selectors, defaults].concat()
}

/// Checks all of an instance but its methods, which it gives.
fn check_instance<'a>(
    db: &mut Database<'a>,
    definitions: &mut Definitions<'_, 'a>,
    id: InstanceId,
) -> Checked<Vec<VarId>> {
    let Instance { class, module, span, .. } = db.tables[id];
    infer::check_instance_head(&Context::new(db, module), definitions.classes, id)?;
    definitions.superclasses(db, id)?;
    let methods = db.tables[id].methods.clone();
    for (position, method) in methods.iter().enumerate() {
        if method.is_none() && !db.tables[class].class.defaults.contains_key(&position) {
            let name = db.tables[db.tables[class].members[position]].name;
            db.tables.warnings.push(Diagnostic::new(span, format!("this instance does not define `{name}`")));
        }
    }
    Ok(methods.into_iter().flatten().collect())
}

fn check_foreign_import<'a>(
    db: &mut Database<'a>,
    definitions: &mut Definitions<'_, 'a>,
    module: ModuleId,
    import: &ast::Foreign,
) -> Checked {
    let var = db.tables.own_variable(module, import.name.text).expect("the import was declared without errors");
    let scheme = definitions.scheme_of(db, var)?;
    ForeignSignature::of(db, import, scheme)?;
    Ok(())
}
