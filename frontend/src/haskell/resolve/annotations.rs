//! Attaches signatures, fixity declarations and hints to the things that they name.

use crate::haskell::core::{Checked, Entity, InstanceId, ModuleId, Namespace, Origin, Tables, TypeId, VarId};
use crate::haskell::syntax::ast::{Decl, Fixity, Name, TypeExpr};
use kontra_cps::Diagnostic;
use rustc_hash::FxHashMap;

/// Attaches the signatures, fixities and hints of one block. They may name only what that same block defines, which
/// `find_definition` looks up.
pub(super) fn annotate<'a>(
    tables: &mut Tables<'a>,
    declarations: impl Iterator<Item = Decl<'a>>,
    find_definition: impl Fn(&Tables<'a>, &'a str) -> Option<Entity>,
) {
    // The tables cannot tell a declared fixity from the default, so repeats are found here.
    let mut fixity_spans = FxHashMap::default();
    for declaration in declarations {
        match declaration {
            Decl::Signature(names, ty) => {
                for &name in names {
                    let definition = find_definition(tables, name.text);
                    let attached = attach_signature(tables, name, definition, ty);
                    tables.report(attached);
                }
            }
            Decl::Fixity(fixity, names) => {
                for &name in names {
                    if let Some(first) = fixity_spans.insert(name.text, name.span) {
                        let fault = Diagnostic::new(name.span, format!("`{name}` has two fixities"));
                        tables.errors.push(fault.label(first, "first here"));
                    }
                    let definition = find_definition(tables, name.text);
                    let attached = attach_fixity(tables, name, definition, fixity);
                    tables.report(attached);
                }
            }
            // A pragma that names nothing in its block is only a comment.
            Decl::Hint(hint, name) => {
                if let Some(Entity::Var(var)) = find_definition(tables, name) {
                    tables[var].add_hint(hint);
                }
            }
            _ => {}
        }
    }
}

/// Attaches kinds and roles to a module's types. A fixity is also for a type that shares its name with a value.
pub(super) fn annotate_types<'a>(tables: &mut Tables<'a>, module: ModuleId, declarations: &[Decl<'a>]) {
    for &declaration in declarations {
        match declaration {
            Decl::Fixity(fixity, names) => {
                for &name in names {
                    if let Some(id) = own_type(tables, module, name) {
                        tables[id].fixity = fixity;
                    }
                }
            }
            Decl::Roles(annotation) => match own_type(tables, module, annotation.name) {
                Some(id) => tables[id].role_annotation = Some(annotation),
                None => tables.errors.push(lacks_definition(annotation.name)),
            },
            Decl::KindSignature(name, kind) => match own_type(tables, module, name) {
                Some(id) => {
                    if let Some(first) = tables[id].signature.replace(kind) {
                        tables.errors.push(two_signatures(name, first));
                    }
                }
                None => tables.errors.push(lacks_definition(name)),
            },
            _ => {}
        }
    }
}

fn own_type<'a>(tables: &Tables<'a>, module: ModuleId, name: Name<'a>) -> Option<TypeId> {
    match tables[module].own.get(&(Namespace::Type, name.text)) {
        Some(&Entity::Type(id)) => Some(id),
        _ => None,
    }
}

/// Gives a method's definition the hints for it in the body of its class or its instance.
pub(crate) fn attach_method_hints(tables: &mut Tables, definition: VarId, body: &[Decl]) {
    for &member in body {
        if let Decl::Hint(hint, name) = member
            && name == tables[definition].name.text
        {
            tables[definition].add_hint(hint);
        }
    }
}

/// Gives the definitions in an instance the signatures that stand beside them.
pub(crate) fn attach_method_signatures<'a>(tables: &mut Tables<'a>, instance: InstanceId, body: &[Decl<'a>]) {
    let signatures = body.iter().copied().filter(|member| matches!(member, Decl::Signature(..)));
    annotate(tables, signatures, |tables, name| {
        let mut definitions = tables[instance].methods.iter().flatten().copied();
        definitions.find(|&var| tables[var].name.text == name).map(Entity::Var)
    });
}

fn attach_signature<'a>(tables: &mut Tables<'a>, name: Name, definition: Option<Entity>, ty: TypeExpr<'a>) -> Checked {
    let Some(Entity::Var(var)) = definition else { return Err(lacks_definition(name)) };
    // A method or a selector gets its type from the declaration of its class or its record.
    let is_member = matches!(tables[var].origin, Origin::Method(..) | Origin::Selector(_));
    if is_member && tables.class_of_overloaded(var).is_none() {
        return Err(lacks_definition(name));
    }
    if let Some(first) = tables[var].signature.replace(ty) {
        return Err(two_signatures(name, first));
    }
    Ok(())
}

fn attach_fixity(tables: &mut Tables, name: Name, definition: Option<Entity>, fixity: Fixity) -> Checked {
    match definition {
        Some(Entity::Var(var)) => tables[var].fixity = fixity,
        Some(Entity::Con(con)) => tables[con].fixity = fixity,
        Some(Entity::Type(id)) => tables[id].fixity = fixity,
        None => return Err(lacks_definition(name)),
    }
    Ok(())
}

fn two_signatures(name: Name, first: TypeExpr) -> Diagnostic {
    Diagnostic::new(name.span, format!("`{name}` has two signatures")).label(first.span, "first here")
}

fn lacks_definition(name: Name) -> Diagnostic {
    Diagnostic::new(name.span, format!("`{name}` is declared here, but has no definition beside it"))
}
