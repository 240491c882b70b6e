//! Writes the context that makes the moves of a play.
//!
//! Each turn is nested in the reply to the one before, so it has in scope all that the term has handed out. A
//! continuation of the context's may be called in many turns, so it is a *port*: it jumps to whatever its cell holds,
//! and each turn stores there the reply that it expects.

use super::emit::Emitter;
use super::inputs::Input;
use super::transcript::{CONTEXT, Narration};
use crate::compare::Both;
use crate::compare::game::{BlockKind, Context, Exposure, Opening, Play, Port, Reply, Shape, Turn, UnknownId};
use crate::compare::logic::{Model, Sort};
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Arm, Atom, Catch, Command, ConstructorId, Operand, Pattern, Primitive, Program};
use kontra_cps::{Representation, Value, Var};
use kontra_typeck::check_runnable;
use rustc_hash::FxHashMap;

pub(super) struct Script<'s, 'a> {
    pub(super) emit: Emitter,
    pub(super) context: &'s mut Context<'a>,
    pub(super) model: &'s Model,
    pub(super) inputs: FxHashMap<UnknownId, Input>,
    exposures: &'s [Exposure],
    /// The variable that holds each exposure.
    kept: FxHashMap<usize, Var>,
    ports: FxHashMap<Port, PortCell>,
    /// The term, as a continuation whose parameters are its free variables.
    term: Var,
}

struct PortCell {
    cell: Var,
    parameters: Vec<Representation>,
}

/// Each term of `program` in the context of a play. It is `None` unless both are closed and well typed.
pub(super) fn close(
    mut program: Program,
    narration: Narration,
    play: &mut Play,
    model: &Model,
) -> Option<Both<Program>> {
    let pair = play.context.pair;
    let roots = pair.programs.map(Program::root);

    // The terms' `k` becomes a parameter like the others. The context is not pure, so it allows no `poly lazy`.
    let halt = program.halt();
    let inner_halt = program.var("k");
    for root in [roots.before, roots.after] {
        program.replace(root, halt, inner_halt.into());
        for id in pair.program().descendants(root) {
            for binding in pair.program()[id].bindings() {
                program.set_poly(binding.var, false);
            }
        }
    }
    let parameters: Vec<Var> =
        pair.free.iter().map(|free| if free.var == halt { inner_halt } else { free.var }).collect();

    let mut emit = Emitter::new(program, narration);
    let definition = emit.hole;
    let term = emit.value(Representation::Word, Value::Continuation(parameters.clone(), roots.before));
    let mut script = Script {
        emit,
        context: &mut play.context,
        model,
        inputs: FxHashMap::default(),
        exposures: &play.exposures,
        kept: FxHashMap::default(),
        ports: FxHashMap::default(),
        term,
    };
    for (number, turn) in play.turns.iter().enumerate() {
        script.turn(number, turn)?;
    }
    script.emit.halt();

    let before = script.emit.program;
    let mut after = before.clone();
    after[definition].bindings_mut()[0].value = Value::Continuation(parameters, roots.after);
    if check_runnable(&before).is_err() || check_runnable(&after).is_err() {
        return None;
    }
    Some(Both { before, after })
}

// A method gives `None` if the play needs a value that cannot be built.
impl Script<'_, '_> {
    /// Writes one turn, and leaves the hole at the end of its last reply.
    fn turn(&mut self, number: usize, turn: &Turn) -> Option<()> {
        for (&block, contents) in &turn.memory {
            self.fill_block(block, contents)?;
        }
        let opening = self.opening(&turn.opening)?;
        let handler =
            if turn.has_handler { Some(self.open_port(Port::Handler(number), &[Representation::Word])) } else { None };

        let mut replies = Vec::new();
        for reply in &turn.replies {
            let PortCell { cell, parameters } = self.ports.get(&reply.port)?;
            let definition = self.emit.continuation(parameters);
            self.emit.primitive(Primitive::CellSet, &[(*cell).into(), Atom::ready(definition.var)]);
            replies.push(definition);
        }
        match handler {
            Some(handler) => self.catch(opening, handler),
            None => self.emit.end(opening),
        }

        // This hole belongs to nothing, and is there for a turn that has no reply.
        self.emit.hole = self.emit.new_hole();
        for (reply, definition) in turn.replies.iter().zip(replies) {
            self.emit.halt();
            self.emit.hole = definition.body;
            self.reply(reply, &definition.parameters)?;
        }
        Some(())
    }

    /// Builds the values of a move and tells of it. The result is the command that makes it.
    fn opening(&mut self, opening: &Opening) -> Option<Command> {
        match opening {
            Opening::Start(values) => {
                let pair = self.context.pair;
                let mut atoms = Vec::new();
                for (free, &value) in pair.free.iter().zip(values) {
                    let name = pair.program().name(free.var);
                    let input = self.input(value)?;
                    // A continuation is shown by its name alone, and `k` may not be used at all.
                    if input.text != name && free.var != pair.program().halt() {
                        self.emit.say(&format!("{CONTEXT}has {name} = {}\n", input.text));
                    }
                    atoms.push(input.atom);
                }
                Some(Command::Jump(self.term, atoms))
            }
            Opening::Jump { exposure, arguments } => {
                let mut atoms = Vec::new();
                let mut texts = Vec::new();
                for argument in arguments {
                    let input = self.input(argument.value)?;
                    atoms.push(input.atom);
                    texts.push(if input.text == argument.name {
                        input.text
                    } else {
                        format!("{} = {}", argument.name, input.text)
                    });
                }
                self.emit.say(&format!("{CONTEXT}calls {}({})\n", self.exposures[*exposure].name, texts.join(", ")));
                Some(Command::Jump(*self.kept.get(exposure)?, atoms))
            }
            Opening::Force { exposure, continuation } => {
                let continuation = self.input(*continuation)?;
                self.emit.say(&format!("{CONTEXT}forces {}({})\n", self.exposures[*exposure].name, continuation.text));
                Some(Command::Force((*self.kept.get(exposure)?).into(), continuation.atom.var()?))
            }
            Opening::Raise(exception) => {
                let exception = self.input(*exception)?;
                self.emit.say(&format!("{CONTEXT}raises {}\n", exception.text));
                Some(Command::Raise(exception.atom))
            }
        }
    }

    /// Runs a command under a handler that passes the exception to a port.
    fn catch(&mut self, command: Command, port: Var) {
        let body = self.emit.continuation(&[Representation::World, Representation::Word]);
        self.emit.program[body.body] = command;
        let handler = self.emit.continuation(&[Representation::Word, Representation::World, Representation::Word]);
        self.emit.program[handler.body] = Command::Jump(port, vec![handler.parameters[0].into()]);
        let unused = self.emit.continuation(&[Representation::Word]);
        let catch = Catch { body: body.var, token: self.emit.token, continuation: unused.var, handler: handler.var };
        self.emit.end(catch.into());
    }

    /// The words that go before the arguments of a jump to a port, and those that go after.
    fn words_around(&self, port: Port) -> (String, String) {
        match port {
            Port::Continuation(id) => (format!("the term calls {}(", self.context.unknown(id).name), ")".into()),
            Port::Handler(turn) => ("the term raises ".into(), format!(", out of turn {}", turn + 1)),
        }
    }

    pub(super) fn open_port(&mut self, port: Port, parameters: &[Representation]) -> Var {
        let (opening, closing) = self.words_around(port);
        let unexpected = self.emit.continuation(parameters);
        self.emit.inside(unexpected.body, |emit| emit.say_last(&format!("{opening}…{closing}")));
        let cell = self.emit.primitive(Primitive::CellNew, &[Atom::ready(unexpected.var)]);

        let entry = self.emit.continuation(parameters);
        self.emit.inside(entry.body, |emit| {
            let stored = emit.primitive(Primitive::CellGet, &[cell.into()]);
            let reply = emit.force(stored);
            emit.end(Command::Jump(reply, entry.parameters.iter().map(|&parameter| parameter.into()).collect()));
        });
        self.ports.insert(port, PortCell { cell, parameters: parameters.to_vec() });
        entry.var
    }

    fn reply(&mut self, reply: &Reply, parameters: &[Var]) -> Option<()> {
        let (opening, closing) = self.words_around(reply.port);
        self.emit.say(&opening);
        self.show_list(parameters, &reply.arguments)?;
        self.emit.say(&closing);
        for (id, shapes) in &reply.memory {
            let block = self.unknown(*id)?;
            self.emit.say(&format!(", with {} = ", block.text));
            self.show_block(*id, block.atom, shapes)?;
        }
        self.emit.say("\n");
        Some(())
    }

    fn show_list(&mut self, vars: &[Var], shapes: &[Shape]) -> Option<()> {
        for (position, (&var, shape)) in vars.iter().zip(shapes).enumerate() {
            if position > 0 {
                self.emit.say(", ");
            }
            ensure_sufficient_stack(|| self.show(var, shape))?;
        }
        Some(())
    }

    /// Takes a value apart, and adds it to the transcript.
    fn show(&mut self, var: Var, shape: &Shape) -> Option<()> {
        let narration = self.emit.narration;
        match shape {
            Shape::Named(text) => self.emit.say(text),
            Shape::Unknown(id) => {
                let input = self.unknown(*id)?;
                self.emit.say(&input.text);
            }
            Shape::Number(Sort::Int) => {
                let digits = self.emit.primitive(Primitive::IntDecimal, &[var.into()]);
                self.emit.narrate(narration.say, digits.into());
            }
            Shape::Number(Sort::I64) => self.emit.narrate(narration.say_i64, var.into()),
            Shape::Number(Sort::F64) => self.emit.narrate(narration.say_f64, var.into()),
            Shape::Ready(inner) => {
                self.emit.say("&");
                let value = self.emit.force(var);
                self.show(value, inner)?;
            }
            Shape::Data(alternatives) => self.show_data(var, alternatives)?,
            Shape::Exposed(exposure) => {
                self.kept.insert(*exposure, var);
                self.emit.say(&self.exposures[*exposure].name);
            }
            Shape::Lent(id, elements) => {
                let name = self.context.unknown(*id).name.clone();
                self.emit.say(&format!("{name} = "));
                self.inputs.insert(*id, Input::new(var, name));
                self.show_block(*id, var.into(), elements)?;
            }
            Shape::Identity(id) => self.show_identity(var, *id)?,
            Shape::Length(kind) => {
                let primitive = if let BlockKind::Array(holds) = *kind {
                    holds.primitive(Primitive::ArrayLength)
                } else {
                    Primitive::BytesLength
                };
                let length = self.emit.primitive(primitive, &[var.into()]);
                self.emit.say("a block of length ");
                self.emit.narrate(narration.say_i64, length.into());
            }
        }
        Some(())
    }

    fn show_data(&mut self, var: Var, alternatives: &[(ConstructorId, Vec<Shape>)]) -> Option<()> {
        // With one alternative the script goes on inside its arm, where the fields stay in scope.
        let join = if alternatives.len() > 1 { Some(self.emit.continuation(&[])) } else { None };
        let case = self.emit.hole;
        let mut arms = Vec::new();
        for (constructor, shapes) in alternatives {
            let declaration = &self.context.pair.program()[*constructor];
            let fields: Vec<Var> =
                declaration.fields.iter().map(|field| self.emit.variable(field.ty.representation())).collect();
            self.emit.hole = self.emit.new_hole();
            arms.push(Arm::new(Pattern::Constructor(*constructor, fields.clone()), self.emit.hole));

            self.emit.say(&declaration.name);
            if !fields.is_empty() {
                self.emit.say("(");
                self.show_list(&fields, shapes)?;
                self.emit.say(")");
            }
            if let Some(join) = &join {
                self.emit.end(Command::Jump(join.var, Vec::new()));
            }
        }

        let otherwise = self.emit.new_hole();
        self.emit.inside(otherwise, |emit| emit.say_last("…"));
        arms.push(Arm::new(Pattern::Default, otherwise));
        self.emit.program[case] = Command::Case(var.into(), arms);
        if let Some(join) = join {
            self.emit.hole = join.body;
        }
        Some(())
    }

    fn show_block(&mut self, id: UnknownId, block: Atom, shapes: &[Shape]) -> Option<()> {
        let (kind, length) = self.context.kind_and_length(id);
        let mut elements = Vec::new();
        for index in 0..length {
            let index = Operand::I64(index as i64).into();
            elements.push(match kind {
                BlockKind::Cell(holds) => self.emit.primitive(holds.primitive(Primitive::CellGet), &[block]),
                BlockKind::Array(holds) => self.emit.primitive(holds.primitive(Primitive::ArrayGet), &[block, index]),
                BlockKind::Bytes => self.emit.primitive(Primitive::BytesGet8, &[block, index]),
            });
        }
        self.emit.say("[");
        self.show_list(&elements, shapes)?;
        self.emit.say("]");
        Some(())
    }

    /// Says whether a block is one that the context knows.
    fn show_identity(&mut self, var: Var, id: UnknownId) -> Option<()> {
        let known = self.unknown(id)?;
        let same = match self.context.kind_and_length(id).0 {
            BlockKind::Cell(holds) => holds.primitive(Primitive::CellSame),
            BlockKind::Array(holds) => holds.primitive(Primitive::ArraySame),
            BlockKind::Bytes => return None,
        };
        let is_same = self.emit.primitive(same, &[var.into(), known.atom]);
        let join = self.emit.continuation(&[]);
        let mut arm = |pattern: Pattern, text: &str| {
            let body = self.emit.new_hole();
            self.emit.inside(body, |emit| {
                emit.say(text);
                emit.end(Command::Jump(join.var, Vec::new()));
            });
            Arm::new(pattern, body)
        };
        let arms = vec![
            arm(Pattern::I64(1), &known.text),
            arm(Pattern::Default, &format!("something other than {}", known.text)),
        ];
        self.emit.end(Command::Case(is_same.into(), arms));
        self.emit.hole = join.body;
        Some(())
    }
}
