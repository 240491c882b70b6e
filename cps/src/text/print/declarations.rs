//! Prints the declarations of data types and C functions.

use super::types::{show_quantifier, show_variables};
use crate::text::words::{c_type_name, quoted};
use crate::{Constructor, Data, Foreign, Program};

/// One line for each declaration, and an empty line after them if there are any.
pub(super) fn show_declarations(program: &Program) -> String {
    let mut text = String::new();
    for (_, data) in program.data() {
        text.push_str(&show_data(program, data));
        text.push('\n');
    }
    for (_, function) in program.foreigns() {
        text.push_str(&show_foreign(function));
        text.push('\n');
    }
    if !text.is_empty() {
        text.push('\n');
    }
    text
}

fn show_data(program: &Program, data: &Data) -> String {
    let keyword = match data {
        Data { is_newtype: true, .. } => "newtype",
        Data { is_coercion: true, .. } => "coercion",
        _ => "data",
    };
    let header = format!("{keyword} {}{}", quoted(&data.name), show_variables(program, 0..data.parameters));
    if data.constructors.is_empty() {
        return format!("{header} = |");
    }
    let constructors: Vec<String> =
        data.constructors.iter().map(|&constructor| show_constructor(program, data, &program[constructor])).collect();
    format!("{header} = {}", constructors.join(" | "))
}

fn show_constructor(program: &Program, data: &Data, constructor: &Constructor) -> String {
    // Type variables are numbered in this order: the type's parameters, the existentials, and a field's own.
    let existentials = data.parameters..data.parameters + constructor.existentials;
    let mut fields = Vec::new();
    for field in &constructor.fields {
        let quantified = existentials.end..existentials.end + field.quantified;
        fields.push(show_quantifier(program, "forall", quantified) + &program.show_type(&field.ty));
    }

    let head = show_quantifier(program, "exists", existentials) + &quoted(&constructor.name);
    if fields.is_empty() { head } else { format!("{head}({})", fields.join(", ")) }
}

fn show_foreign(function: &Foreign) -> String {
    let parameters: Vec<&str> = function.parameters.iter().map(|&parameter| c_type_name(parameter)).collect();
    format!("foreign {}({}) -> {}", quoted(&function.name), parameters.join(", "), c_type_name(function.result))
}
