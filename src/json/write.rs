//! Writes a program as JSON, with one binding to a line, so that a diagnostic can quote it and a diff can follow it.

use super::{EXTENDED_VERSION, PLAIN_VERSION, REPRESENTATIONS, SUFFIX_MARK};
use kontra_cps::support::{c_type_name, ensure_sufficient_stack, unknown_variant};
use kontra_cps::{
    Arm, Atom, Binding, Catch, Command, CommandId, Constructor, Data, Foreign, Operand, Pattern, Program,
    Representation, Type, Value, Var, check_scope,
};
use std::collections::HashMap;
use std::fmt::Display;

pub(super) fn write(program: &Program) -> String {
    let mut writer = Writer {
        program,
        identifiers: HashMap::new(),
        name_counts: HashMap::new(),
        representations: Vec::new(),
        types: Vec::new(),
        type_numbers: HashMap::new(),
        block_starts: vec![program.root()],
        version: PLAIN_VERSION,
    };

    // Free variables are the program's interface, so they are the first to take their names.
    writer.variable(program.halt());
    for var in check_scope(program).unwrap_or_default() {
        writer.variable(var);
    }

    let data: Vec<String> = program.data().map(|(_, data)| writer.data(data)).collect();
    let foreigns: Vec<String> = program.foreigns().map(|(_, function)| foreign(function)).collect();

    // Writing a block adds the bodies that it refers to, so no recursion follows the nesting of the program.
    let mut blocks = Vec::new();
    while let Some(&start) = writer.block_starts.get(blocks.len()) {
        blocks.push(writer.block(start));
    }

    let members = [
        format!(r#""version": {}"#, writer.version),
        format!(r#""types": [{}]"#, lines(&writer.types, 1)),
        format!(r#""data": [{}]"#, lines(&data, 1)),
        format!(r#""foreign": [{}]"#, lines(&foreigns, 1)),
        format!(r#""representations": {{{}}}"#, lines(&writer.representations, 1)),
        r#""root": 0"#.into(),
        format!(r#""blocks": [{}]"#, lines(&blocks, 1)),
    ];
    format!("{{{}}}\n", lines(&members, 0))
}

/// What goes between two brackets that are at the level `indent`: each item on a line of its own.
fn lines(items: &[String], indent: usize) -> String {
    if items.is_empty() {
        return String::new();
    }
    let margin = "  ".repeat(indent);
    format!("\n{margin}  {}\n{margin}", items.join(&format!(",\n{margin}  ")))
}

/// An array on one line.
fn array(items: impl IntoIterator<Item = impl Display>) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    format!("[{}]", items.join(", "))
}

fn string(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// An object on one line, whose keys stay in the order in which they are added.
#[derive(Default)]
struct Object {
    members: Vec<String>,
}

impl Object {
    fn of_kind(kind: &str) -> Self {
        Self::default().with("kind", string(kind))
    }

    /// Adds a member, whose value is already JSON.
    fn with(mut self, key: &str, value: impl Display) -> Self {
        self.members.push(format!(r#""{key}": {value}"#));
        self
    }
}

impl Display for Object {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{{{}}}", self.members.join(", "))
    }
}

fn foreign(function: &Foreign) -> String {
    Object::default()
        .with("name", string(&function.name))
        .with("symbol", string(&function.symbol))
        .with("parameters", array(function.parameters.iter().map(|&ty| string(c_type_name(ty)))))
        .with("result", string(c_type_name(function.result)))
        .to_string()
}

struct Writer<'p> {
    program: &'p Program,
    /// The JSON string of each variable that has been met.
    identifiers: HashMap<Var, String>,
    /// How many variables have been met with each name.
    name_counts: HashMap<&'p str, u32>,
    /// The members of `representations`.
    representations: Vec<String>,
    /// The entries of `types`, and the position of each.
    types: Vec<String>,
    type_numbers: HashMap<String, usize>,
    /// The first command of each block that has been given a number.
    block_starts: Vec<CommandId>,
    /// The least version that has all that is written so far.
    version: u64,
}

impl Writer<'_> {
    fn data(&mut self, data: &Data) -> String {
        let program = self.program;
        let constructors: Vec<String> = data.constructors.iter().map(|&id| self.constructor(&program[id])).collect();
        let mut object = Object::default()
            .with("name", string(&data.name))
            .with("parameters", data.parameters)
            .with("newtype", data.is_newtype);
        if data.is_coercion {
            self.version = EXTENDED_VERSION;
            object = object.with("coercion", true);
        }
        object.with("constructors", format!("[{}]", lines(&constructors, 2))).to_string()
    }

    fn constructor(&mut self, constructor: &Constructor) -> String {
        let mut fields = Vec::new();
        for field in &constructor.fields {
            fields.push(Object::default().with("quantified", field.quantified).with("type", self.ty(&field.ty)));
        }
        Object::default()
            .with("name", string(&constructor.name))
            .with("existentials", constructor.existentials)
            .with("fields", array(fields))
            .to_string()
    }

    /// The position of a type in the table. Its parts are entered before it, and equal types only once.
    fn ty(&mut self, ty: &Type) -> usize {
        let entry = ensure_sufficient_stack(|| self.type_entry(ty)).to_string();
        *self.type_numbers.entry(entry).or_insert_with_key(|entry| {
            self.types.push(entry.clone());
            self.types.len() - 1
        })
    }

    fn type_entry(&mut self, ty: &Type) -> Object {
        match ty {
            Type::Var(number) => Object::of_kind("variable").with("number", number),
            Type::Hole(number) => Object::of_kind("hole").with("number", number),
            Type::Data(data) => Object::of_kind("data").with("name", string(&self.program[*data].name)),
            Type::Int => Object::of_kind("int"),
            Type::I64 => Object::of_kind("i64"),
            Type::F64 => Object::of_kind("f64"),
            Type::World => Object::of_kind("world"),
            Type::Bytes => Object::of_kind("bytes"),
            Type::Cell => Object::of_kind("cell"),
            Type::Array => Object::of_kind("array"),
            Type::StrictCell | Type::StrictArray => {
                self.version = EXTENDED_VERSION;
                Object::of_kind(if *ty == Type::StrictCell { "!cell" } else { "!array" })
            }
            Type::Arrow => Object::of_kind("arrow"),
            Type::Not(parameters) => self.compound_type("not", parameters),
            Type::Lazy(value) => self.compound_type("lazy", [&**value]),
            Type::Apply(function, argument) => self.compound_type("apply", [&**function, &**argument]),
            Type::Equal(left, right) => self.compound_type("equal", [&**left, &**right]),
            _ => unknown_variant(ty),
        }
    }

    fn compound_type<'t>(&mut self, kind: &str, parts: impl IntoIterator<Item = &'t Type>) -> Object {
        Object::of_kind(kind).with("parts", array(parts.into_iter().map(|part| self.ty(part))))
    }

    /// The number of the block that will be written for a body.
    fn body(&mut self, start: CommandId) -> usize {
        self.block_starts.push(start);
        self.block_starts.len() - 1
    }

    /// A chain of `let`s, and the command that ends it. A `let rec` with no members is left out.
    fn block(&mut self, start: CommandId) -> String {
        let program = self.program;
        let mut bindings = Vec::new();
        let mut last = start;
        for id in program.spine(start) {
            last = id;
            if let Command::Let(binding, _) = &program[id] {
                bindings.push(self.binding(binding).to_string());
            } else if !program[id].bindings().is_empty() {
                bindings.push(self.group(program[id].bindings()).to_string());
            }
        }
        let end = self.end(&program[last]);
        Object::default().with("bindings", format!("[{}]", lines(&bindings, 2))).with("end", end).to_string()
    }

    fn group(&mut self, group: &[Binding]) -> Object {
        let program = self.program;
        let mut members = Vec::new();
        for binding in group {
            let mut member = self.binding(binding);
            if let Some(signature) = program.signature(binding.var) {
                member = member.with("signature", self.ty(signature));
            }
            members.push(member.to_string());
        }
        Object::of_kind("rec").with("members", format!("[{}]", lines(&members, 3)))
    }

    fn binding(&mut self, binding: &Binding) -> Object {
        let object = self.plain_binding(binding);
        if matches!(binding.value, Value::Primitive(primitive, _) if primitive.needs_version_2()) {
            self.version = EXTENDED_VERSION;
        }
        if let Some(hint) = self.program.hint(binding.var)
            && binding.value.code().is_some()
        {
            self.version = EXTENDED_VERSION;
            return object.with("hint", string(hint.name()));
        }
        object
    }

    fn plain_binding(&mut self, binding: &Binding) -> Object {
        let program = self.program;
        let var = self.variable(binding.var);
        match &binding.value {
            Value::Continuation(parameters, body) => Object::of_kind("continuation")
                .with("var", var)
                .with("parameters", self.variables(parameters))
                .with("body", self.body(*body)),
            Value::Thunk(result, body) => Object::of_kind("thunk")
                .with("var", var)
                .with("poly", program.is_poly(binding.var))
                .with("result", self.variable(*result))
                .with("body", self.body(*body)),
            Value::Construct(id, atoms) => self.operation("constructor", &var, &program[*id].name, atoms),
            Value::Primitive(primitive, atoms) => self.operation("primitive", &var, primitive.name(), atoms),
            Value::Foreign(id, atoms) => self.operation("foreign", &var, &program[*id].name, atoms),
            _ => unknown_variant(&binding.value),
        }
    }

    fn operation(&mut self, kind: &str, var: &str, name: &str, arguments: &[Atom]) -> Object {
        Object::of_kind(kind).with("var", var).with("name", string(name)).with("arguments", self.atoms(arguments))
    }

    fn end(&mut self, command: &Command) -> Object {
        match command {
            Command::Jump(target, arguments) => {
                Object::of_kind("jump").with("target", self.variable(*target)).with("arguments", self.atoms(arguments))
            }
            Command::Case(scrutinee, arms) => {
                let scrutinee = self.atom(*scrutinee);
                let arms: Vec<String> = arms.iter().map(|arm| self.arm(arm).to_string()).collect();
                Object::of_kind("case").with("scrutinee", scrutinee).with("arms", format!("[{}]", lines(&arms, 2)))
            }
            Command::Force(thunk, continuation) => Object::of_kind("force")
                .with("thunk", self.atom(*thunk))
                .with("continuation", self.variable(*continuation)),
            Command::Raise(exception) => Object::of_kind("raise").with("exception", self.atom(*exception)),
            Command::Catch(variables) => {
                let catch = Catch::from(*variables);
                Object::of_kind("catch")
                    .with("function", self.variable(catch.body))
                    .with("token", self.variable(catch.token))
                    .with("continuation", self.variable(catch.continuation))
                    .with("handler", self.variable(catch.handler))
            }
            Command::Let(..) | Command::LetRec(..) => unreachable!("a spine ends with a command that is no `let`"),
            _ => unknown_variant(command),
        }
    }

    fn arm(&mut self, arm: &Arm) -> Object {
        let pattern = match arm.pattern {
            Pattern::Constructor(constructor, _) => self.operand(Operand::Constructor(constructor)).to_string(),
            Pattern::Int(value) => self.operand(Operand::Int(value)).to_string(),
            Pattern::I64(value) => self.operand(Operand::I64(value)).to_string(),
            Pattern::Default => "null".into(),
            _ => unknown_variant(&arm.pattern),
        };
        Object::default()
            .with("pattern", pattern)
            .with("fields", self.variables(arm.pattern.fields()))
            .with("body", self.body(arm.body))
    }

    fn atoms(&mut self, atoms: &[Atom]) -> String {
        array(atoms.iter().map(|&atom| self.atom(atom)))
    }

    fn atom(&mut self, atom: Atom) -> Object {
        let operand = self.operand(atom.operand);
        if atom.ready { operand.with("ready", true) } else { operand }
    }

    /// Numbers are strings, because many readers of JSON would round them.
    fn operand(&mut self, operand: Operand) -> Object {
        let program = self.program;
        let object = Object::default();
        match operand {
            Operand::Var(var) => object.with("var", self.variable(var)),
            Operand::Int(value) => object.with("int", string(&value.to_string())),
            Operand::Big(big) => object.with("int", string(&program[big].to_string())),
            Operand::I64(value) => object.with("i64", string(&value.to_string())),
            Operand::F64(bits) => object.with("f64", string(&format!("{bits:016x}"))),
            Operand::Bytes(bytes) => {
                let digits: Vec<String> = program[bytes].iter().map(|byte| format!("{byte:02x}")).collect();
                object.with("bytes", string(&digits.concat()))
            }
            Operand::Constructor(constructor) => object.with("constructor", string(&program[constructor].name)),
            Operand::Refl => object.with("refl", true),
            _ => unknown_variant(operand),
        }
    }

    fn variables(&mut self, vars: &[Var]) -> String {
        array(vars.iter().map(|&var| self.variable(var)))
    }

    fn variable(&mut self, var: Var) -> String {
        if let Some(identifier) = self.identifiers.get(&var) {
            return identifier.clone();
        }

        // A name that has the mark in it always gets a suffix, so that reading strips nothing of its own.
        let name = self.program.name(var);
        let count = self.name_counts.entry(name).or_default();
        *count += 1;
        let is_plain = *count == 1 && !name.contains(SUFFIX_MARK);
        let identifier = if is_plain { string(name) } else { string(&format!("{name}{SUFFIX_MARK}{count}")) };

        let representation = self.program.representation(var);
        if representation != Representation::Word {
            let Some((word, _)) = REPRESENTATIONS.into_iter().find(|(_, known)| *known == representation) else {
                unknown_variant(representation)
            };
            self.representations.push(format!("{identifier}: {}", string(word)));
        }
        self.identifiers.insert(var, identifier.clone());
        identifier
    }
}
