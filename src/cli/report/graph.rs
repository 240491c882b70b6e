//! The jumps inside each function and thunk, which the page draws as a graph.
//!
//! A function's blocks are its entry and its local continuations. In a program that is not bracketed, every
//! continuation counts as a function.

use kontra_cps::analysis::Brackets;
use kontra_cps::support::unknown_variant;
use kontra_cps::{Binding, Catch, Command, CommandId, Program, Var};
use std::collections::HashSet;

pub(super) struct Graph {
    /// `None` for the top level.
    pub(super) entry: Option<Var>,
    /// The local continuations.
    pub(super) labels: Vec<Var>,
    pub(super) jumps: Vec<Jump>,
}

pub(super) struct Jump {
    /// The block that it is in, or `None` for the start of the top level.
    pub(super) from: Option<Var>,
    pub(super) to: Var,
    pub(super) command: CommandId,
    /// Whether control gets there by returning from a call, a `force` or a `catch`.
    pub(super) is_return: bool,
}

/// The graph of a continuation or a thunk, and then those of the functions inside it.
pub(super) fn of_binding(program: &Program, brackets: Option<&Brackets>, binding: &Binding) -> Vec<Graph> {
    let Some((_, body)) = binding.value.code() else { return Vec::new() };
    Walk::new(program, brackets, &HashSet::new()).run(Some(binding.var), body)
}

/// The graph of the top level, and then those of the functions inside it. Hidden definitions are not entered.
pub(super) fn of_top_level(program: &Program, brackets: Option<&Brackets>, hidden: &HashSet<Var>) -> Vec<Graph> {
    Walk::new(program, brackets, hidden).run(None, program.root())
}

/// The block that a command is in.
#[derive(Clone, Copy)]
struct Block {
    /// An index into the graphs found so far.
    graph: usize,
    /// The function or the local continuation that starts it.
    label: Option<Var>,
}

struct Walk<'a> {
    program: &'a Program,
    brackets: Option<&'a Brackets>,
    hidden: &'a HashSet<Var>,
    graphs: Vec<Graph>,
    /// The local continuations whose bindings have been met.
    labels: HashSet<Var>,
}

impl<'a> Walk<'a> {
    fn new(program: &'a Program, brackets: Option<&'a Brackets>, hidden: &'a HashSet<Var>) -> Self {
        Self { program, brackets, hidden, graphs: Vec::new(), labels: HashSet::new() }
    }

    #[warn(clippy::wildcard_enum_match_arm)]
    fn run(mut self, entry: Option<Var>, start: CommandId) -> Vec<Graph> {
        let program = self.program;
        let mut worklist = vec![(start, self.start_graph(entry))];
        while let Some((id, block)) = worklist.pop() {
            let command = &program[id];
            match command {
                Command::Let(_, body) | Command::LetRec(_, body) => {
                    worklist.push((*body, block));
                    for binding in command.bindings() {
                        if let Some((_, definition)) = binding.value.code()
                            && !self.hidden.contains(&binding.var)
                        {
                            worklist.push((definition, self.block_of_definition(binding.var, block)));
                        }
                    }
                }
                Command::Case(_, arms) => worklist.extend(arms.iter().rev().map(|arm| (arm.body, block))),
                // A call that comes back to a block of this function leads there. A tail call leads to the callee.
                Command::Jump(target, arguments) => match arguments.last().and_then(|argument| argument.var()) {
                    Some(last) if self.labels.contains(&last) => self.add_return(block, id, last),
                    _ => self.add_jump(block, id, *target),
                },
                Command::Force(_, continuation) => self.add_return(block, id, *continuation),
                Command::Catch(variables) => self.add_return(block, id, Catch::from(*variables).continuation),
                Command::Raise(_) => {}
                _ => unknown_variant(command),
            }
        }
        self.graphs
    }

    /// The block that the body of a continuation or a thunk starts, given the block that binds it.
    fn block_of_definition(&mut self, var: Var, outer: Block) -> Block {
        if self.brackets.is_some_and(|brackets| brackets.is_local(var)) {
            self.labels.insert(var);
            self.graphs[outer.graph].labels.push(var);
            Block { graph: outer.graph, label: Some(var) }
        } else {
            self.start_graph(Some(var))
        }
    }

    /// Adds a graph, and gives its first block.
    fn start_graph(&mut self, entry: Option<Var>) -> Block {
        let block = Block { graph: self.graphs.len(), label: entry };
        self.graphs.push(Graph { entry, labels: Vec::new(), jumps: Vec::new() });
        block
    }

    fn add_jump(&mut self, block: Block, command: CommandId, to: Var) {
        self.graphs[block.graph].jumps.push(Jump { from: block.label, to, command, is_return: false });
    }

    fn add_return(&mut self, block: Block, command: CommandId, to: Var) {
        self.graphs[block.graph].jumps.push(Jump { from: block.label, to, command, is_return: true });
    }
}
