//! `kontra compare`.

use super::arguments::{Compare, Input};
use super::failure::Failure;
use super::source::Source;
use super::{console, phase};
use kontra_workbench::{CompareOptions, Verdict};

pub(super) fn compare(arguments: &Compare) -> Result<(), Failure> {
    let before_input = &arguments.before;
    let after_input = &Input { file: arguments.after.clone(), ..before_input.clone() };
    if before_input.file.as_os_str() == "-" && after_input.file.as_os_str() == "-" {
        return Err(Failure::Usage("only one of the two terms can come from standard input".into()));
    }
    let before = Source::read(before_input)?.convert_and_check()?;
    let after = Source::read(after_input)?.convert_and_check()?;

    let mut options = CompareOptions::new();
    if arguments.no_solver {
        options = options.without_solver();
    }
    if let Some(limit) = arguments.time_limit {
        options = options.time_limit(limit);
    }
    let comparison = phase::during("compare", || kontra_workbench::compare(&before, &after, options));
    let comparison = comparison.map_err(Failure::other)?;

    console::write_lines([comparison.to_string()])?;
    if comparison.verdict() == Verdict::Different {
        return Err(Failure::Other(format!(
            "{} cannot stand for {}",
            after_input.file.display(),
            before_input.file.display()
        )));
    }
    Ok(())
}
