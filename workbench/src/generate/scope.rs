//! What the code that is being generated can use.

use super::Generator;
use super::types::Ty;
use kontra_cps::{Atom, ConstructorId, Var};

/// How many of the latest values of a type are chosen among. Few, so that the same ones keep meeting.
const RECENT: usize = 4;

/// A value with its type.
#[derive(Clone)]
pub(super) struct Typed {
    pub(super) atom: Atom,
    pub(super) ty: Ty,
}

#[derive(Clone)]
pub(super) struct Entry {
    pub(super) atom: Atom,
    pub(super) ty: Ty,
    /// Whether it has been observed, or given to something that will be.
    pub(super) is_observed: bool,
    /// Whether it is an `int` of bounded size. A product has one such factor, or a loop could square its way to any size.
    pub(super) is_bounded: bool,
    /// The constructor that it was built with, if that was done in sight.
    pub(super) constructor: Option<ConstructorId>,
}

#[derive(Clone, Copy)]
pub(super) enum Token {
    Real(Var),
    /// From `world.assume`. It serves only for the mutable things that are made with it, and is not passed on.
    Assumed(Var),
}

impl Token {
    pub(super) fn var(self) -> Var {
        let (Token::Real(var) | Token::Assumed(var)) = self;
        var
    }
}

/// A continuation that a block may end with.
#[derive(Clone)]
pub(super) struct Exit {
    pub(super) var: Var,
    pub(super) types: Vec<Ty>,
}

/// What holds at a point in the term.
#[derive(Clone, Default)]
pub(super) struct Place {
    pub(super) token: Option<Token>,
    /// The mutable things that are below this position in the scope may not be touched.
    pub(super) first_touchable: usize,
    /// The ends of the enclosing blocks that may be jumped to from here.
    pub(super) exits: Vec<Exit>,
    /// In a recursive function, what must be passed as fuel.
    pub(super) fuel: Option<Atom>,
    /// Whether it is in the body of a `catch`, where to raise is not to end the term.
    pub(super) is_caught: bool,
    /// Whether it is outside all functions and thunks.
    pub(super) is_top_level: bool,
    /// How many definitions and arms it is inside.
    pub(super) depth: u32,
}

impl Generator {
    /// Brings into scope a value that is still to be observed.
    pub(super) fn push(&mut self, atom: impl Into<Atom>, ty: Ty) -> &mut Entry {
        self.scope.push(Entry { atom: atom.into(), ty, is_observed: false, is_bounded: false, constructor: None });
        self.scope.last_mut().expect("it was just pushed")
    }

    pub(super) fn push_all(&mut self, values: Vec<Typed>) {
        for value in values {
            self.push(value.atom, value.ty);
        }
    }

    /// The position of one of the latest values in scope that suit.
    pub(super) fn recent(&mut self, suits: impl Fn(&Entry) -> bool) -> Option<usize> {
        let is_touchable =
            |index: usize| index >= self.place.first_touchable || !self.needs_token(&self.scope[index].ty);
        let suitable = (0..self.scope.len()).rev().filter(|&index| suits(&self.scope[index]) && is_touchable(index));
        let candidates: Vec<_> = suitable.take(RECENT).collect();
        self.rng.choice(candidates)
    }

    /// One of the latest values of a type, which stays to be observed.
    pub(super) fn recent_of(&mut self, ty: &Ty) -> Option<Atom> {
        let index = self.recent(|entry| entry.ty == *ty)?;
        Some(self.scope[index].atom)
    }

    pub(super) fn typed(&self, index: usize) -> Typed {
        Typed { atom: self.scope[index].atom, ty: self.scope[index].ty.clone() }
    }

    /// Whether `world` may give another real token here. A pure term has it only outside all functions and thunks.
    pub(super) fn can_make_token(&self) -> bool {
        self.real_token().is_some() && (self.place.is_top_level || !self.theme.is_pure())
    }

    /// The token with which to print, or to call a function that might.
    pub(super) fn real_token(&self) -> Option<Var> {
        if let Some(Token::Real(var)) = self.place.token { Some(var) } else { None }
    }
}
