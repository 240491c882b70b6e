//! Reads blocks: their bindings, and the commands that end them.

use super::{Reader, exactly};
use crate::json::document::{Node, Parsed};
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Arm, Binding, Catch, Command, CommandId, Hint, Primitive, Representation, Span, Value, Var};

const BINDING_KINDS: [&str; 6] = ["continuation", "thunk", "constructor", "primitive", "foreign", "rec"];
const MEMBER_KINDS: [&str; 3] = ["continuation", "thunk", "constructor"];
const END_KINDS: [&str; 5] = ["jump", "case", "force", "raise", "catch"];

/// A `let` or `let rec` whose body is still to be read.
struct Group {
    members: Members,
    span: Span,
}

enum Members {
    Plain(Binding),
    Recursive(Vec<Binding>),
}

/// A right-hand side, and how the machine holds its result.
struct Definition {
    value: Value,
    result: Representation,
}

impl<'d> Reader<'d> {
    /// The block that a number refers to. A block that nothing refers to is never read.
    pub(super) fn body(&mut self, reference: &Node) -> Parsed<CommandId> {
        let number = reference.natural()?;
        if number >= self.blocks.len() as u64 {
            return Err(reference.error(format!("there is no block {number}")));
        }
        let index = number as usize;
        if !self.blocks_read.insert(index) {
            let error = reference.error(format!("block {number} is used twice"));
            return Err(error.note("each body needs a block of its own, with its own variables"));
        }
        let block = &self.blocks[index];
        ensure_sufficient_stack(|| self.block(block))
    }

    fn block(&mut self, node: &'d Node) -> Parsed<CommandId> {
        node.allow_keys(&["bindings", "end"])?;
        let mut groups = Vec::new();
        for binding in node.list("bindings")? {
            groups.push(self.group(binding)?);
        }

        let end = node.get("end")?;
        let command = self.end(end)?;
        let mut id = self.program.add(command, end.span);
        for Group { members, span } in groups.into_iter().rev() {
            let command = match members {
                Members::Plain(binding) => Command::Let(binding, id),
                Members::Recursive(bindings) => Command::LetRec(bindings, id),
            };
            id = self.program.add(command, span);
        }
        Ok(id)
    }

    fn group(&mut self, node: &'d Node) -> Parsed<Group> {
        if node.get("kind")?.string()? == "rec" {
            node.allow_keys(&["kind", "members"])?;
            let bindings = self.members(node.list("members")?)?;
            return Ok(Group { members: Members::Recursive(bindings), span: node.span });
        }

        if let Some(signature) = node.optional("signature")? {
            return Err(signature.error("only a member of a `rec` may have a signature"));
        }
        // The variable is not in scope in its own definition, so it is bound after that.
        let Definition { value, result } = self.definition(node)?;
        let var = self.binder(node.get("var")?, result)?;
        self.annotate(var, node)?;
        Ok(Group { members: Members::Plain(Binding::new(var, value)), span: node.span })
    }

    fn members(&mut self, nodes: &'d [Node]) -> Parsed<Vec<Binding>> {
        // The members may use each other, so all are bound before any definition is read.
        let mut vars = Vec::new();
        for node in nodes {
            let kind = node.get("kind")?;
            if !MEMBER_KINDS.contains(&kind.string()?) {
                return Err(kind.none_of(&MEMBER_KINDS, kind.string()?));
            }
            vars.push(self.binder(node.get("var")?, Representation::Word)?);
        }

        let mut bindings = Vec::new();
        for (node, var) in nodes.iter().zip(vars) {
            bindings.push(Binding::new(var, self.definition(node)?.value));
            self.annotate(var, node)?;
        }
        Ok(bindings)
    }

    /// Gives a variable what its binding declares about it.
    fn annotate(&mut self, var: Var, binding: &Node) -> Parsed<()> {
        self.program.set_poly(var, binding.flag("poly")?);
        if let Some(word) = binding.optional("hint")? {
            let hints: Vec<_> = Hint::ALL.iter().map(|&hint| (hint.name(), hint)).collect();
            self.program.set_hint(var, Some(word.one_of(&hints)?));
        }
        if let Some(reference) = binding.optional("signature")? {
            let signature = self.types.signature(reference)?;
            self.program.set_signature(var, Some(signature));
        }
        Ok(())
    }

    fn definition(&mut self, node: &'d Node) -> Parsed<Definition> {
        let kind = node.get("kind")?;
        let value = match kind.string()? {
            "continuation" => {
                node.allow_keys(&["kind", "var", "parameters", "body", "signature", "hint"])?;
                let mut parameters = Vec::new();
                for parameter in node.list("parameters")? {
                    parameters.push(self.binder(parameter, Representation::Word)?);
                }
                Value::Continuation(parameters, self.body(node.get("body")?)?)
            }
            "thunk" => {
                node.allow_keys(&["kind", "var", "poly", "result", "body", "signature", "hint"])?;
                let result = self.binder(node.get("result")?, Representation::Word)?;
                Value::Thunk(result, self.body(node.get("body")?)?)
            }
            "constructor" => {
                node.allow_keys(&["kind", "var", "name", "arguments", "signature"])?;
                let constructor = self.constructors.find(node.get("name")?)?;
                let arguments = exactly(node, "arguments", self.program[constructor].fields.len())?;
                Value::Construct(constructor, self.atoms(arguments)?)
            }
            "primitive" => return self.primitive(node),
            "foreign" => return self.foreign_call(node),
            other => return Err(kind.none_of(&BINDING_KINDS, other)),
        };
        Ok(Definition { value, result: Representation::Word })
    }

    fn primitive(&mut self, node: &'d Node) -> Parsed<Definition> {
        node.allow_keys(&["kind", "var", "name", "arguments"])?;
        let name = node.get("name")?;
        let Some(primitive) = Primitive::named(name.string()?) else {
            return Err(name.error(format!("there is no primitive `{}`", name.string()?)));
        };
        let arguments = self.atoms(exactly(node, "arguments", primitive.parameters().len())?)?;
        Ok(Definition { value: Value::Primitive(primitive, arguments), result: primitive.result().representation() })
    }

    fn foreign_call(&mut self, node: &'d Node) -> Parsed<Definition> {
        node.allow_keys(&["kind", "var", "name", "arguments"])?;
        let function = self.foreigns.find(node.get("name")?)?;
        let arguments = self.atoms(exactly(node, "arguments", self.program[function].parameters.len())?)?;
        let result = self.program[function].result.ir_type().representation();
        Ok(Definition { value: Value::Foreign(function, arguments), result })
    }

    fn end(&mut self, node: &'d Node) -> Parsed<Command> {
        let kind = node.get("kind")?;
        match kind.string()? {
            "jump" => {
                node.allow_keys(&["kind", "target", "arguments"])?;
                Ok(Command::Jump(self.variable(node.get("target")?)?, self.atoms(node.list("arguments")?)?))
            }
            "case" => {
                node.allow_keys(&["kind", "scrutinee", "arms"])?;
                let scrutinee = self.atom(node.get("scrutinee")?)?;
                let arms = node.list("arms")?.iter().map(|arm| self.arm(arm)).collect::<Parsed<_>>()?;
                Ok(Command::Case(scrutinee, arms))
            }
            "force" => {
                node.allow_keys(&["kind", "thunk", "continuation"])?;
                Ok(Command::Force(self.atom(node.get("thunk")?)?, self.variable(node.get("continuation")?)?))
            }
            "raise" => {
                node.allow_keys(&["kind", "exception"])?;
                Ok(Command::Raise(self.atom(node.get("exception")?)?))
            }
            "catch" => {
                node.allow_keys(&["kind", "function", "token", "continuation", "handler"])?;
                Ok(Command::from(Catch {
                    body: self.variable(node.get("function")?)?,
                    token: self.variable(node.get("token")?)?,
                    continuation: self.variable(node.get("continuation")?)?,
                    handler: self.variable(node.get("handler")?)?,
                }))
            }
            other => Err(kind.none_of(&END_KINDS, other)),
        }
    }

    fn arm(&mut self, node: &'d Node) -> Parsed<Arm> {
        node.allow_keys(&["pattern", "fields", "body"])?;
        let pattern = self.pattern(node)?;
        Ok(Arm::new(pattern, self.body(node.get("body")?)?))
    }
}
