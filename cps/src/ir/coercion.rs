//! Checks the axioms of a program's coercion type (docs/ir.md, "Coercions").
//!
//! The roles are those of Breitner, Eisenberg, Peyton Jones and Weirich, "Safe Zero-cost Coercions for Haskell".

use crate::support::ensure_sufficient_stack;
use crate::{Constructor, DataId, Primitive, Program, Type};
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

/// The role of each parameter of each declared type.
struct Roles(SecondaryMap<DataId, Vec<Role>>);

impl Roles {
    /// The least roles that the fields allow.
    fn infer(program: &Program) -> Self {
        let mut roles = Self(SecondaryMap::new());
        for (id, data) in program.data() {
            roles.0[id] = vec![Role::Phantom; data.parameters as usize];
        }
        loop {
            let mut has_grown = false;
            for (id, data) in program.data() {
                let mut parameters = roles.0[id].clone();
                for field in data.constructors.iter().flat_map(|&constructor| &program[constructor].fields) {
                    roles.mark(&field.ty, Role::Representational, &mut parameters);
                }
                has_grown |= parameters != roles.0[id];
                roles.0[id] = parameters;
            }
            if !has_grown {
                return roles;
            }
        }
    }

    /// Raises the role of each parameter in a type that stands at a position with some role.
    fn mark(&self, ty: &Type, position: Role, parameters: &mut [Role]) {
        if let Type::Var(number) = *ty
            && let Some(role) = parameters.get_mut(number as usize)
            && *role < position
        {
            *role = position;
        }
        for (part, role) in ty.parts().into_iter().zip(self.of_parts(ty)) {
            let inner = if position == Role::Nominal { position } else { role };
            if inner != Role::Phantom {
                ensure_sufficient_stack(|| self.mark(part, inner, parameters));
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
            (&Type::Data(data), position) => self.0[data].get(position).copied().unwrap_or(Role::Nominal),
            (Type::Cell | Type::Array, 0) | (Type::Arrow, 0 | 1) => Role::Representational,
            // A variable may stand for a type that tells its arguments apart.
            _ => Role::Nominal,
        }
    }
}

fn spine(mut ty: &Type) -> (&Type, Vec<Type>) {
    let mut arguments = Vec::new();
    while let Type::Apply(function, argument) = ty {
        arguments.push(Type::clone(argument));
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
}

impl<'p> Axiom<'p> {
    /// Reads `(equal α σ, equal β τ, C σ' τ', …)`.
    fn read(constructor: &'p Constructor) -> Option<Self> {
        if constructor.fields.iter().any(|field| field.quantified > 0) {
            return None;
        }
        let [first, second, rest @ ..] = &constructor.fields[..] else { return None };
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
        Some(Self { premises, conclusion })
    }

    /// Whether the conclusion follows in one step, which may unwrap a newtype on one side.
    fn holds(&self, program: &Program, roles: &Roles) -> bool {
        let Claim { left, right } = self.conclusion;
        self.are_alike(roles, left, right)
            || unwrap(program, left).is_some_and(|field| self.are_alike(roles, &field, right))
            || unwrap(program, right).is_some_and(|field| self.are_alike(roles, left, &field))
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

/// The field of a newtype that has all its arguments.
fn unwrap(program: &Program, ty: &Type) -> Option<Type> {
    let (&Type::Data(id), arguments) = spine(ty) else { return None };
    let data = &program[id];
    if !data.is_newtype || arguments.len() != data.parameters as usize {
        return None;
    }
    Some(program[data.constructors[0]].fields[0].ty.substitute(&arguments))
}

impl Program {
    /// Why the coercion type is not well formed, if there is one. All the data declarations must be.
    pub(crate) fn coercion_fault(&self) -> Option<String> {
        let id = self.coercion_type()?;
        if self.data().any(|(other, data)| data.is_coercion && other != id) {
            return Some("a program has at most one coercion type".into());
        }
        if self.declares_operation(Primitive::CoercionCast.name()) {
            return Some("a program with a coercion type cannot declare a `coercion.cast` of its own".into());
        }
        let roles = Roles::infer(self);
        for &constructor in &self[id].constructors {
            let name = &self[constructor].name;
            let Some(axiom) = Axiom::read(&self[constructor]) else {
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
