//! Makes the instance of `Typeable` for a type constructor when it is first needed. The library has the one for an
//! application, and says how they work.

use crate::haskell::core::{
    BASE, Constructor, ConstructorTyping, Derivation, Instance, InstanceId, Origin, Scheme, TypeDefinition, TypeId,
};
use crate::haskell::infer::context::Context;
use crate::haskell::syntax::ast::{Fixity, Name};
use crate::unify::{Node, Ty};

/// The instance for a constraint that is `Typeable` of a bare type constructor. A nested `forall` has none.
pub(super) fn instance_for(cx: &mut Context, goal: Ty) -> Option<InstanceId> {
    if !cx.is_named(goal, "Typeable") {
        return None;
    }
    let Node::Con(id) = cx.types.node(cx.types.last_argument(goal)?) else { return None };
    if matches!(cx.tables[id].definition, TypeDefinition::Forall(..)) {
        return None;
    }
    if cx.tables[id].typeable.is_none() {
        cx.tables[id].typeable = Some(new_instance(cx, id));
    }
    cx.tables[id].typeable
}

fn new_instance(cx: &mut Context, id: TypeId) -> InstanceId {
    let name = cx.tables[id].name;
    let subject = cx.types.constructor(id);

    // The type `Shape` gets a constructor for this type alone.
    let data = cx.tables.known_type("Shape");
    let result = cx.types.apply_constructor(data, &[subject]);
    let constructor = Constructor {
        name: Name::plain("Is", name.span),
        data,
        tag: cx.tables[data].constructors.len(),
        fixity: Fixity::default(),
        is_infix: false,
        labels: &[],
        is_strict: &[],
        typing: ConstructorTyping::new(cx.types, cx.tables.arena, &[], &[], &[], result),
    };
    let shape = constructor.add_to(cx.tables);
    cx.tables[data].constructors.push(shape);

    let class = cx.tables.known_type("Typeable");
    let scheme = Scheme::monomorphic(cx.types.apply_constructor(class, &[subject]));
    let instance = Instance::new(cx.tables, class, BASE, name.span, scheme).add_to(cx.tables);
    cx.tables[instance].derivation = Some(Derivation::Typeable { subject: id, shape });
    for (position, method) in cx.tables[class].members.clone().into_iter().enumerate() {
        let method_name = cx.tables[method].name;
        let var = cx.tables.variable(method_name, BASE, Origin::InstanceMethod(instance, position, None));
        cx.tables[instance].methods[position] = Some(var);
    }
    instance
}
