//! Keeps an `IO` or `ST` action that is run twice from holding on to its whole unfolding.
//!
//! The value of `mapM_ f [1 .. n]` refers to the list and to the action for its tail, and so in the end to every step.
//! A thunk for it would keep all that for the next run. So an action that a loop builds gets no thunk. It becomes an
//! action that evaluates the term each time that it is run, much as under GHC's state hack:
//!
//! ```text
//! mapM_ f [1 .. n]    ~>    IO (\token -> case mapM_ f [1 .. n] of IO run -> run token)
//! ```
//!
//! This is done here, and not by a pass, because only the source shows which work the programmer has named outside the
//! action. That work stays shared. The new action is a value even if the term would fail, so none is rebuilt of a
//! type that the program [may evaluate](super::forcing) without running it.

use super::Converter;
use super::builder::Next;
use super::callees::Head;
use super::dictionaries::Dictionary;
use super::forcing::ForcedTypes;
use crate::haskell::core::{Body, Checked, Database, Group, Match, Origin, Proof, Term, TermKind, TypeId, VarId};
use crate::unify::{Node, Ty};
use kontra_cps::Atom;
use kontra_cps::support::ensure_sufficient_stack;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy)]
pub(super) enum ActionType {
    Io,
    /// A newtype around `IO`.
    St,
    /// A newtype around a function, such as `StateT`, that is applied to one of these monads.
    Transformer(TypeId),
}

impl ActionType {
    /// The action type that a type is, or is an application of.
    fn of_head(db: &Database, ty: Ty) -> Option<Self> {
        let head = db.types.head(ty)?;
        match db.tables.known_name(head) {
            "IO" => return Some(ActionType::Io),
            "ST" => return Some(ActionType::St),
            _ if !db.tables.is_newtype(head) => return None,
            _ => {}
        }
        let &[field] = db.tables[db.tables[head].constructors[0]].typing.fields else { return None };
        db.types.as_function(field)?;
        for argument in db.types.arguments(ty) {
            let inner = ensure_sufficient_stack(|| Self::of_head(db, argument));
            if inner.is_some_and(|inner| db.types.arguments(argument).len() < inner.parameter_count(db)) {
                return Some(ActionType::Transformer(head));
            }
        }
        None
    }

    /// How many arguments the type constructor needs to be the type of an action.
    fn parameter_count(self, db: &Database) -> usize {
        match self {
            ActionType::Io => 1,
            ActionType::St => 2,
            ActionType::Transformer(id) => db.tables[db.tables[id].constructors[0]].typing.universals.len(),
        }
    }
}

/// What has been found out about actions.
#[derive(Default)]
pub(super) struct Actions<'a> {
    /// The types at which the program is known to tell a rebuilt action from the original.
    forced: ForcedTypes,
    /// The type of each action that has been rebuilt.
    rebuilt: Vec<ActionType>,
    /// The type variables that a known dictionary shows to be `IO` or `ST s`, in the copy that is being converted.
    monads: FxHashMap<Ty, ActionType>,
    /// The right sides of the local definitions that have been met.
    locals: FxHashMap<VarId, Term<'a>>,
    /// Whether each definition that has been looked into is a loop.
    loops: FxHashMap<VarId, bool>,
}

impl<'a> Actions<'a> {
    pub(super) fn new(forced: ForcedTypes) -> Self {
        Self { forced, ..Self::default() }
    }

    /// The types that the program forces, if an action of one of them has been rebuilt.
    pub(super) fn wrongly_rebuilt(&self, db: &Database) -> Option<ForcedTypes> {
        if self.rebuilt.is_empty() {
            return None;
        }
        let forced = ForcedTypes::find(db);
        if self.rebuilt.iter().any(|&action_type| forced.includes(db, action_type)) { Some(forced) } else { None }
    }

    pub(super) fn add_locals(&mut self, group: Group<'a>) {
        self.locals.extend(group.bindings().map(|binding| (binding.var, binding.term)));
    }

    /// Adds the terms that a body may give to `results`, and notes the definitions on the way to them.
    fn enter(&mut self, body: &'a Body<'a>, results: &mut Vec<Term<'a>>) {
        let mut worklist = vec![body];
        while let Some(body) = worklist.pop() {
            match *body {
                Body::Result(term) => results.push(term),
                Body::Let(groups, rest) => {
                    for &group in groups {
                        self.add_locals(group);
                    }
                    worklist.push(rest);
                }
                Body::Guard(_, _, rest) | Body::Force(_, _, rest) => worklist.push(rest),
                Body::Either(first, second) => worklist.extend([first, second]),
            }
        }
    }
}

/// Building an action at each run.
impl<'a> Converter<'a, '_> {
    /// The type of a term, if it is an action that should be built again at each run.
    pub(super) fn action_to_rebuild(&mut self, term: Term<'a>) -> Checked<Option<ActionType>> {
        let is_variable = matches!(term.kind, TermKind::Var(_) | TermKind::Instance(..));
        if is_variable || self.binds_opaque(term) {
            return Ok(None);
        }
        let Some(action_type) = self.type_of(term).and_then(|ty| self.action_type(ty)) else { return Ok(None) };
        if self.actions.forced.includes(self.db, action_type) {
            return Ok(None);
        }
        // The `>>=` and `>>` of `IO` evaluate their operands at each run as it is.
        if matches!(self.callee(term)?.head, Head::Inline(_)) || !self.has_loop(term)? {
            return Ok(None);
        }
        Ok(Some(action_type))
    }

    /// Whether a term starts by making a `NOINLINE` definition, which must be made only once.
    fn binds_opaque(&self, term: Term<'a>) -> bool {
        let body = match *term.kind {
            TermKind::Block(body) => body,
            TermKind::Function(Match { clauses: [clause], .. }) => clause.body,
            _ => return false,
        };
        let Body::Let(groups, _) = *body else { return false };
        groups.iter().flat_map(|group| group.bindings()).any(|binding| self.db.tables[binding.var].is_opaque())
    }

    /// An action that evaluates a term and runs the result.
    pub(super) fn rebuilding_action(&mut self, term: Term<'a>, action_type: ActionType, next: Next) -> Checked<Atom> {
        self.actions.rebuilt.push(action_type);
        let wrapper = match action_type {
            ActionType::Io => None,
            ActionType::St => {
                let st = self.db.tables.known_type("ST");
                Some(self.translator().only_constructor(st))
            }
            ActionType::Transformer(id) => return self.rebuilding_function(term, id, next),
        };
        let mut action = self.action(Next::Here, |this, token, result| {
            let mut built = this.evaluate(term, Next::Here)?;
            if let Some(wrapper) = wrapper {
                built = this.builder.open_wrapper(built, wrapper);
            }
            Ok(this.run_action(built, token.into(), Next::To(result)))
        })?;
        if let Some(wrapper) = wrapper {
            action = self.builder.construct(wrapper, vec![action]);
        }
        Ok(self.builder.give(action, next))
    }

    /// An action of a transformer, which evaluates a term each time that it is given its argument.
    fn rebuilding_function(&mut self, term: Term<'a>, transformer: TypeId, next: Next) -> Checked<Atom> {
        let wrapper = self.translator().only_constructor(transformer);
        let function = self.curried(1, Vec::new(), Next::Here, |this, arguments, next| {
            let built = this.evaluate(term, Next::Here)?;
            let function = this.builder.open_wrapper(built, wrapper);
            Ok(this.builder.call(function, arguments, next))
        })?;
        let action = self.builder.construct(wrapper, vec![function]);
        Ok(self.builder.give(action, next))
    }
}

/// Telling actions by their types.
impl<'a> Converter<'a, '_> {
    /// Notes which type variables of a definition's context are types of actions, under these dictionaries.
    pub(super) fn note_monads(&mut self, context: &[Ty], dictionaries: &[Dictionary]) {
        let mut found = Vec::new();
        for (&constraint, dictionary) in context.iter().zip(dictionaries) {
            let Some(variable) = self.db.types.last_argument(constraint) else { continue };
            let variable = self.db.types.root(variable);
            self.actions.monads.remove(&variable);
            if let Dictionary::Instance(instance, _) = *dictionary
                && let Some(subject) = self.db.types.last_argument(self.db.tables[instance].scheme.ty)
                && let Some(action_type) = ActionType::of_head(self.db, subject)
            {
                found.push((variable, action_type));
            }
        }
        self.actions.monads.extend(found);
    }

    fn action_type(&self, ty: Ty) -> Option<ActionType> {
        let Node::App(monad, _) = self.db.types.node(ty) else { return None };
        ActionType::of_head(self.db, monad).or_else(|| self.actions.monads.get(&self.db.types.root(monad)).copied())
    }

    /// Whether a type is that of an action in `IO`, `ST` or an unknown monad, or of a function that gives one.
    fn may_give_action(&self, ty: Ty) -> bool {
        let types = &self.db.types;
        let (_, result) = types.split_function(ty);
        types.is_application(result) && (types.head(result).is_none() || ActionType::of_head(self.db, result).is_some())
    }

    /// The type of a term, if the variable that it applies shows it. Of several branches, the first is asked.
    fn type_of(&self, term: Term<'a>) -> Option<Ty> {
        ensure_sufficient_stack(|| match *term.kind {
            TermKind::Var(var) => self.db.tables[var].scheme.map(|scheme| scheme.ty),
            TermKind::Instance(_, _, ty) => Some(ty),
            TermKind::Apply(function, arguments) => {
                let mut ty = self.type_of(function)?;
                for _ in arguments {
                    (_, ty) = self.db.types.as_function(ty)?;
                }
                Some(ty)
            }
            TermKind::Case(_, alternatives) => self.type_of(first_result(alternatives.clauses.first()?.body)),
            TermKind::Function(Match { arity: 0, clauses: [clause], .. }) => self.type_of(first_result(clause.body)),
            TermKind::Block(body) => self.type_of(first_result(body)),
            TermKind::Cast(inner, cast) if matches!(self.db.proof(cast), Proof::Refl) => self.type_of(inner),
            _ => None,
        })
    }
}

/// Finding loops.
impl<'a> Converter<'a, '_> {
    /// Whether a fold or a recursion takes part in building the action that a term gives.
    fn has_loop(&mut self, term: Term<'a>) -> Checked<bool> {
        let mut worklist = vec![term];
        while let Some(term) = worklist.pop() {
            match *term.kind {
                TermKind::Var(var) | TermKind::Instance(var, ..) if self.is_loop(var)? => return Ok(true),
                TermKind::Apply(function, arguments) => {
                    if self.is_parameter_that_gives_action(function) {
                        return Ok(true);
                    }
                    worklist.push(function);
                    for &argument in arguments {
                        // A lambda does not show its type, but may be the rest of a `do` block.
                        let is_lambda = matches!(argument.kind, TermKind::Function(_));
                        if is_lambda || self.type_of(argument).is_some_and(|ty| self.may_give_action(ty)) {
                            worklist.push(argument);
                        }
                    }
                }
                TermKind::Function(branches) | TermKind::Case(_, branches) => {
                    for clause in branches.clauses {
                        self.actions.enter(clause.body, &mut worklist);
                    }
                }
                TermKind::Block(body) => self.actions.enter(body, &mut worklist),
                TermKind::Cast(inner, _) => worklist.push(inner),
                _ => {}
            }
        }
        Ok(false)
    }

    /// Such a function is not known here, and so may loop.
    fn is_parameter_that_gives_action(&self, function: Term<'a>) -> bool {
        let TermKind::Var(var) = *function.kind else { return false };
        let variable = &self.db.tables[var];
        let is_parameter = matches!(variable.origin, Origin::Local) && !self.actions.locals.contains_key(&var);
        is_parameter
            && !self.db.tables[variable.module].is_library
            && variable.scheme.is_some_and(|scheme| self.may_give_action(scheme.ty))
    }

    /// Whether a variable is a fold, or gives an action and is recursive or calls such a variable.
    fn is_loop(&mut self, var: VarId) -> Checked<bool> {
        if let Some(&known) = self.actions.loops.get(&var) {
            return Ok(known);
        }
        let tables = &self.db.tables;
        let definition = match tables[var].origin {
            Origin::Method(class, _) => {
                if tables[tables[class].module].is_library {
                    return Ok(matches!(tables.known_name(class), "Foldable" | "Traversable"));
                }
                // Any instance of a user's class may loop.
                let ty = self.scheme_of(var)?.ty;
                return Ok(self.may_give_action(ty));
            }
            Origin::Local if !tables[var].cycle.is_empty() => {
                return Ok(tables[var].scheme.is_some_and(|scheme| self.may_give_action(scheme.ty)));
            }
            Origin::Local => self.actions.locals.get(&var).copied(),
            _ => self.definition(var)?.map(|binding| binding.term),
        };
        let Some(definition) = definition else { return Ok(false) };

        // The library's own `IO` functions, such as `print`, do not unfold, so their arguments may as well be shared.
        let ty = self.scheme_of(var)?.ty;
        let (_, result) = self.db.types.split_function(ty);
        let is_library = matches!(self.db.tables[var].origin, Origin::Library(_));
        if !self.may_give_action(ty) || (is_library && ActionType::of_head(self.db, result).is_some()) {
            return Ok(false);
        }

        // A definition that is met again while it is being looked into is recursive.
        self.actions.loops.insert(var, true);
        let is_loop = ensure_sufficient_stack(|| self.has_loop(definition))?;
        self.actions.loops.insert(var, is_loop);
        Ok(is_loop)
    }
}

fn first_result<'a>(mut body: &'a Body<'a>) -> Term<'a> {
    loop {
        match *body {
            Body::Result(term) => return term,
            Body::Let(_, inner) | Body::Guard(_, _, inner) | Body::Force(_, _, inner) | Body::Either(inner, _) => {
                body = inner
            }
        }
    }
}
