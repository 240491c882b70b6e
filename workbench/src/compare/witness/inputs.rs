//! Builds the values that the context gives to a term, as the play and the model have settled them.

use super::script::Script;
use super::transcript::{CONTEXT, show};
use crate::compare::game::{
    BlockKind, Datum, Fate, Form, Holds, Port, UnknownId, Value, View, element_type, field_types,
};
use crate::compare::logic::{Node, Term};
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Atom, Command, ConstructorId, Operand, Primitive, Program, Representation, Scalar, Type};

/// A value that nothing looks at is made as small as it can be, with at most this many nested constructors.
const MAX_DEFAULT_DEPTH: usize = 3;

/// The text of a thunk that is never forced.
const UNFORCED: &str = "_";

#[derive(Clone)]
pub(super) struct Input {
    pub(super) atom: Atom,
    /// How the transcript shows it.
    pub(super) text: String,
}

impl Input {
    pub(super) fn new(atom: impl Into<Atom>, text: impl Into<String>) -> Self {
        Self { atom: atom.into(), text: text.into() }
    }
}

// Each method gives `None` if it finds no value of the type that is needed.
impl Script<'_, '_> {
    pub(super) fn input(&mut self, datum: Datum) -> Option<Input> {
        match datum.value {
            Value::Token => Some(Input::new(self.emit.token, "world")),
            Value::Proof => Some(Input::new(Operand::Refl, "≡")),
            Value::Number(term) => Some(self.number(term)),
            Value::Unknown(id) => ensure_sufficient_stack(|| self.unknown(id)),
            Value::Constant(_) | Value::Object(_) => unreachable!("all that the context makes is unknown"),
        }
    }

    fn number(&mut self, term: Term) -> Input {
        let terms = &mut *self.context.path.terms;
        let value = terms.evaluate(term, self.model);
        match terms.node(value) {
            Node::Int(value) => Input::new(self.emit.program.integer(value.clone()), value.to_string()),
            Node::I64(value) => Input::new(Operand::I64(*value), show(&Scalar::I64(*value))),
            Node::F64(bits) => Input::new(Operand::F64(*bits), show(&Scalar::F64(f64::from_bits(*bits)))),
            Node::Input(..) | Node::Apply(..) | Node::Call(..) => unreachable!("an input has a value in every model"),
        }
    }

    pub(super) fn unknown(&mut self, id: UnknownId) -> Option<Input> {
        if let Some(input) = self.inputs.get(&id) {
            return Some(input.clone());
        }
        let unknown = self.context.unknown(id);
        let name = unknown.name.clone();
        let input = match unknown.view.clone() {
            View::Unseen => self.default_value(&unknown.ty.clone(), &name)?,
            View::Int(term) => self.number(term),
            View::Data(constructor, fields) => {
                let fields = fields.iter().map(|&field| self.input(field)).collect::<Option<_>>()?;
                self.construct(constructor, fields)
            }
            View::Continuation(parameters) => Input::new(self.open_port(Port::Continuation(id), &parameters), name),
            View::Thunk(fate) => self.thunk(fate)?,
            View::Block { is_lent: true, .. } => return None,
            View::Block { kind, length, .. } => self.block(kind, length, &unknown.ty.clone(), &name)?,
            View::Alias(other) => self.unknown(other)?,
        };
        self.inputs.insert(id, input.clone());
        Some(input)
    }

    fn construct(&mut self, constructor: ConstructorId, fields: Vec<Input>) -> Input {
        let name = self.emit.program[constructor].name.clone();
        if fields.is_empty() {
            return Input::new(Operand::Constructor(constructor), name);
        }
        let atoms = fields.iter().map(|field| field.atom).collect();
        let texts: Vec<String> = fields.into_iter().map(|field| field.text).collect();
        let var = self.emit.value(Representation::Word, kontra_cps::Value::Construct(constructor, atoms));
        Input::new(var, format!("{name}({})", texts.join(", ")))
    }

    fn thunk(&mut self, fate: Fate) -> Option<Input> {
        match fate {
            Fate::Returns(value) => {
                let value = self.input(value)?;
                Some(Input::new(Atom::ready(value.atom), format!("&{}", value.text)))
            }
            Fate::Raises(exception) => {
                let exception = self.input(exception)?;
                let thunk = self.emit.thunk();
                self.emit.program[thunk.body] = Command::Raise(exception.atom);
                Some(Input::new(thunk.var, format!("(a thunk that raises {})", exception.text)))
            }
            Fate::Stops => Some(Input::new(self.emit.thunk().var, "(a thunk that stops the program)")),
        }
    }

    /// A new block. It is filled at the start of each turn that touches it.
    fn block(&mut self, kind: BlockKind, length: usize, ty: &Type, name: &str) -> Option<Input> {
        let length = Operand::I64(length as i64).into();
        let filler = if matches!(kind, BlockKind::Cell(Holds::Values) | BlockKind::Array(Holds::Values)) {
            self.default_value(&element_type(ty), name)?.atom
        } else {
            self.emit.thunk().var.into()
        };
        let block = match kind {
            BlockKind::Cell(holds) => self.emit.primitive(holds.primitive(Primitive::CellNew), &[filler]),
            BlockKind::Array(holds) => self.emit.primitive(holds.primitive(Primitive::ArrayNew), &[length, filler]),
            BlockKind::Bytes => self.emit.primitive(Primitive::BytesNew, &[length]),
        };
        Some(Input::new(block, name))
    }

    pub(super) fn fill_block(&mut self, id: UnknownId, contents: &[Datum]) -> Option<()> {
        let block = self.unknown(id)?;
        let (kind, _) = self.context.kind_and_length(id);
        let mut texts = Vec::new();
        for (index, &element) in (0..).zip(contents) {
            let element = self.input(element)?;
            let index = Operand::I64(index).into();
            match kind {
                BlockKind::Cell(holds) => {
                    self.emit.primitive(holds.primitive(Primitive::CellSet), &[block.atom, element.atom])
                }
                BlockKind::Array(holds) => {
                    self.emit.primitive(holds.primitive(Primitive::ArraySet), &[block.atom, index, element.atom])
                }
                BlockKind::Bytes => self.emit.primitive(Primitive::BytesSet8, &[block.atom, index, element.atom]),
            };
            texts.push(element.text);
        }
        if texts != [UNFORCED] || kind != BlockKind::Cell(Holds::Thunks) {
            self.emit.say(&format!("{CONTEXT}fills {} with [{}]\n", block.text, texts.join(", ")));
        }
        Some(())
    }

    /// Some value of a type. A type that is open is taken to be `int`.
    fn default_value(&mut self, ty: &Type, name: &str) -> Option<Input> {
        let input = match Form::of(ty) {
            Form::Any | Form::Int => Input::new(Operand::Int(0), "0"),
            Form::Raw if *ty == Type::I64 => Input::new(Operand::I64(0), "0i64"),
            Form::Raw if *ty == Type::F64 => Input::new(Operand::F64(0), "0.0"),
            Form::Raw if *ty == Type::World => self.input(Value::Token.into())?,
            Form::Raw => self.input(Value::Proof.into())?,
            Form::Thunk(_) => Input::new(self.emit.thunk().var, UNFORCED),
            Form::Block(kind, _) => self.block(kind, 0, ty, name)?,
            Form::Continuation(parameters) => {
                let parameters: Vec<Representation> = parameters.iter().map(Type::representation).collect();
                let continuation = self.emit.continuation(&parameters);
                self.emit.inside(continuation.body, |emit| emit.say_last(&format!("the term calls {name}(…)")));
                Input::new(continuation.var, name)
            }
            Form::Data(..) => {
                let program = self.context.pair.program();
                let constructor = (1..=MAX_DEFAULT_DEPTH).find_map(|depth| constructor_within(program, ty, depth))?;
                let types = field_types(program, constructor, ty);
                let fields = types.iter().map(|field| self.default_value(field, name)).collect::<Option<_>>()?;
                self.construct(constructor, fields)
            }
        };
        Some(input)
    }
}

/// A constructor that starts a value of a data type with at most `depth` nested constructors.
fn constructor_within(program: &Program, ty: &Type, depth: usize) -> Option<ConstructorId> {
    let Form::Data(data, _) = Form::of(ty) else { return None };
    let depth_left = depth.checked_sub(1)?;
    let has_value = |field: &Type| {
        !matches!(Form::of(field), Form::Data(..)) || constructor_within(program, field, depth_left).is_some()
    };
    program[data].constructors.iter().copied().find(|&own| field_types(program, own, ty).iter().all(has_value))
}
