//! Unification.

use super::{Head, Level, Range, Store, Ty};
use kontra_cps::Representation;
use kontra_cps::support::ensure_sufficient_stack;

/// The innermost reason why two types cannot be made equal.
#[derive(Debug, PartialEq)]
pub(crate) enum Clash {
    /// They have different heads, or different numbers of parts.
    Mismatch { left: Ty, right: Ty },
    /// The variable occurs in the type.
    Infinite { variable: Ty, ty: Ty },
    /// The type is outside the variable's range.
    OutOfRange { variable: Ty, ty: Ty },
    /// The variable belongs to a scope outside that of a rigid variable in the type.
    Escape { variable: Ty, rigid: Ty },
}

impl Store {
    /// Makes two types equal. After a clash they may be left partly unified.
    pub(crate) fn unify(&mut self, left: Ty, right: Ty) -> Result<(), Clash> {
        let left = self.find_and_compress(left);
        let right = self.find_and_compress(right);
        if left == right {
            return Ok(());
        }
        match (self[left].head, self[right].head) {
            (_, Head::Var(range)) => self.solve(right, range, left),
            (Head::Var(range), _) => self.solve(left, range, right),
            (Head::Apply, Head::Not) => self.unify_arrow(left, right),
            (Head::Not, Head::Apply) => self.unify_arrow(right, left),
            // A rigid variable is equal only to itself.
            (Head::Rigid, _) => Err(Clash::Mismatch { left, right }),
            _ => self.unify_structures(left, right),
        }
    }

    fn unify_structures(&mut self, left: Ty, right: Ty) -> Result<(), Clash> {
        let arity = self[left].parts.len();
        if self[left].head != self[right].head || arity != self[right].parts.len() {
            return Err(Clash::Mismatch { left, right });
        }
        for index in 0..arity {
            ensure_sufficient_stack(|| self.unify(self[left].parts[index], self[right].parts[index]))?;
        }

        // Merging the nodes keeps shared types from being compared twice. The one with the lower level stays, because
        // that level is the tighter bound on the variables inside.
        let left = self.find(left);
        let right = self.find(right);
        if left == right {
            return Ok(());
        }
        if self[left].level <= self[right].level {
            self.link(right, left);
        } else {
            self.link(left, right);
        }
        Ok(())
    }

    /// Unifies an application `φ τ` with a negation, by the equation `(->) σ τ = ¬(lazy σ, ¬τ)`.
    fn unify_arrow(&mut self, application: Ty, negation: Ty) -> Result<(), Clash> {
        let function = self[application].parts[0];
        let result = self[application].parts[1];

        // `φ` must be `(->) σ` for some `σ`.
        let domain = self.fresh_variable(Range::NotLazy);
        let arrow = self.constant(Head::Arrow);
        let partial_arrow = self.make(Head::Apply, &[arrow, domain]);
        if self.unify(function, partial_arrow).is_err() {
            return Err(Clash::Mismatch { left: application, right: negation });
        }

        // The negation must be `¬(lazy σ, ¬τ)`.
        let argument = self.make(Head::Lazy, &[domain]);
        let returns = self.make(Head::Not, &[result]);
        let expansion = self.make(Head::Not, &[argument, returns]);
        ensure_sufficient_stack(|| self.unify(expansion, negation))?;

        // The negation stands for both from here on, so that the application is not expanded again.
        let application = self.find(application);
        let negation = self.find(negation);
        if self[application].head == Head::Apply && self[negation].head == Head::Not {
            self.link(application, negation);
        }
        Ok(())
    }

    /// Makes a variable stand for a type other than itself.
    fn solve(&mut self, variable: Ty, range: Range, ty: Ty) -> Result<(), Clash> {
        let head = self[ty].head;
        let is_word = head.representation() == Representation::Word;
        if !is_word || (range == Range::NotLazy && head == Head::Lazy) {
            return Err(Clash::OutOfRange { variable, ty });
        }

        // Of two variables, the one that remains takes the narrower range.
        if range == Range::NotLazy && head == Head::Var(Range::AnyWord) {
            self.nodes[ty].head = Head::Var(Range::NotLazy);
        }

        let is_partial_arrow =
            head == Head::Arrow || (head == Head::Apply && self[self.find(self[ty].parts[0])].head == Head::Arrow);
        if is_partial_arrow {
            self.partial_arrow.get_or_insert(self.place);
        }

        self.start_traversal();
        match self.occurs_check(variable, self[variable].level, ty) {
            Some(obstacle) if obstacle == variable => Err(Clash::Infinite { variable, ty }),
            Some(rigid) => Err(Clash::Escape { variable, rigid }),
            None => {
                self.link(variable, ty);
                Ok(())
            }
        }
    }

    /// Looks in `ty` for what keeps `variable` from standing for it: the variable itself, or a rigid variable above its
    /// level. On the way, it lowers every node to that level, since the variable's scope is about to see them.
    fn occurs_check(&mut self, variable: Ty, level: Level, ty: Ty) -> Option<Ty> {
        let ty = self.find_and_compress(ty);
        let node = &self[ty];
        if ty == variable || (node.head == Head::Rigid && node.level > level) {
            return Some(ty);
        }

        // A node below the variable's level cannot have it inside, and has nothing to lower.
        if node.level < level || !self.visit(ty) {
            return None;
        }
        self.nodes[ty].level = level;
        for index in 0..self[ty].parts.len() {
            let obstacle = ensure_sufficient_stack(|| self.occurs_check(variable, level, self[ty].parts[index]));
            if obstacle.is_some() {
                return obstacle;
            }
        }
        None
    }

    fn link(&mut self, from: Ty, to: Ty) {
        debug_assert!(from != to, "a node that links to itself would make `find` loop");
        self.nodes[from].head = Head::Link(to);
        self.oldest_link = Some(self.oldest_link.map_or(from, |oldest| oldest.min(from)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_variable_cannot_stand_for_a_type_that_has_it_inside() {
        let mut store = Store::default();
        let variable = store.fresh_variable(Range::AnyWord);
        let ty = store.make(Head::Not, &[variable]);
        assert_eq!(store.unify(variable, ty), Err(Clash::Infinite { variable, ty }));
    }

    #[test]
    fn a_variable_cannot_stand_for_a_raw_type() {
        let mut store = Store::default();
        let variable = store.fresh_variable(Range::AnyWord);
        let ty = store.constant(Head::I64);
        assert_eq!(store.unify(ty, variable), Err(Clash::OutOfRange { variable, ty }));
    }

    #[test]
    fn two_variables_share_the_narrower_range() {
        let mut store = Store::default();
        let wide = store.fresh_variable(Range::AnyWord);
        let narrow = store.fresh_variable(Range::NotLazy);
        let int = store.constant(Head::Int);
        let thunk = store.make(Head::Lazy, &[int]);
        assert_eq!(store.unify(wide, narrow), Ok(()));
        assert_eq!(store.unify(wide, thunk), Err(Clash::OutOfRange { variable: wide, ty: thunk }));
    }

    #[test]
    fn a_rigid_variable_stays_in_its_scope() {
        let mut store = Store::default();
        let outer = store.fresh_variable(Range::AnyWord);
        store.level += 1;
        let inner = store.fresh_variable(Range::AnyWord);
        let rigid = store.rigid_variable();
        let ty = store.make(Head::Not, &[rigid]);
        assert_eq!(store.unify(inner, ty), Ok(()));
        assert_eq!(store.unify(outer, ty), Err(Clash::Escape { variable: outer, rigid }));
    }

    #[test]
    fn an_application_matches_the_negation_that_an_arrow_means() {
        let mut store = Store::default();
        let function = store.fresh_variable(Range::NotLazy);
        let result = store.fresh_variable(Range::NotLazy);
        let application = store.make(Head::Apply, &[function, result]);

        let int = store.constant(Head::Int);
        let argument = store.make(Head::Lazy, &[int]);
        let bytes = store.constant(Head::Bytes);
        let returns = store.make(Head::Not, &[bytes]);
        let negation = store.make(Head::Not, &[argument, returns]);

        assert_eq!(store.unify(application, negation), Ok(()));
        assert_eq!(store.find(result), bytes);
        let domain = store[store.find(function)].parts[1];
        assert_eq!(store.find(domain), int);
    }

    /// As trees, these types have 2⁶⁴ leaves.
    #[test]
    fn shared_types_are_compared_once() {
        let mut store = Store::default();
        let variable = store.fresh_variable(Range::AnyWord);
        let int = store.constant(Head::Int);
        let mut left = variable;
        let mut right = int;
        for _ in 0..64 {
            left = store.make(Head::Not, &[left, left]);
            right = store.make(Head::Not, &[right, right]);
        }
        assert_eq!(store.unify(left, right), Ok(()));
        assert_eq!(store.find(variable), int);
    }
}
