//! Checks the types that a pass leaves against those that it was given.

use super::checked::{Checked, Typed};
use super::{Failure, Fault};
use crate::catch_panic;
use crate::excerpt::show_in_listing;
use kontra_cps::Program;
use kontra_opt::Translation;
use kontra_typeck::{Interface, Narrowing, infer};

/// The types of the free variables after a pass that changed them, as text.
#[derive(Clone, Debug)]
pub struct TranslatedTypes {
    /// The translations of their old types.
    pub translated: String,
    /// Their principal types.
    pub inferred: String,
}

/// Checks that a pass's output is well typed, and fits every context that its input did, once that is translated.
pub(super) fn check_typing(
    pass: &str,
    input: &Checked,
    mut output: Program,
    translation: Translation,
) -> Result<(Typed, Option<TranslatedTypes>), Failure> {
    let promised =
        if translation.is_identity() { None } else { Some(translate(pass, input, &mut output, translation)?) };
    let typed = Typed::of(output).map_err(|ill_typed| {
        let detail = format!(": {}", show_in_listing(&ill_typed.program, ill_typed.error));
        Failure::new(pass, Fault::IllTyped, "leaves IR that is ill typed", detail)
    })?;
    let narrowing = typed.interface.narrowing(input.interface());
    let before = || input.interface().show(input.program());
    let after = || typed.interface.show(&typed.program);

    let Some(promised) = promised else {
        if let Some(narrowing) = narrowing {
            let mut detail = format!("\n  before: {}\n  after:  {}", before(), after());
            if let Some(note) = narrowing.note() {
                detail.push_str(&format!("\n  {note}"));
            }
            return Err(Failure::new(pass, Fault::LessGeneral, "narrows the types of the free variables", detail));
        }
        return Ok((typed, None));
    };
    let translated = promised.show(&typed.program);
    // A translation may put a variable under `lazy` or in a data type, so it promises nothing for thunks in its place.
    if typed.interface.narrowing(&promised) == Some(Narrowing::Types) {
        let summary = "gives the free variables types that do not cover their translations";
        let detail = format!("\n  before:     {}\n  translated: {translated}\n  inferred:   {}", before(), after());
        return Err(Failure::new(pass, Fault::LessGeneral, summary, detail));
    }

    // A declared type may keep its name while its fields are translated, and then no context suits both programs.
    let is_unchanged = narrowing.is_none() && !promised.mentions_data();
    let changed = if is_unchanged { None } else { Some(TranslatedTypes { translated, inferred: after() }) };
    Ok((typed, changed))
}

/// The types that a pass promises. Its translation is the user's code, and so may panic as the pass itself may.
fn translate(
    pass: &str,
    input: &Checked,
    output: &mut Program,
    mut translation: Translation,
) -> Result<Interface, Failure> {
    let typing = infer(input.program()).expect("the input has passed inference");
    let translate = |output: &mut Program, var, ty: &_| translation.translate(output, var, ty);
    match catch_panic(|| Interface::translated(&typing, output, translate)) {
        Ok(Ok(interface)) => Ok(interface),
        Ok(Err(too_large)) => Err(Failure::refused(pass, too_large)),
        Err(panic) => Err(Failure::of_panic(pass, &panic)),
    }
}
