//! Converts checked Haskell to the IR, by need.
//!
//! Only what is reached is converted, and an overloaded definition is converted once for each set of dictionaries that
//! is known. The state has four owners:
//!
//! | owner | what it holds |
//! |---|---|
//! | [`Builder`] | the program so far, and the *hole* where its next command goes |
//! | [`Environment`] | what each local variable of the source stands for |
//! | [`Sites`] | the definitions that have been asked for, and where they will be bound |
//! | [`DeclaredTypes`] | the data type in the IR for each type of the source |
//!
//! [`Converter`] ties them together, and each of the other files does one job:
//!
//! | job | files |
//! |---|---|
//! | code inside other code | [`nesting`] |
//! | types | [`declarations`] |
//! | terms | [`expressions`], [`literals`], [`casts`], and [`laziness`] for which of them need a thunk |
//! | applications | [`callees`] finds what is called, and [`calls`] calls it |
//! | guards and `let` | [`bodies`] |
//! | patterns | [`matching`], which builds on [`decision`], [`switch`] and [`rows`] |
//! | classes | [`dictionaries`] at compile time, and [`records`] at run time |
//! | definitions on demand | [`specialise`], with [`signatures`] for their types and [`names`] for their names |
//! | what is shared | [`constants`] that are overloaded and recursive are, with [`method_cycles`] for those of classes, and [`actions`] that a loop builds are not, unless [`forcing`] would show it |
//! | foreign imports | [`foreign`], [`marshal`] and [`intrinsics`] |

mod actions;
mod bodies;
mod builder;
mod callees;
mod calls;
mod casts;
mod constants;
mod decision;
mod declarations;
mod dictionaries;
mod environment;
mod expressions;
mod forcing;
mod foreign;
mod intrinsics;
mod laziness;
mod literals;
mod marshal;
mod matching;
mod method_cycles;
mod names;
mod nesting;
mod records;
mod rows;
mod signatures;
mod sites;
mod specialise;
mod strings;
mod switch;

use super::core::{Binding, Checked, Database, InstanceId, Scheme, Superclasses, VarId};
use crate::Sources;
use actions::Actions;
use builder::Builder;
use constants::SharedConstant;
use declarations::{DeclaredTypes, TypeTranslator};
use environment::{Bound, Environment};
use forcing::ForcedTypes;
use kontra_cps::{Program, Type, Var};
use method_cycles::record_method_cycles;
use sites::{SiteId, Sites};
use strings::SharedStrings;

/// What conversion asks of the driver. Each answer is worked out when it is first asked for, so that only the part of
/// the library that a program reaches is ever checked.
pub(super) trait OnDemand<'a> {
    fn scheme_of(&mut self, db: &mut Database<'a>, var: VarId) -> Checked<Scheme<'a>>;
    /// The checked definition of a global. A class's method and a foreign import have none.
    fn definition(&mut self, db: &mut Database<'a>, var: VarId) -> Checked<Option<Binding<'a>>>;
    fn superclasses(&mut self, db: &mut Database<'a>, instance: InstanceId) -> Checked<Superclasses<'a>>;
}

/// What a top-level binding has become.
pub(super) struct Translation {
    pub(super) root: VarId,
    /// Its variable in the IR.
    pub(super) var: Var,
    /// The translation of its type.
    pub(super) ty: Type,
}

/// The program that runs `main`, if there is one, and that also defines `roots`.
pub(super) fn convert<'a>(
    db: &mut Database<'a>,
    on_demand: &mut dyn OnDemand<'a>,
    sources: &Sources,
    main: Option<VarId>,
    roots: &[VarId],
) -> Checked<(Program, Vec<Translation>)> {
    record_method_cycles(db);

    // Which actions are forced depends on the part of the library that is reached, and only conversion finds that. So it
    // first assumes that none is, and starts again if that was wrong. Each time, it rebuilds fewer types of action.
    let mut forced = ForcedTypes::default();
    loop {
        let mut converter = Converter {
            db,
            on_demand,
            sources,
            builder: Builder::new(),
            environment: Environment::default(),
            sites: Sites::default(),
            declared_types: DeclaredTypes::default(),
            actions: Actions::new(forced),
            shared_constants: Vec::new(),
            shared_strings: SharedStrings::default(),
        };
        let translations = converter.top_level(main, roots)?;
        match converter.actions.wrongly_rebuilt(converter.db) {
            Some(found) => forced = found,
            None => {
                let mut program = converter.builder.finish();
                converter.shared_strings.bind(&mut program);
                return Ok((program, translations));
            }
        }
    }
}

/// The state of one conversion. An error ends it, so no method puts the state back before it returns one.
struct Converter<'a, 'c> {
    db: &'c mut Database<'a>,
    on_demand: &'c mut dyn OnDemand<'a>,
    sources: &'c Sources,
    builder: Builder,
    environment: Environment<'a>,
    sites: Sites<'a>,
    declared_types: DeclaredTypes,
    actions: Actions<'a>,
    /// Those around the code that is being built, the outermost first.
    shared_constants: Vec<SharedConstant>,
    shared_strings: SharedStrings<'a>,
}

impl<'a> Converter<'a, '_> {
    fn top_level(&mut self, main: Option<VarId>, roots: &[VarId]) -> Checked<Vec<Translation>> {
        let mut translations = Vec::new();
        self.with_site(|this, site| {
            debug_assert_eq!(site, SiteId::TOP_LEVEL);
            for &root in roots {
                translations.extend(this.request_root(root)?);
            }
            if let Some(main) = main {
                this.run_main(main)?;
            }
            this.builder.halt();
            Ok(())
        })?;
        Ok(translations)
    }

    fn translator(&mut self) -> TypeTranslator<'_, 'a> {
        TypeTranslator::new(self.db, self.builder.program_mut(), &mut self.declared_types)
    }

    fn scheme_of(&mut self, var: VarId) -> Checked<Scheme<'a>> {
        self.on_demand.scheme_of(self.db, var)
    }

    /// The definition of a variable, local or global, if it is one that is converted on demand.
    fn definition(&mut self, var: VarId) -> Checked<Option<Binding<'a>>> {
        match self.environment.get(var) {
            Some(&Bound::OnDemand(_, binding)) => Ok(Some(binding)),
            _ => self.on_demand.definition(self.db, var),
        }
    }
}
