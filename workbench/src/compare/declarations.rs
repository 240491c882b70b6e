//! Copies the declarations of two programs into one, where those with the same name and the same definition are one.

use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Constructor, ConstructorId, DataId, Field, ForeignId, Program, Type};
use rustc_hash::FxHashMap;

/// What the declarations of a program have become in another.
#[derive(Default)]
pub(super) struct Declarations {
    data: FxHashMap<DataId, DataId>,
    pub(super) constructors: FxHashMap<ConstructorId, ConstructorId>,
    pub(super) foreigns: FxHashMap<ForeignId, ForeignId>,
}

impl Declarations {
    /// Declares in `target` whatever `source` declares and `target` does not already have.
    pub(super) fn import(source: &Program, target: &mut Program) -> Self {
        let mut imported = Self::default();
        imported.match_data(source, target);
        imported.declare_other_data(source, target);
        for (id, foreign) in source.foreigns() {
            let existing = target.foreigns().find(|(_, own)| {
                own.symbol == foreign.symbol && own.parameters == foreign.parameters && own.result == foreign.result
            });
            let copy = match existing.map(|(own, _)| own) {
                Some(own) => own,
                None => target.declare_foreign(&foreign.symbol, foreign.parameters.clone(), foreign.result),
            };
            imported.foreigns.insert(id, copy);
        }
        imported
    }

    /// Types may be recursive, so all namesakes are first taken to be the same, and those that are not are struck out.
    fn match_data(&mut self, source: &Program, target: &Program) {
        let by_name: FxHashMap<&str, DataId> = target.data().map(|(id, data)| (data.name.as_str(), id)).collect();
        for (id, data) in source.data() {
            if let Some(&namesake) = by_name.get(data.name.as_str()) {
                self.data.insert(id, namesake);
            }
        }
        loop {
            self.constructors.clear();
            let count = self.data.len();
            for (id, _) in source.data() {
                match self.matching_constructors(source, target, id) {
                    Some(constructors) => self.constructors.extend(constructors),
                    None => _ = self.data.remove(&id),
                }
            }
            if self.data.len() == count {
                return;
            }
        }
    }

    /// The counterpart of each constructor of a type, if its namesake has the same ones, in any order.
    fn matching_constructors(
        &self,
        source: &Program,
        target: &Program,
        id: DataId,
    ) -> Option<FxHashMap<ConstructorId, ConstructorId>> {
        let data = &source[id];
        let namesake = &target[*self.data.get(&id)?];
        if data.parameters != namesake.parameters
            || data.is_newtype != namesake.is_newtype
            || data.constructors.len() != namesake.constructors.len()
        {
            return None;
        }

        let by_name: FxHashMap<&str, ConstructorId> =
            namesake.constructors.iter().map(|&own| (target[own].name.as_str(), own)).collect();
        let mut counterparts = FxHashMap::default();
        for &id in &data.constructors {
            let constructor = &source[id];
            let counterpart = *by_name.get(constructor.name.as_str())?;
            if constructor.existentials != target[counterpart].existentials
                || self.fields(constructor)? != target[counterpart].fields
            {
                return None;
            }
            counterparts.insert(id, counterpart);
        }
        Some(counterparts)
    }

    fn declare_other_data(&mut self, source: &Program, target: &mut Program) {
        // All the types come before any constructor, because a field may mention a later type.
        let mut added = Vec::new();
        for (id, data) in source.data() {
            if self.data.contains_key(&id) {
                continue;
            }
            let copy = if data.is_newtype {
                target.declare_newtype(&data.name, data.parameters)
            } else {
                target.declare_data(&data.name, data.parameters)
            };
            self.data.insert(id, copy);
            added.extend(&data.constructors);
        }
        for id in added {
            let constructor: &Constructor = &source[id];
            let fields = self.fields(constructor).expect("every type has been declared");
            let data = self.data[&constructor.data];
            let copy = target.declare_constructor(data, &constructor.name, constructor.existentials, fields);
            self.constructors.insert(id, copy);
        }
    }

    fn fields(&self, constructor: &Constructor) -> Option<Vec<Field>> {
        constructor.fields.iter().map(|field| Some(Field::polymorphic(field.quantified, self.ty(&field.ty)?))).collect()
    }

    /// A type of the source, as the target writes it. It is `None` if it mentions a type that has no counterpart.
    pub(super) fn ty(&self, ty: &Type) -> Option<Type> {
        let part = |part: &Type| ensure_sufficient_stack(|| self.ty(part));
        let copy = match ty {
            Type::Data(id) => Type::Data(*self.data.get(id)?),
            Type::Not(parameters) => Type::Not(parameters.iter().map(part).collect::<Option<_>>()?),
            Type::Lazy(value) => part(value)?.lazy(),
            Type::Apply(head, argument) => part(head)?.apply(part(argument)?),
            Type::Equal(left, right) => part(left)?.equal(part(right)?),
            Type::Var(_)
            | Type::Int
            | Type::I64
            | Type::F64
            | Type::World
            | Type::Bytes
            | Type::Cell
            | Type::Array
            | Type::StrictCell
            | Type::StrictArray
            | Type::Arrow
            | Type::Hole(_) => ty.clone(),
            _ => kontra_cps::support::unknown_variant(ty),
        };
        Some(copy)
    }
}
