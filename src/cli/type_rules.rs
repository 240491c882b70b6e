//! `--translate`: the translation of types for a pass that is a shell command, as rules.

use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Program, Type, TypeRule, parse_type_rule};
use kontra_opt::Translation;

/// Checks the text of a rule. It is read again for each program, whose types it names.
pub(super) fn parse_rule(text: &str) -> Result<String, String> {
    let rule = parse_type_rule(text, &mut Program::new()).map_err(|error| error.message)?;
    if matches!(rule.pattern, Type::Var(_)) {
        return Err("the left side must be more than a variable".into());
    }
    Ok(text.into())
}

pub(super) fn translation(texts: &[String], output: &mut Program) -> Translation {
    if texts.is_empty() {
        return Translation::identity();
    }
    let read = |text: &String| parse_type_rule(text, output).expect("the rule was checked as an argument");
    let rules: Vec<TypeRule> = texts.iter().map(read).collect();
    Translation::new(move |_, _, ty| match ty {
        // The context still supplies a continuation, and only what that is given changes.
        Type::Not(_) => ty.map_parts(|parameter| translate(&rules, parameter)),
        _ => translate(&rules, ty),
    })
}

/// Applies the first rule that fits, and translates what its variables stand for. If none fits, it translates the parts.
fn translate(rules: &[TypeRule], ty: &Type) -> Type {
    for rule in rules {
        let mut found = vec![None; rule.pattern.variable_count() as usize];
        if matches(&rule.pattern, ty, &mut found) {
            let parts = found.into_iter().flatten();
            let arguments: Vec<Type> = parts.map(|part| ensure_sufficient_stack(|| translate(rules, part))).collect();
            return rule.replacement.substitute(&arguments);
        }
    }
    ty.map_parts(|part| translate(rules, part))
}

fn matches<'t>(pattern: &Type, ty: &'t Type, found: &mut [Option<&'t Type>]) -> bool {
    if let Type::Var(number) = *pattern {
        return *found[number as usize].get_or_insert(ty) == ty;
    }
    let head = |ty: &Type| ty.map_parts(|_| Type::Int);
    head(pattern) == head(ty)
        && pattern.parts().into_iter().zip(ty.parts()).all(|(own, part)| matches(own, part, found))
}
