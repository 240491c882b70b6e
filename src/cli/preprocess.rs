//! Runs the C preprocessor on a Haskell file that turns on `CPP`.

use super::package::Package;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

/// These keep the preprocessor from reading the text as C, and from knowing C's macros and headers.
const FLAGS: [&str; 7] = ["-E", "-undef", "-traditional", "-nostdinc", "-w", "-x", "assembler-with-cpp"];

/// The language and the library are those of GHC 9.0.2 on x86-64 Linux, so its branch of a conditional is right.
const MACROS: [&str; 12] = [
    "__KONTRA__=1",
    "__GLASGOW_HASKELL__=900",
    "__GLASGOW_HASKELL_PATCHLEVEL1__=2",
    "__GLASGOW_HASKELL_FULL_VERSION__=\"9.0.2\"",
    "MIN_VERSION_GLASGOW_HASKELL(a,b,c,d)=((a)<9||(a)==9&&(b)==0&&((c)<2||(c)==2&&(d)==0))",
    "linux_HOST_OS=1",
    "linux_BUILD_OS=1",
    "x86_64_HOST_ARCH=1",
    "x86_64_BUILD_ARCH=1",
    "__SSE__=1",
    "__SSE2__=1",
    "__IO_MANAGER_MIO__=1",
];

/// The packages that the library has modules of, at the versions that come with that GHC.
const BUILT_IN_PACKAGES: [(&str, &[u32]); 10] = [
    ("array", &[0, 5, 4, 0]),
    ("base", &[4, 15, 1, 0]),
    ("bytestring", &[0, 10, 12, 1]),
    ("containers", &[0, 6, 4, 1]),
    ("deepseq", &[1, 4, 5, 0]),
    ("filepath", &[1, 4, 2, 1]),
    ("ghc-prim", &[0, 7, 0]),
    ("mtl", &[2, 2, 2]),
    ("text", &[1, 2, 5, 0]),
    ("transformers", &[0, 5, 6, 2]),
];

#[derive(Clone, Copy)]
pub(super) struct Settings<'s> {
    /// Where `#include` looks, after the file's own folder and before the current one.
    pub(super) folders: &'s [PathBuf],
    /// Flags that start with `-D` or `-U`.
    pub(super) macros: &'s [String],
    /// Each of these has macros for its version.
    pub(super) packages: &'s [Package],
}

/// What the preprocessor calls the file, since it is given only the text.
const INPUT_NAME: &str = "<stdin>";

/// The text of the file at `path` after preprocessing.
pub(super) fn preprocess(path: &str, text: &str, settings: Settings) -> Result<String, String> {
    let mut command = Command::new("cc");
    command.args(FLAGS);
    define_macros(&mut command, settings);

    // For text on its standard input, the preprocessor looks first in the folder where it runs.
    if let Some(folder) = Path::new(path).parent()
        && folder.is_dir()
    {
        command.current_dir(folder);
    }
    command.args(["-I", "."]);
    for folder in settings.folders {
        include_folder(&mut command, folder);
    }
    include_folder(&mut command, Path::new("."));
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

fn define_macros(command: &mut Command, settings: Settings) {
    for definition in MACROS {
        command.arg(format!("-D{definition}"));
    }
    let given = settings.packages.iter().map(|package| (package.name.as_str(), package.version.as_slice()));
    for (name, version) in BUILT_IN_PACKAGES.into_iter().chain(given) {
        let name = name.replace('-', "_");
        let parts: Vec<String> = version.iter().map(u32::to_string).collect();
        command.arg(format!("-DVERSION_{name}=\"{}\"", parts.join(".")));

        let part = |position: usize| version.get(position).copied().unwrap_or(0);
        let is_at_least = format!("(a)<{0}||(a)=={0}&&((b)<{1}||(b)=={1}&&(c)<={2})", part(0), part(1), part(2));
        command.arg(format!("-DMIN_VERSION_{name}(a,b,c)=({is_at_least})"));
    }
    command.args(settings.macros);
}

fn include_folder(command: &mut Command, folder: &Path) {
    // The preprocessor runs in another folder. If this one has no absolute path, it has been removed and holds nothing.
    if let Ok(absolute) = std::path::absolute(Path::new(".").join(folder)) {
        command.arg("-I").arg(absolute);
    }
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
