//! Tells the library's additions from what its first release had.
//!
//! A program that the first release compiled may define a name or an instance that the library has too. Such a program
//! must keep its meaning, so an addition gives way in a conflict. Nothing here runs unless there is one.

use super::{Entity, InstanceId, ModuleId, Tables, TypeTable};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::LazyLock;

/// What the first release had. The file explains its own format.
static FIRST_RELEASE: LazyLock<Inventory> = LazyLock::new(|| Inventory::parse(include_str!("first_release.txt")));

type Lists = FxHashMap<&'static str, FxHashSet<&'static str>>;

#[derive(Default)]
struct Inventory {
    /// The names that each module exports.
    exports: Lists,
    /// The classes that each type has an instance of.
    instances: Lists,
}

impl Inventory {
    fn parse(text: &'static str) -> Self {
        let mut inventory = Self::default();
        for paragraph in text.split("\n\n") {
            let mut words = paragraph.split_whitespace();
            let lists = match words.next() {
                Some("module") => &mut inventory.exports,
                Some("type") => &mut inventory.instances,
                _ => continue,
            };
            let heading = words.next().expect("a name follows the keyword");
            lists.insert(heading, words.collect());
        }
        inventory
    }

    fn has_class(&self, name: &str) -> bool {
        self.instances.values().any(|classes| classes.contains(name))
    }
}

impl<'a> Tables<'a> {
    /// Whether a module sees an entity under this name and qualifier only because the library has added an export. The
    /// export may come through other modules of the user's.
    pub(crate) fn is_added_name(&self, module: ModuleId, qualifier: Option<&str>, text: &str, entity: Entity) -> bool {
        let key = (entity.namespace(), text);
        let mut has_addition = false;
        let mut visited = FxHashSet::default();
        let mut worklist = vec![(module, qualifier)];
        while let Some((importer, qualifier)) = worklist.pop() {
            if self[importer].own.get(&key) == Some(&entity) {
                return false;
            }
            for import in self[importer].imports_as(qualifier) {
                if import.names.get(&key) != Some(&entity) || !visited.insert(import.exporter) {
                    continue;
                }
                let exporter = &self[import.exporter];
                if !exporter.is_library {
                    worklist.push((import.exporter, None));
                    continue;
                }
                // No program of the first release imports a module that it lacks, so those never give way.
                match FIRST_RELEASE.exports.get(exporter.name) {
                    Some(released) if !released.contains(text) => has_addition = true,
                    _ => return false,
                }
            }
        }
        has_addition
    }

    /// Whether an instance is one that the library has added, for a class and a type that its first release had.
    pub(crate) fn is_added_instance(&self, types: &TypeTable, id: InstanceId) -> bool {
        let instance = &self[id];
        if !self[instance.module].is_library {
            return false;
        }
        let Some(subject) = types.subject_of(instance.scheme.ty) else { return false };
        let name = self[subject].name.text;
        let qualified = format!("{}.{name}", self[self[subject].module].name);
        let lists = &FIRST_RELEASE.instances;
        let Some(released) = lists.get(qualified.as_str()).or_else(|| lists.get(name)) else { return false };
        let class = self[instance.class].name.text;
        !released.contains(class) && FIRST_RELEASE.has_class(class)
    }
}
