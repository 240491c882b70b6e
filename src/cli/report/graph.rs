//! The jumps inside each function of one stage, which the page draws as a graph.
//!
//! A function's blocks are its entry and its local continuations. In a program that is not bracketed, every
//! continuation counts as a function.

use super::lines::Lines;
use kontra_cps::analysis::Brackets;
use kontra_cps::support::unknown_variant;
use kontra_cps::{Catch, Command, CommandId, Program, Var};
use serde_json::{Value as Json, json};

/// For each function, `[name, line, jumps]`. Each jump is `[from, to, is the return from a call]`, where a `from` of
/// null is the entry. The top level comes first, with a null name, and the others are in the order of the text.
pub(super) fn function_graphs(program: &Program, lines: &Lines) -> Vec<Json> {
    let mut functions = Walk::new(program).run();
    functions.sort_by_key(|function| {
        let variable = lines.variable(function.var?)?;
        Some((variable.line, variable.name))
    });
    functions.iter().map(|function| function.to_json(lines)).collect()
}

struct Function {
    /// `None` for the top level.
    var: Option<Var>,
    jumps: Vec<Jump>,
}

struct Jump {
    /// The block that it is in, or `None` for the entry.
    from: Option<Var>,
    to: Var,
    /// Whether control gets there by returning from a call, a `force` or a `catch`.
    is_return: bool,
}

impl Function {
    fn to_json(&self, lines: &Lines) -> Json {
        // Two variables may be printed alike, so a node is known by its name together with its line.
        let node = |var: Option<Var>| {
            let variable = lines.variable(var?)?;
            Some(format!("{} {}", variable.name, variable.line))
        };
        let mut jumps = Vec::new();
        for jump in &self.jumps {
            jumps.push(json!([node(jump.from), node(Some(jump.to)), jump.is_return]));
        }
        let line = self.var.and_then(|var| lines.variable(var)).map_or(0, |variable| variable.line);
        json!([node(self.var), line, jumps])
    }
}

/// The block that a command is in.
#[derive(Clone, Copy)]
struct Block {
    /// An index into the functions found so far.
    function: usize,
    /// The local continuation, or `None` for the function's entry.
    label: Option<Var>,
}

struct Walk<'a> {
    program: &'a Program,
    brackets: Option<Brackets>,
    functions: Vec<Function>,
}

impl<'a> Walk<'a> {
    fn new(program: &'a Program) -> Self {
        Self { program, brackets: Brackets::of(program), functions: Vec::new() }
    }

    #[warn(clippy::wildcard_enum_match_arm)]
    fn run(mut self) -> Vec<Function> {
        let program = self.program;
        let top_level = self.start_function(None);
        let mut worklist: Vec<(CommandId, Block)> = vec![(program.root(), top_level)];
        while let Some((id, block)) = worklist.pop() {
            let command = &program[id];
            match command {
                Command::Let(_, body) | Command::LetRec(_, body) => {
                    for binding in command.bindings() {
                        if let Some((_, definition)) = binding.value.code() {
                            worklist.push((definition, self.block_of_definition(binding.var, block)));
                        }
                    }
                    worklist.push((*body, block));
                }
                Command::Case(_, arms) => worklist.extend(arms.iter().map(|arm| (arm.body, block))),
                Command::Jump(target, arguments) => {
                    self.add_jump(block, *target);
                    if let Some(last) = arguments.last().and_then(|argument| argument.var())
                        && self.is_local(last)
                    {
                        self.add_return(block, last);
                    }
                }
                Command::Force(_, continuation) => self.add_return(block, *continuation),
                Command::Catch(variables) => self.add_return(block, Catch::from(*variables).continuation),
                Command::Raise(_) => {}
                _ => unknown_variant(command),
            }
        }
        self.functions
    }

    fn is_local(&self, var: Var) -> bool {
        self.brackets.as_ref().is_some_and(|brackets| brackets.is_local(var))
    }

    /// The block that the body of a continuation or a thunk starts, given the block that binds it.
    fn block_of_definition(&mut self, var: Var, outer: Block) -> Block {
        if self.is_local(var) {
            Block { function: outer.function, label: Some(var) }
        } else {
            self.start_function(Some(var))
        }
    }

    /// Adds a function, and gives its entry.
    fn start_function(&mut self, var: Option<Var>) -> Block {
        let entry = Block { function: self.functions.len(), label: None };
        self.functions.push(Function { var, jumps: Vec::new() });
        entry
    }

    fn add_jump(&mut self, block: Block, to: Var) {
        self.functions[block.function].jumps.push(Jump { from: block.label, to, is_return: false });
    }

    fn add_return(&mut self, block: Block, to: Var) {
        self.functions[block.function].jumps.push(Jump { from: block.label, to, is_return: true });
    }
}
