//! Prints a program. Variables that share a name are told apart by a suffix.

use super::lexer::is_plain;
use super::{ANNOTATIONS, C_TYPES};
use crate::scope::{Step, Walk};
use crate::*;
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

/// Deeper commands are indented no further, so that the text stays linear in the size of the term.
const MAX_INDENT: usize = 32;

/// How a continuation's binding is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// `let k(x) = c in b`, after Appel and Jim.
    #[default]
    Let,
    /// `b { k⟨x⟩ = c }`.
    Thielecke,
}

/// The text of a program.
pub fn print(program: &Program, notation: Notation) -> String {
    let mut printer =
        Printer { program, notation, text: String::new(), names: SecondaryMap::new(), taken: FxHashMap::default() };
    printer.declarations();
    // Free variables are the program's interface, so they choose their names first.
    for var in std::iter::once(program.halt()).chain(check_scope(program).unwrap_or_default()) {
        printer.name(var);
    }
    // Naming the others in advance gives them the same names in both notations.
    let mut walk = Walk::new(program);
    while let Some(step) = walk.next(program) {
        if let Step::Enter(var) = step {
            printer.name(var);
        }
    }
    printer.command(program.root(), 0);
    printer.text + "\n"
}

fn quoted(name: &str) -> String {
    if is_plain(name) { name.into() } else { format!("`{name}`") }
}

fn commas(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}

fn spelling<T: PartialEq>(table: &[(&'static str, T)], meaning: T) -> Option<&'static str> {
    table.iter().find(|(_, entry)| *entry == meaning).map(|&(name, _)| name)
}

struct Printer<'a> {
    program: &'a Program,
    notation: Notation,
    text: String,
    names: SecondaryMap<Var, Option<String>>,
    /// The names in use, each with the last suffix tried on it.
    taken: FxHashMap<String, u32>,
}

impl Printer<'_> {
    fn declarations(&mut self) {
        let program = self.program;
        for (_, data) in program.data() {
            let parameters: String = (0..data.parameters).map(|n| format!(" {}", self.ty(&Type::Var(n)))).collect();
            let mut alternatives = Vec::new();
            for &id in &data.constructors {
                self.taken.insert(program[id].name.clone(), 0);
                alternatives.push(self.construction(id, commas(program[id].fields.iter().map(|ty| self.ty(ty)))));
            }
            self.text += &format!("data {}{parameters} = {}\n", quoted(&data.name), alternatives.join(" | "));
        }
        let c_type = |&ty: &CType| spelling(&C_TYPES, ty).unwrap_or_default().to_owned();
        for (_, Foreign { name, parameters, result }) in program.foreigns() {
            let parameters = commas(parameters.iter().map(c_type));
            self.text += &format!("foreign {}({parameters}) -> {}\n", quoted(name), c_type(result));
        }
        if !self.text.is_empty() {
            self.text.push('\n');
        }
    }

    fn ty(&self, ty: &Type) -> String {
        let argument = |ty: &Type| match ty {
            Type::Lazy(_) | Type::Apply(..) => format!("({})", self.ty(ty)),
            _ => self.ty(ty),
        };
        match ty {
            Type::Var(n) => {
                let mut name = if *n < 26 { char::from(b'a' + *n as u8).to_string() } else { format!("t{n}") };
                while self.program.data().any(|(_, data)| data.name == name) {
                    name.push('\'');
                }
                name
            }
            Type::Int => "int".into(),
            Type::I64 => "i64".into(),
            Type::F64 => "f64".into(),
            Type::World => "world".into(),
            Type::Not(parts) if parts.len() == 1 => format!("¬{}", argument(&parts[0])),
            Type::Not(parts) => format!("¬({})", commas(parts.iter().map(|part| self.ty(part)))),
            Type::Lazy(inner) => format!("lazy {}", argument(inner)),
            Type::Data(data) => quoted(&self.program[*data].name),
            Type::Apply(head, last) => format!("{} {}", self.ty(head), argument(last)),
        }
    }

    fn construction(&self, constructor: ConstructorId, fields: String) -> String {
        let name = quoted(&self.program[constructor].name);
        if fields.is_empty() { name } else { format!("{name}({fields})") }
    }

    fn name(&mut self, var: Var) -> String {
        if let Some(name) = &self.names[var] {
            return name.clone();
        }
        let hint = self.program.name(var).replace(['`', '\n'], "_");
        let mut name = hint.clone();
        while self.taken.contains_key(&name) {
            let suffix = self.taken.entry(hint.clone()).or_default();
            *suffix += 1;
            name = format!("{hint}_{suffix}");
        }
        let written = quoted(&name);
        self.taken.insert(name, 0);
        self.names[var].insert(written).clone()
    }

    fn atom(&mut self, atom: Atom) -> String {
        let operand = match atom.operand {
            Operand::Var(var) => self.name(var),
            Operand::Int(n) => n.to_string(),
            Operand::Big(big) => self.program[big].to_string(),
            Operand::I64(n) => format!("{n}i64"),
            Operand::F64(bits) if f64::from_bits(bits).is_finite() => format!("{:?}", f64::from_bits(bits)),
            Operand::F64(bits) => format!("0f{bits:016X}"),
            Operand::Constructor(constructor) => self.construction(constructor, String::new()),
        };
        if atom.ready { format!("&{operand}") } else { operand }
    }

    fn atoms(&mut self, atoms: &[Atom]) -> String {
        commas(atoms.iter().map(|&atom| self.atom(atom)))
    }

    fn parameter(&mut self, var: Var) -> String {
        match spelling(&ANNOTATIONS, self.program.representation(var)) {
            Some(annotation) => format!("{}: {annotation}", self.name(var)),
            None => self.name(var),
        }
    }

    fn bracketed(&self, head: String, items: String) -> String {
        match self.notation {
            Notation::Let => format!("{head}({items})"),
            Notation::Thielecke => format!("{head}⟨{items}⟩"),
        }
    }

    fn line(&mut self, indent: usize, start: &str) {
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n("  ", indent.min(MAX_INDENT)));
        self.text += start;
    }

    /// Prints a spine of bindings and what ends it. Thielecke's bindings wait until that end.
    fn command(&mut self, mut id: CommandId, indent: usize) {
        let mut postponed = Vec::new();
        loop {
            let (keyword, bindings, body) = match &self.program[id] {
                Command::Let(binding @ Binding { value: Value::Continuation(..), .. }, body)
                    if self.notation == Notation::Thielecke =>
                {
                    postponed.push(binding);
                    id = *body;
                    continue;
                }
                Command::Let(binding, body) => ("let ", std::slice::from_ref(binding), *body),
                Command::LetRec(bindings, body) => ("let rec ", &bindings[..], *body),
                Command::Jump(target, arguments) => {
                    let (target, arguments) = (self.name(*target), self.atoms(arguments));
                    break self.text += &self.bracketed(target, arguments);
                }
                Command::Force(thunk, next) => {
                    let (thunk, next) = (self.atom(*thunk), self.name(*next));
                    break self.text += &self.bracketed(format!("force {thunk}"), next);
                }
                Command::Case(scrutinee, arms) => break self.case(*scrutinee, arms, indent),
            };
            if !postponed.is_empty() {
                self.parenthesised(id, indent);
                break;
            }
            self.group(keyword, bindings, indent);
            id = body;
        }
        for binding in postponed.into_iter().rev() {
            self.line(indent, "{ ");
            self.binding(binding, indent);
            self.text += " }";
        }
    }

    fn parenthesised(&mut self, id: CommandId, indent: usize) {
        // Straight after a constructor's declaration, a parenthesis would read as its fields.
        if self.text.ends_with("\n\n") {
            self.text += "in ";
        }
        self.text.push('(');
        deeper(|| self.command(id, indent + 1));
        self.text.push(')');
    }

    fn group(&mut self, keyword: &str, bindings: &[Binding], indent: usize) {
        let Some((first, others)) = bindings.split_first() else { return };
        self.text += keyword;
        let mut broken = self.binding(first, indent);
        for binding in others {
            self.line(indent, "and ");
            broken = self.binding(binding, indent);
        }
        if broken {
            self.line(indent, "in");
        } else {
            self.text += " in";
        }
        self.line(indent, "");
    }

    /// Tells whether the binding took several lines.
    fn binding(&mut self, binding: &Binding, indent: usize) -> bool {
        let name = self.name(binding.var);
        let (head, parameters, body) = match &binding.value {
            Value::Continuation(parameters, body) => (name, &parameters[..], *body),
            Value::Thunk(result, body) => (format!("lazy {name}"), std::slice::from_ref(result), *body),
            Value::Construct(constructor, fields) => {
                let fields = self.atoms(fields);
                self.text += &format!("{name} = {}", self.construction(*constructor, fields));
                return false;
            }
            Value::Primitive(primitive, arguments) => return self.call(&name, primitive.name(), arguments),
            Value::Foreign(id, arguments) => return self.call(&name, &quoted(&self.program[*id].name), arguments),
        };
        let parameters = commas(parameters.iter().map(|&parameter| self.parameter(parameter)));
        self.text += &self.bracketed(head, parameters);
        self.text += " =";
        self.body(body, indent)
    }

    fn call(&mut self, result: &str, function: &str, arguments: &[Atom]) -> bool {
        let arguments = self.atoms(arguments);
        self.text += &format!("{result} = {function}({arguments})");
        false
    }

    fn case(&mut self, scrutinee: Atom, arms: &[Arm], indent: usize) {
        let scrutinee = self.atom(scrutinee);
        self.text += &format!("case {scrutinee} of {{");
        for arm in arms {
            let pattern = match &arm.pattern {
                Pattern::Constructor(constructor, fields) => {
                    let fields = commas(fields.iter().map(|&field| self.name(field)));
                    self.construction(*constructor, fields)
                }
                Pattern::Int(n) => self.atom(Operand::Int(*n).into()),
                Pattern::I64(n) => self.atom(Operand::I64(*n).into()),
                Pattern::Default => "_".into(),
            };
            self.line(indent, &format!("| {pattern} ->"));
            self.body(arm.body, indent);
        }
        self.line(indent, "}");
    }

    /// Prints a lone jump on the current line and anything else below it, and tells whether it went below.
    fn body(&mut self, id: CommandId, indent: usize) -> bool {
        let broken = !matches!(self.program[id], Command::Jump(..) | Command::Force(..));
        if broken {
            self.line(indent + 1, "");
        } else {
            self.text.push(' ');
        }
        deeper(|| self.command(id, indent + 1));
        broken
    }
}
