//! Compares the values that the two terms hand to the context at the end of a turn.

use super::context::{Context, View};
use super::datum::{BlockKind, Datum, Object, ThunkState, UnknownId, Value};
use super::machine::Machine;
use super::memory::Place;
use super::types::{Form, element_type, field_types, value_type};
use crate::compare::logic::{Sort, Term};
use crate::compare::{Both, Doubt};
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{ConstructorId, Type};
use rustc_hash::FxHashSet;

/// Two different unknowns of a recursive type could be unfolded for ever. This many choices are made in one turn.
const MAX_CHOICES: usize = 12;
/// A value that has nothing to be compared with is shown this deep.
const OUTLINE_DEPTH: usize = 3;

/// How a context takes a value apart, to show it and to keep the parts that it will use.
#[derive(Clone)]
pub(crate) enum Shape {
    /// It is not looked at, and is shown as this text.
    Named(String),
    /// The context's own value, which it need not look at.
    Unknown(UnknownId),
    Number(Sort),
    /// A thunk that is already evaluated.
    Ready(Box<Shape>),
    /// The constructor that each term gave, or just one if they agree, with the shapes of its fields.
    Data(Vec<(ConstructorId, Vec<Shape>)>),
    /// It is kept as the exposure with this number.
    Exposed(usize),
    /// A block that becomes this unknown, with the shapes of its elements.
    Lent(UnknownId, Vec<Shape>),
    /// A block that is this unknown in only one of the terms.
    Identity(UnknownId),
    /// A block whose length differs.
    Length(BlockKind),
}

/// A continuation or a thunk of each term, which the context holds as one value.
pub(crate) struct Exposure {
    pub(crate) name: String,
    pub(super) values: Both<Datum>,
    pub(super) ty: Type,
    pub(super) kind: ExposureKind,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum ExposureKind {
    Continuation,
    Thunk,
    /// Two thunks that are new, and that the context can reach by no other name. It evaluates both once, at the same
    /// moment, so that need not be quiet. If a term forces one as well, it does so as a shared thunk.
    NewThunk,
}

/// What a value is, as far as it shows.
#[derive(Clone, Copy)]
enum Kind {
    Nothing,
    Number(Sort),
    /// Data, with one of the constructors of its type.
    Data(ConstructorId),
    Continuation,
    Thunk,
    Block(BlockKind),
}

pub(super) struct Relation<'r, 'a> {
    machines: &'r mut Both<Machine<'a>>,
    context: &'r mut Context<'a>,
    exposures: &'r mut Vec<Exposure>,
    /// The data that is being compared, or has been. Data may be cyclic.
    visited: FxHashSet<Both<Datum>>,
    choices_at_start: usize,
    /// The values match if all these hold.
    pub(super) conditions: Vec<Term>,
}

impl<'r, 'a> Relation<'r, 'a> {
    pub(super) fn new(
        machines: &'r mut Both<Machine<'a>>,
        context: &'r mut Context<'a>,
        exposures: &'r mut Vec<Exposure>,
    ) -> Self {
        let choices_at_start = context.path.choices();
        Self { machines, context, exposures, visited: FxHashSet::default(), choices_at_start, conditions: Vec::new() }
    }

    fn mismatch(&mut self) {
        self.conditions.push(self.context.path.terms.i64(0));
    }

    /// Compares two lists of one length.
    pub(super) fn lists(&mut self, lists: Both<&[Datum]>, types: &[Type]) -> Result<Vec<Shape>, Doubt> {
        debug_assert!(lists.before.len() == types.len() && lists.after.len() == types.len());
        let mut shapes = Vec::new();
        for (position, ty) in types.iter().enumerate() {
            let values = lists.map(|list| list[position]);
            shapes.push(ensure_sufficient_stack(|| self.values(values, ty))?);
        }
        Ok(shapes)
    }

    /// Compares the contents of each of the context's blocks that either term has touched.
    pub(super) fn memory(&mut self) -> Result<Vec<(UnknownId, Vec<Shape>)>, Doubt> {
        let blocks: Vec<UnknownId> = self.context.memory.keys().copied().collect();
        let mut shapes = Vec::new();
        for block in blocks {
            let before = self.machines.before.elements(Place::Public(block), self.context).clone();
            let after = self.machines.after.elements(Place::Public(block), self.context).clone();
            let types = vec![element_type(&self.context.unknown(block).ty); before.len()];
            shapes.push((block, self.lists(Both { before: &before, after: &after }, &types)?));
        }
        Ok(shapes)
    }

    fn values(&mut self, values: Both<Datum>, ty: &Type) -> Result<Shape, Doubt> {
        if let Datum { value: Value::Unknown(id), is_ready: false } = values.before
            && values.before == values.after
        {
            return Ok(Shape::Unknown(id));
        }
        if self.context.path.choices() > self.choices_at_start + MAX_CHOICES {
            return Err(Doubt::Loop);
        }

        let known_kind = kind_of(values.before, &self.machines.before, self.context)
            .or_else(|| kind_of(values.after, &self.machines.after, self.context));
        match known_kind.unwrap_or_else(|| self.kind_of_type(ty)) {
            Kind::Nothing => Ok(outline(values.before, &self.machines.before, self.context, 0)),
            Kind::Number(sort) => {
                let before = self.context.as_number(values.before, sort)?;
                let after = self.context.as_number(values.after, sort)?;
                self.conditions.push(self.context.path.equality(before, after));
                Ok(Shape::Number(sort))
            }
            Kind::Data(sibling) => self.data(values, sibling, ty),
            Kind::Continuation => Ok(self.expose(values, ty, ExposureKind::Continuation)),
            Kind::Thunk => self.thunks(values, ty),
            Kind::Block(kind) => self.blocks(values, kind, ty),
        }
    }

    /// The kind of two different unknowns that nothing has looked at. An open type may be `int`.
    fn kind_of_type(&self, ty: &Type) -> Kind {
        match Form::of(ty) {
            Form::Any | Form::Int | Form::Raw => Kind::Number(Sort::Int),
            Form::Data(data, _) => match self.context.pair.program()[data].constructors.first() {
                Some(&constructor) => Kind::Data(constructor),
                None => Kind::Number(Sort::Int),
            },
            Form::Continuation(_) => Kind::Continuation,
            Form::Thunk(_) => Kind::Thunk,
            Form::Block(kind, _) => Kind::Block(kind),
        }
    }

    fn data(&mut self, values: Both<Datum>, sibling: ConstructorId, ty: &Type) -> Result<Shape, Doubt> {
        let (constructor, fields) = self.machines.before.as_data(values.before, sibling, self.context)?;
        let (other_constructor, other_fields) = self.machines.after.as_data(values.after, sibling, self.context)?;
        if constructor != other_constructor {
            self.mismatch();
            let before = outline_all(&fields, &self.machines.before, self.context);
            let after = outline_all(&other_fields, &self.machines.after, self.context);
            return Ok(Shape::Data(vec![(constructor, before), (other_constructor, after)]));
        }
        if !fields.is_empty() && !self.visited.insert(values) {
            return Ok(Shape::Named("…".into()));
        }
        let types = field_types(self.context.pair.program(), constructor, ty);
        let shapes = self.lists(Both { before: &fields, after: &other_fields }, &types)?;
        Ok(Shape::Data(vec![(constructor, shapes)]))
    }

    fn thunks(&mut self, values: Both<Datum>, ty: &Type) -> Result<Shape, Doubt> {
        let before = evaluated(values.before, &mut self.machines.before, self.context);
        let after = evaluated(values.after, &mut self.machines.after, self.context);
        if let (Some(before), Some(after)) = (before, after) {
            let shape = self.values(Both { before, after }, &value_type(ty))?;
            return Ok(Shape::Ready(Box::new(shape)));
        }

        let is_new_before = mark_exposed(values.before, &mut self.machines.before, self.context);
        let is_new_after = mark_exposed(values.after, &mut self.machines.after, self.context);
        let kind = if is_new_before && is_new_after { ExposureKind::NewThunk } else { ExposureKind::Thunk };
        Ok(self.expose(values, ty, kind))
    }

    fn expose(&mut self, values: Both<Datum>, ty: &Type, kind: ExposureKind) -> Shape {
        // The same pair needs no second trial. At another type it gets one, because types rule out some aliases.
        if let Some(earlier) = self.exposures.iter().find(|earlier| earlier.values == values && earlier.ty == *ty) {
            return Shape::Named(earlier.name.clone());
        }
        let default_hint = if kind == ExposureKind::Continuation { "return" } else { "thunk" };
        let hint = name_of(values.before, &self.machines.before).or(name_of(values.after, &self.machines.after));
        let name = self.context.name(hint.unwrap_or(default_hint));
        self.exposures.push(Exposure { name, values, ty: ty.clone(), kind });
        Shape::Exposed(self.exposures.len() - 1)
    }

    fn blocks(&mut self, values: Both<Datum>, kind: BlockKind, ty: &Type) -> Result<Shape, Doubt> {
        let before = self.machines.before.place(values.before, kind, self.context)?;
        let after = self.machines.after.place(values.after, kind, self.context)?;
        let ids = match (before, after) {
            (Place::Private(before), Place::Private(after)) => Both { before, after },
            (Place::Public(id), _) if before == after => return Ok(Shape::Unknown(id)),
            (Place::Public(id), _) | (_, Place::Public(id)) => {
                self.mismatch();
                return Ok(Shape::Identity(id));
            }
        };

        let before = self.machines.before.block(ids.before);
        let after = self.machines.after.block(ids.after);
        let elements = Both { before: before.elements.clone(), after: after.elements.clone() };
        let length = elements.before.len();
        let is_literal = Both { before: before.is_literal, after: after.is_literal };
        let is_shared = before.owner != Some(self.context.turn) || after.owner != Some(self.context.turn);
        if length != elements.after.len() {
            self.mismatch();
            return Ok(Shape::Length(kind));
        }

        // Nothing may write to a literal, so it stays as it is. Any other block becomes the context's.
        let block = self.context.borrow_block(kind, length, ty.clone());
        if is_literal.before != is_literal.after {
            self.context.doubts.add(Doubt::Literal);
        } else if !is_literal.before {
            if is_shared {
                self.context.doubts.add(Doubt::PrivateMemory);
            }
            self.machines.before.heap[ids.before.0] = Object::Lent(block);
            self.machines.after.heap[ids.after.0] = Object::Lent(block);
        }
        let shapes = self.lists(elements.map(Vec::as_slice), &vec![element_type(ty); length])?;
        Ok(Shape::Lent(block, shapes))
    }
}

/// It is `None` for an unknown that nothing has looked at.
fn kind_of(datum: Datum, machine: &Machine, context: &Context) -> Option<Kind> {
    if datum.is_ready {
        return Some(Kind::Thunk);
    }
    let kind = match datum.value {
        Value::Token | Value::Proof => Kind::Nothing,
        Value::Number(term) => Kind::Number(context.path.terms.sort(term)),
        Value::Constant(constructor) => Kind::Data(constructor),
        Value::Object(id) => match &machine.heap[id.0] {
            Object::Data(constructor, _) => Kind::Data(*constructor),
            Object::Continuation(_) | Object::Frame(_) => Kind::Continuation,
            Object::Thunk(_) => Kind::Thunk,
            Object::Block(block) => Kind::Block(block.kind),
            Object::Lent(block) => Kind::Block(context.kind_and_length(*block).0),
            Object::Vacant => unreachable!("a group is filled before any command runs"),
        },
        Value::Unknown(id) => match context.unknown(id).view {
            View::Unseen => return None,
            View::Int(_) => Kind::Number(Sort::Int),
            View::Data(constructor, _) => Kind::Data(constructor),
            View::Continuation(_) => Kind::Continuation,
            View::Thunk(_) => Kind::Thunk,
            View::Block { kind, .. } => Kind::Block(kind),
            View::Alias(block) => Kind::Block(context.kind_and_length(block).0),
        },
    };
    Some(kind)
}

/// The value of a thunk, if it has one already.
fn evaluated(thunk: Datum, machine: &mut Machine, context: &mut Context) -> Option<Datum> {
    if thunk.is_ready {
        return Some(thunk.value.into());
    }
    if let ThunkState::Evaluated(value) = machine.inspect_thunk(thunk, context)?.state { Some(value) } else { None }
}

/// Notes that the context holds a thunk, and tells whether it is new: made in this turn, not forced and not yet held.
fn mark_exposed(thunk: Datum, machine: &mut Machine, context: &mut Context) -> bool {
    let Some(thunk) = machine.inspect_thunk(thunk, context) else { return false };
    let was_exposed = std::mem::replace(&mut thunk.is_exposed, true);
    !was_exposed && thunk.owner == Some(context.turn) && matches!(thunk.state, ThunkState::Delayed(_))
}

fn name_of<'a>(datum: Datum, machine: &Machine<'a>) -> Option<&'a str> {
    match machine.object(datum) {
        Some(Object::Continuation(closure)) => Some(machine.program.name(closure.var)),
        Some(Object::Thunk(thunk)) => Some(machine.program.name(thunk.var)),
        Some(_) | None => None,
    }
}

/// The shapes of some values that only one of the terms gave.
pub(super) fn outline_all(values: &[Datum], machine: &Machine, context: &Context) -> Vec<Shape> {
    values.iter().map(|&value| outline(value, machine, context, OUTLINE_DEPTH)).collect()
}

fn outline(datum: Datum, machine: &Machine, context: &Context, depth: usize) -> Shape {
    if datum.is_ready {
        return Shape::Ready(Box::new(outline(datum.value.into(), machine, context, depth)));
    }
    match datum.value {
        Value::Token => Shape::Named("world".into()),
        Value::Proof => Shape::Named("≡".into()),
        Value::Number(term) => Shape::Number(context.path.terms.sort(term)),
        Value::Constant(constructor) => Shape::Data(vec![(constructor, Vec::new())]),
        Value::Unknown(id) => Shape::Unknown(id),
        Value::Object(id) => {
            if let Object::Data(constructor, fields) = &machine.heap[id.0]
                && depth > 0
            {
                let shapes = fields.iter().map(|&field| outline(field, machine, context, depth - 1)).collect();
                return Shape::Data(vec![(*constructor, shapes)]);
            }
            Shape::Named(name_of(datum, machine).unwrap_or("…").into())
        }
    }
}
