//! Shares an overloaded constant with its own recursive uses, where its dictionaries are passed at run time.
//!
//! Such a constant is a function of its dictionaries, so each recursive use would compute it again, which can take
//! exponential time. Instead the function opens a [site](super::sites) at which those dictionaries are *fixed*, and the
//! members of the constant's recursive group are copied there:
//!
//! ```text
//! fibs d = let fibs' = 0 : 1 : zipWith ((+) d) fibs' (tail fibs') in fibs'
//! ```

use super::Converter;
use super::builder::Next;
use super::callees::Occurrence;
use super::dictionaries::Dictionary;
use super::sites::SiteId;
use crate::haskell::core::{Checked, VarId};
use kontra_cps::Var;

/// Each constant gets a copy of its group, which is quadratic. In a larger group, it is shared only with itself.
pub(super) const MAX_GROUP: usize = 32;

/// The constant whose body is being converted, and the site inside it.
#[derive(Clone, Copy)]
pub(super) struct SharedConstant {
    var: VarId,
    site: SiteId,
}

impl<'a> Converter<'a, '_> {
    /// Converts the body of a recursive constant. `parameters` are those of its dictionaries that it is passed.
    pub(super) fn shared_constant(
        &mut self,
        var: VarId,
        dictionaries: Vec<Dictionary>,
        parameters: &[Var],
        result: Var,
    ) -> Checked {
        self.with_site(|this, site| {
            this.sites[site].fix_dictionaries(parameters);
            this.shared_constants.push(SharedConstant { var, site });
            let copy = this.resolve_definition(site, Occurrence { var, dictionaries, used_at: None })?;
            this.apply(copy, Next::To(result))?;
            Ok(())
        })?;
        self.shared_constants.pop();
        Ok(())
    }

    /// Whether the code that is being built is inside a shared constant of this recursive group.
    pub(super) fn is_sharing(&self, cycle: &[VarId]) -> bool {
        self.shared_constants.iter().any(|constant| cycle.contains(&constant.var))
    }

    /// The site inside a shared constant that serves a use, if there is one.
    pub(super) fn sharing_site(&self, occurrence: &Occurrence) -> Option<SiteId> {
        let tables = &self.db.tables;
        let used = &tables[occurrence.var];
        for constant in self.shared_constants.iter().rev() {
            let own = &tables[constant.var];
            // A signature may be what lets the group recurse at other types, so a constant without one leaves it be.
            let can_copy = own.cycle.len() <= MAX_GROUP
                && own.cycle.contains(&occurrence.var)
                && (own.is_declared || !used.is_declared);
            if (can_copy || occurrence.var == constant.var) && self.sites[constant.site].fixes(&occurrence.dictionaries)
            {
                return Some(constant.site);
            }
        }
        None
    }
}
