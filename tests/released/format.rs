//! The files that the releases printed still open, and mean what they meant.

use crate::{additions, interface};
use kontra::ir::{Notation, Program, Type, Value, parse, print};
use kontra::opt::{Behaviour, Level};
use std::path::Path;
use std::process::Command;

const RUNNABLE: [&str; 9] =
    ["arithmetic", "calculus", "coercions", "control", "declarations", "effects", "hints", "literals", "strict"];
/// This one has free variables other than `k`.
const OPEN: &str = "open";

/// Each program ends within some hundreds of steps.
const STEPS: u64 = 10_000;

fn all_names() -> impl Iterator<Item = &'static str> {
    RUNNABLE.into_iter().chain([OPEN])
}

fn read(name: &str, extension: &str) -> String {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/released/files/{name}.{extension}"));
    std::fs::read_to_string(path).unwrap()
}

fn open(name: &str, extension: &str) -> Program {
    parse(&read(name, extension)).unwrap_or_else(|error| panic!("{name}.{extension}: {error}"))
}

/// A program's declarations, its size, and the types of its variables. It does not use the layout of the printer, which
/// may change.
fn summary(program: &Program) -> String {
    let mut lines = declaration_lines(program);
    lines.push(format!("{} commands", program.size()));

    let typing = kontra::infer(program).unwrap();
    for (var, ty) in typing.free_variables() {
        lines.push(format!("free {} : {ty}", program.name(var)));
    }
    for id in program.commands() {
        for binding in program[id].bindings() {
            let is_arithmetic = matches!(&binding.value, Value::Primitive(primitive, _)
                if matches!(primitive.result(), Type::Int | Type::I64 | Type::F64));
            if let Some(hint) = program.hint(binding.var) {
                lines.push(format!("{} {}", hint.name(), program.name(binding.var)));
            }
            if !is_arithmetic {
                lines.push(format!("{} : {}", program.name(binding.var), typing.show(binding.var)));
            }
        }
    }
    lines.join("\n") + "\n"
}

fn declaration_lines(program: &Program) -> Vec<String> {
    let mut lines = Vec::new();
    for (_, data) in program.data() {
        let keyword = if data.is_newtype {
            "newtype"
        } else if data.is_coercion {
            "coercion"
        } else {
            "data"
        };
        lines.push(format!("{keyword} {}, parameters: {}", data.name, data.parameters));
        for &id in &data.constructors {
            let constructor = &program[id];
            lines.push(format!("  {}, existentials: {}", constructor.name, constructor.existentials));
            for field in &constructor.fields {
                lines.push(format!("    {}, quantified: {}", program.show_type(&field.ty), field.quantified));
            }
        }
    }
    for (_, function) in program.foreigns() {
        let c_type = format!("{:?} -> {:?}", function.parameters, function.result);
        lines.push(format!("foreign {}, symbol: {}, {c_type}", function.name, function.symbol));
    }
    lines
}

#[test]
fn each_file_opens_whole_and_has_the_same_types() {
    for name in all_names() {
        assert_eq!(summary(&open(name, "cps")), read(name, "summary"), "{name}");
    }
}

#[test]
fn both_notations_give_the_same_program() {
    for name in all_names() {
        let from_let = print(&open(name, "cps"), Notation::Let);
        let from_thielecke = print(&open(name, "thielecke.cps"), Notation::Let);
        assert_eq!(from_thielecke, from_let, "{name}");
    }
}

#[test]
fn json_gives_the_same_program() {
    for name in all_names() {
        let from_json = kontra::json::from_json(&read(name, "json")).unwrap();
        assert_eq!(print(&from_json, Notation::Let), print(&open(name, "cps"), Notation::Let), "{name}");
    }
}

#[test]
fn the_interpreter_prints_the_same() {
    for name in RUNNABLE {
        let behaviour = Behaviour::of(&open(name, "cps"), STEPS);
        assert_eq!(behaviour.end, Ok(()), "{name}");
        assert_eq!(String::from_utf8_lossy(&behaviour.output), read(name, "stdout"), "{name}");
    }
}

#[test]
fn native_code_prints_the_same() {
    let folder = tempfile::tempdir().unwrap();
    for name in RUNNABLE {
        for level in [Level::O0, Level::O2] {
            let path = folder.path().join(name);
            kontra::executable(&open(name, "cps"), level, &path).unwrap();
            let output = Command::new(&path).output().unwrap();
            assert!(output.status.success(), "{name} at {level:?}: {output:?}");
            assert_eq!(String::from_utf8_lossy(&output.stdout), read(name, "stdout"), "{name} at {level:?}");
        }
    }
}

#[test]
fn the_files_have_every_released_primitive() {
    let text: String = all_names().map(|name| read(name, "cps")).collect();
    for &(_, name) in interface::primitives::PRIMITIVES.iter().chain(additions::types::PRIMITIVES) {
        assert!(text.contains(&format!(" = {name}(")), "no file has `{name}`");
    }
}
