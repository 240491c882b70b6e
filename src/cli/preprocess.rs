//! Runs the C preprocessor on a Haskell file that turns on `CPP`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

/// These keep the preprocessor from reading the text as C, and from knowing C's macros and headers.
const FLAGS: [&str; 7] = ["-E", "-undef", "-traditional", "-nostdinc", "-w", "-x", "assembler-with-cpp"];

/// The language and the library are those of GHC 9.0, so its branch of a conditional is the right one.
const MACROS: [&str; 3] =
    ["-D__KONTRA__=1", "-D__GLASGOW_HASKELL__=900", "-DMIN_VERSION_base(a,b,c)=((a)<4||(a)==4&&(b)<=15)"];

/// What the preprocessor calls the file, since it is given only the text.
const INPUT_NAME: &str = "<stdin>";

/// The text of the file at `path` after preprocessing. `#include` looks beside the file, and then in `search_path`.
pub(super) fn preprocess(path: &str, text: &str, search_path: &[PathBuf]) -> Result<String, String> {
    let mut command = Command::new("cc");
    command.args(FLAGS).args(MACROS);
    if let Some(folder) = Path::new(path).parent() {
        include_folder(&mut command, folder);
    }
    for folder in search_path {
        include_folder(&mut command, folder);
    }
    command.arg("-");

    let output = run_with_input(command, text).map_err(|error| {
        format!("cannot run `cc` to preprocess this file: {error}; install a C compiler, such as gcc or clang")
    })?;
    if !output.status.success() {
        let errors = String::from_utf8_lossy(&output.stderr).replace(INPUT_NAME, path);
        return Err(format!("the preprocessor failed:\n{}", errors.trim_end()));
    }
    Ok(follow_line_markers(&String::from_utf8_lossy(&output.stdout)))
}

fn include_folder(command: &mut Command, folder: &Path) {
    // The `./` keeps a relative path from being empty or looking like an option.
    command.arg("-I").arg(Path::new(".").join(folder));
}

fn run_with_input(mut command: Command, input: &str) -> io::Result<Output> {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    let mut stdin = child.stdin.take().expect("standard input is piped");
    // Another thread writes, or both processes could wait on full pipes. If the write fails, the status says why.
    std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input.as_bytes()));
        child.wait_with_output()
    })
}

/// A line `# 12 "file"`, which says where the next line of the output came from.
struct LineMarker {
    line_number: usize,
    is_in_input: bool,
}

impl LineMarker {
    fn parse(line: &str) -> Option<Self> {
        let (number, file) = line.strip_prefix("# ")?.split_once(" \"")?;
        Some(Self { line_number: number.parse().ok()?, is_in_input: file.starts_with(INPUT_NAME) })
    }
}

/// Drops the preprocessor's markers, and puts each line of the file back at its own line number, unless included text
/// has pushed it further down.
fn follow_line_markers(output: &str) -> String {
    let mut lines: Vec<&str> = Vec::new();
    for line in output.lines() {
        let Some(marker) = LineMarker::parse(line) else {
            lines.push(line);
            continue;
        };
        if !marker.is_in_input {
            continue;
        }

        // Blank lines are taken away or added until the next line has its number.
        let lines_before = marker.line_number.saturating_sub(1);
        while lines.len() > lines_before && lines.last().is_some_and(|last| last.trim().is_empty()) {
            lines.pop();
        }
        if lines.len() < lines_before {
            lines.resize(lines_before, "");
        }
    }
    lines.join("\n")
}

#[cfg(test)]
mod tests {
    use super::follow_line_markers;

    #[test]
    fn a_line_gets_its_number_back() {
        assert_eq!(follow_line_markers("a\n# 4 \"<stdin>\"\nb\n"), "a\n\n\nb");
        assert_eq!(follow_line_markers("a\n\n\n\n# 3 \"<stdin>\" 2\nb\n"), "a\n\nb");
    }

    #[test]
    fn included_text_is_kept_even_if_it_pushes_lines_down() {
        assert_eq!(follow_line_markers("# 1 \"x.h\" 1\nx\ny\n# 2 \"<stdin>\" 2\nb\n"), "x\ny\nb");
    }
}
