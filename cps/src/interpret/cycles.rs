//! Frees the cycles of objects that a run leaves, which counting references does not.

use super::datum::{Object, Slot};
use std::rc::{Rc, Weak};

/// The objects that may lie on a cycle. Each cycle has one that was given a value no older than itself: a member of a
/// recursive group, a cell, an array or a thunk. Dropping this empties them all.
#[derive(Default)]
pub(super) struct Cycles<'p> {
    suspects: Vec<Weak<Slot<'p>>>,
}

impl<'p> Cycles<'p> {
    pub(super) fn suspect(&mut self, slot: &Rc<Slot<'p>>) {
        // Most are freed in the ordinary way. With room for as many again, forgetting those takes constant time for each.
        if self.suspects.len() == self.suspects.capacity() {
            self.suspects.retain(|suspect| suspect.strong_count() > 0);
            self.suspects.reserve(self.suspects.len());
        }
        self.suspects.push(Rc::downgrade(slot));
    }
}

impl Drop for Cycles<'_> {
    fn drop(&mut self) {
        for slot in self.suspects.iter().filter_map(Weak::upgrade) {
            slot.set(Object::Vacant);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::datum::Datum;
    use super::*;

    #[test]
    fn an_object_that_holds_itself_is_freed_at_the_end() {
        let mut cycles = Cycles::default();
        let array = Slot::new(Object::Vacant);
        array.set(Object::Array(vec![Datum::Object(array.clone())]));
        cycles.suspect(&array);
        let watched = Rc::downgrade(&array);
        drop(array);
        assert_eq!(watched.strong_count(), 1);
        drop(cycles);
        assert_eq!(watched.strong_count(), 0);
    }
}
