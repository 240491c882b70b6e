//! How a pass changes types.

use kontra_cps::{Program, Type, Var};

type Translate = dyn FnMut(&mut Program, Var, &Type) -> Type;

/// What one run of a pass has made of types. The verifier checks that the inferred type of each free variable covers the
/// translation of its old type.
pub struct Translation(Option<Box<Translate>>);

impl Translation {
    /// That of a pass which leaves types as they are.
    pub fn identity() -> Self {
        Self(None)
    }

    /// The translation that a function gives. It is called with the pass's output, with a free variable of its input,
    /// and with the type that the variable had. That type refers to the output's declarations, to which the function may
    /// add. Its variables stand for any types, and so can only be kept or dropped.
    pub fn new(translate: impl FnMut(&mut Program, Var, &Type) -> Type + 'static) -> Self {
        Self(Some(Box::new(translate)))
    }

    /// The type that a free variable should have in the pass's output.
    pub fn translate(&mut self, output: &mut Program, var: Var, ty: &Type) -> Type {
        match &mut self.0 {
            Some(translate) => translate(output, var, ty),
            None => ty.clone(),
        }
    }

    #[doc(hidden)]
    pub fn is_identity(&self) -> bool {
        self.0.is_none()
    }
}
