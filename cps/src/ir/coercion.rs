//! Checks the axioms of a program's coercion type (docs/ir.md, "Coercions").
//!
//! The roles are those of Breitner, Eisenberg, Peyton Jones and Weirich, "Safe Zero-cost Coercions for Haskell".

use crate::support::ensure_sufficient_stack;
use crate::{Constructor, DataId, Field, Program, Type};
use cranelift_entity::SecondaryMap;

/// How two arguments of a type must be related for its values to stay the same. Later roles ask for more.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Role {
    /// In no way.
    Phantom,
    /// By a coercion.
    Representational,
    /// They must be the same type.
    Nominal,
}

/// How many nodes of types the opening of boxes may make, to find the roles in one field. Types have no kinds, so a box
/// that is applied to itself can open without end. Past the budget a box has its own roles, which are no laxer.
const MAX_OPENED_SIZE: usize = 10_000;

/// The role of each parameter of each declared type.
struct Roles<'p> {
    program: &'p Program,
    by_type: SecondaryMap<DataId, Vec<Role>>,
}

impl<'p> Roles<'p> {
    /// The least roles that the fields allow.
    fn infer(program: &'p Program) -> Self {
        let mut roles = Self { program, by_type: SecondaryMap::new() };
        for (id, data) in program.data() {
            roles.by_type[id] = vec![Role::Phantom; data.parameters as usize];
        }
        loop {
            let mut has_grown = false;
            for (id, data) in program.data() {
                let mut parameters = roles.by_type[id].clone();
                for field in data.constructors.iter().flat_map(|&constructor| &program[constructor].fields) {
                    let mut budget = MAX_OPENED_SIZE;
                    roles.mark(&field.ty, Role::Representational, &mut parameters, &mut budget);
                }
                has_grown |= parameters != roles.by_type[id];
                roles.by_type[id] = parameters;
            }
            if !has_grown {
                return roles;
            }
        }
    }

    /// Raises the role of each parameter in a type that stands at a position with some role.
    fn mark(&self, ty: &Type, position: Role, parameters: &mut [Role], budget: &mut usize) {
        if position == Role::Representational
            && *budget > 0
            && let Some(contents) = open_box(self.program, ty, parameters.len() as u32)
        {
            *budget = budget.saturating_sub(size(&contents));
            return ensure_sufficient_stack(|| self.mark(&contents, position, parameters, budget));
        }
        if let Type::Var(number) = *ty
            && let Some(role) = parameters.get_mut(number as usize)
            && *role < position
        {
            *role = position;
        }
        for (part, role) in ty.parts().into_iter().zip(self.of_parts(ty)) {
            let inner = if position == Role::Nominal { position } else { role };
            if inner != Role::Phantom {
                ensure_sufficient_stack(|| self.mark(part, inner, parameters, budget));
            }
        }
    }

    /// The role of each of a type's [parts](Type::parts).
    fn of_parts(&self, ty: &Type) -> Vec<Role> {
        if let Type::Apply(function, _) = ty {
            return vec![Role::Representational, self.of_next_argument(function)];
        }
        let role = if matches!(ty, Type::Equal(..)) { Role::Nominal } else { Role::Representational };
        vec![role; ty.parts().len()]
    }

    fn of_next_argument(&self, function: &Type) -> Role {
        let (head, arguments) = spine(function);
        match (head, arguments.len()) {
            (&Type::Data(data), position) => self.by_type[data].get(position).copied().unwrap_or(Role::Nominal),
            (Type::Cell | Type::Array | Type::StrictCell | Type::StrictArray, 0) | (Type::Arrow, 0 | 1) => {
                Role::Representational
            }
            // A variable may stand for a type that tells its arguments apart.
            _ => Role::Nominal,
        }
    }
}

fn size(ty: &Type) -> usize {
    let parts = ty.parts().into_iter().map(|part| ensure_sufficient_stack(|| size(part)));
    1 + parts.sum::<usize>()
}

fn spine(mut ty: &Type) -> (&Type, Vec<&Type>) {
    let mut arguments = Vec::new();
    while let Type::Apply(function, argument) = ty {
        arguments.push(&**argument);
        ty = function;
    }
    arguments.reverse();
    (ty, arguments)
}

/// That the values of one type are those of another.
struct Claim<'p> {
    left: &'p Type,
    right: &'p Type,
}

/// A constructor of the coercion type, read as a rule.
struct Axiom<'p> {
    premises: Vec<Claim<'p>>,
    conclusion: Claim<'p>,
    /// The number of the first variable that a premise may quantify. The conclusion has only lower ones.
    first_bound: u32,
}

impl<'p> Axiom<'p> {
    /// Reads `(equal α σ, equal β τ, forall γ…. C σ' τ', …)`.
    fn read(program: &Program, constructor: &'p Constructor) -> Option<Self> {
        let [first, second, rest @ ..] = &constructor.fields[..] else { return None };
        if first.quantified > 0 || second.quantified > 0 {
            return None;
        }
        let conclusion = Claim { left: index(&first.ty, 0)?, right: index(&second.ty, 1)? };
        let mut premises = Vec::new();
        for field in rest {
            let Type::Apply(partial, right) = &field.ty else { return None };
            let Type::Apply(head, left) = &**partial else { return None };
            if **head != Type::Data(constructor.data) {
                return None;
            }
            premises.push(Claim { left, right });
        }
        let first_bound = program[constructor.data].parameters + constructor.existentials;
        Some(Self { premises, conclusion, first_bound })
    }

    /// Whether the conclusion follows in one step, which may unwrap a newtype on one side or open a box on both.
    fn holds(&self, program: &Program, roles: &Roles) -> bool {
        let Claim { left, right } = self.conclusion;
        self.are_alike(roles, left, right)
            || unwrap(program, left).is_some_and(|field| self.are_alike(roles, &field, right))
            || unwrap(program, right).is_some_and(|field| self.are_alike(roles, left, &field))
            || self.holds_inside_boxes(program, roles)
    }

    /// The boxes bind the same variables as the premises do. Each premise holds whatever those stand for, so the
    /// contents are alike at every instance.
    fn holds_inside_boxes(&self, program: &Program, roles: &Roles) -> bool {
        let Some(left) = open_box(program, self.conclusion.left, self.first_bound) else { return false };
        let Some(right) = open_box(program, self.conclusion.right, self.first_bound) else { return false };
        self.are_alike(roles, &left, &right)
    }

    /// Whether two types are linked, or have the same form with parts that are related as their roles ask.
    fn are_alike(&self, roles: &Roles, left: &Type, right: &Type) -> bool {
        if self.are_linked(left, right) {
            return true;
        }
        let has_same_form = match (left, right) {
            (Type::Not(ours), Type::Not(theirs)) => ours.len() == theirs.len(),
            (Type::Lazy(_), Type::Lazy(_)) | (Type::Apply(..), Type::Apply(..)) => true,
            _ => false,
        };
        if !has_same_form {
            return false;
        }
        let parts = left.parts().into_iter().zip(right.parts());
        parts.zip(roles.of_parts(left)).all(|((ours, theirs), role)| match role {
            Role::Phantom => true,
            Role::Representational => ensure_sufficient_stack(|| self.are_alike(roles, ours, theirs)),
            Role::Nominal => ours == theirs,
        })
    }

    /// Whether a chain of premises, each read in either direction, leads from one type to another.
    fn are_linked(&self, from: &Type, to: &Type) -> bool {
        let mut reached = vec![from];
        let mut next = 0;
        while let Some(&ty) = reached.get(next) {
            for &Claim { left, right } in &self.premises {
                let other = if left == ty { right } else { left };
                if (left == ty || right == ty) && !reached.contains(&other) {
                    reached.push(other);
                }
            }
            next += 1;
        }
        reached.contains(&to)
    }
}

/// The `τ` of `equal α τ`, where `α` is this parameter.
fn index(field: &Type, parameter: u32) -> Option<&Type> {
    let Type::Equal(left, right) = field else { return None };
    if **left == Type::Var(parameter) { Some(right) } else { None }
}

/// The field of a newtype. For each argument that the newtype lacks, the field loses its own last one.
fn unwrap(program: &Program, ty: &Type) -> Option<Type> {
    let (&Type::Data(id), arguments) = spine(ty) else { return None };
    let data = &program[id];
    if !data.is_newtype || arguments.len() > data.parameters as usize {
        return None;
    }
    let mut field = program[data.constructors[0]].fields[0].ty.clone();
    for missing in (arguments.len() as u32..data.parameters).rev() {
        field = eta_reduce(&field, missing)?;
    }
    let arguments: Vec<_> = arguments.into_iter().cloned().collect();
    Some(field.substitute(&arguments))
}

/// The `φ` of `φ α`, where `α` is the variable with this number, and `φ` has only lower ones.
fn eta_reduce(ty: &Type, variable: u32) -> Option<Type> {
    let (function, argument) = if let Type::Apply(function, argument) = ty {
        (Type::clone(function), &**argument)
    } else {
        // `¬(lazy σ, ¬τ)` is `(->) σ τ`.
        let Type::Not(parameters) = ty else { return None };
        let [Type::Lazy(domain), Type::Not(results)] = &parameters[..] else { return None };
        let [result] = &results[..] else { return None };
        (Type::Arrow.apply(Type::clone(domain)), result)
    };
    if *argument == Type::Var(variable) && function.variable_count() <= variable { Some(function) } else { None }
}

/// The field of a box that has all its arguments. The variables that it quantifies are numbered from `first_bound`.
///
/// A *box* is a data type that only gives a scheme a name. It has one constructor, which hides no type, and one field,
/// which is lazy and mentions no declared type.
fn open_box(program: &Program, ty: &Type, first_bound: u32) -> Option<Type> {
    let (&Type::Data(id), arguments) = spine(ty) else { return None };
    let [constructor] = program[id].constructors[..] else { return None };
    let Constructor { existentials: 0, fields, .. } = &program[constructor] else { return None };
    let [Field { quantified, ty: contents @ Type::Lazy(_) }] = &fields[..] else { return None };
    if arguments.len() != program[id].parameters as usize || mentions_declared_type(contents) {
        return None;
    }
    let bound = (first_bound..first_bound + quantified).map(Type::Var);
    let substitution: Vec<_> = arguments.into_iter().cloned().chain(bound).collect();
    Some(contents.substitute(&substitution))
}

fn mentions_declared_type(ty: &Type) -> bool {
    matches!(ty, Type::Data(_))
        || ty.parts().into_iter().any(|part| ensure_sufficient_stack(|| mentions_declared_type(part)))
}

impl Program {
    /// Why the coercion type is not well formed, if there is one. All the data declarations must be.
    pub(crate) fn coercion_fault(&self) -> Option<String> {
        let id = self.coercion_type()?;
        if self.data().any(|(other, data)| data.is_coercion && other != id) {
            return Some("a program has at most one coercion type".into());
        }
        let roles = Roles::infer(self);
        for &constructor in &self[id].constructors {
            let name = &self[constructor].name;
            let Some(axiom) = Axiom::read(self, &self[constructor]) else {
                return Some(format!("the fields of `{name}` must be `equal α σ`, `equal β τ`, and then coercions"));
            };
            if !axiom.holds(self, &roles) {
                let left = self.show_type(axiom.conclusion.left);
                let right = self.show_type(axiom.conclusion.right);
                return Some(format!("the premises of `{name}` do not show that `{left}` has the values of `{right}`"));
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use crate::text::parse;

    const TYPES: &str = "
        newtype Age = Age(int)
        newtype Endo a = Endo(¬(a, ¬a))
        data List a = Nil | Cons(lazy a, List a)
        data Tag a = Tag
        data Term a = Number(equal a int) | Many(List (Term a))
        data Outer a = Outer(Inner a)
        data Inner a = Inner(¬(Term a))
        data Applied f a = Applied(f a)";

    fn accepts(left: &str, right: &str, premises: &str) -> bool {
        let axiom = format!("exists a b c. Axiom(equal x ({left}), equal y ({right}){premises})");
        match parse(&format!("{TYPES} coercion C x y = {axiom} in k()")) {
            Ok(_) => true,
            Err(fault) => {
                assert!(fault.message.contains("do not show"), "{}", fault.message);
                false
            }
        }
    }

    #[test]
    fn an_axiom_may_unwrap_chain_and_lift() {
        assert!(accepts("a", "a", ""));
        assert!(accepts("Age", "int", ""));
        assert!(accepts("b", "Endo a", ", C b (¬(a, ¬a))"));
        assert!(accepts("a", "c", ", C b a, C b c"));
        assert!(accepts("¬(i64, lazy (List a), cell a)", "¬(i64, lazy (List b), cell b)", ", C a b"));
        assert!(accepts("Tag a", "Tag b", ""));
        assert!(accepts("Applied a c", "Applied b c", ", C a b"));
    }

    #[test]
    fn an_axiom_that_could_confuse_two_values_is_refused() {
        assert!(!accepts("a", "b", ""));
        assert!(!accepts("Age", "bytes", ""));
        assert!(!accepts("List a", "List b", ", C a c"));
        assert!(!accepts("cell a", "array a", ""));
        assert!(!accepts("¬a", "¬(a, a)", ""));
        assert!(!accepts("¬a", "¬lazy a", ""));
        assert!(!accepts("Inner a", "¬(Term a)", ""));
        assert!(!accepts("a", "b", ", C (Tag a) (Tag b)"));
    }

    #[test]
    fn an_argument_that_a_witness_or_a_variable_may_see_cannot_change() {
        for wrapper in ["Term", "Outer", "c", "Applied c", "C c"] {
            assert!(!accepts(&format!("{wrapper} a"), &format!("{wrapper} b"), ", C a b"), "{wrapper}");
        }
        assert!(!accepts("¬(equal a int)", "¬(equal b int)", ", C a b"));
    }

    #[test]
    fn an_axiom_has_one_form() {
        for fields in ["", "(equal y x, equal x y)", "(equal x y, equal y x, lazy (C x y))"] {
            let fault = parse(&format!("coercion C x y = Axiom{fields} in k()")).unwrap_err();
            assert!(fault.message.contains("must be `equal α σ`"), "{}", fault.message);
        }
    }
}
