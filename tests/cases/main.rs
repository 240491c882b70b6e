//! Runs each source file under this folder and under examples/, and checks what its comments and neighbours expect.
//! docs/architecture.md lists the expectations.

use kontra::ir::{Notation, parse, print};
use libtest_mimic::{Arguments, Trial};
use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

const FOLDERS: [&str; 2] = ["tests/cases", "examples"];
const EXTENSIONS: [&str; 4] = ["hs", "lhs", "lam", "cps"];

/// Divides a file into cases that are tried one by one.
const DIVIDER: &str = "\n-- ----\n";

fn main() {
    let mut trials = Vec::new();
    for folder in FOLDERS {
        collect_trials(Path::new(folder), &mut trials);
    }
    trials.sort_by(|a, b| a.name().cmp(b.name()));
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

fn collect_trials(path: &Path, trials: &mut Vec<Trial>) {
    if path.is_dir() {
        for entry in path.read_dir().unwrap() {
            collect_trials(&entry.unwrap().path(), trials);
        }
        return;
    }
    if !holds_cases(path) {
        return;
    }

    let whole = std::fs::read_to_string(path).unwrap();
    let is_part = whole.contains(DIVIDER);
    for (index, text) in whole.split(DIVIDER).enumerate() {
        let name = if is_part { format!("{} {}", path.display(), index + 1) } else { path.display().to_string() };
        let case = Case { origin: path.canonicalize().unwrap(), text: text.into(), is_part };
        trials.push(Trial::test(name, move || {
            case.check();
            Ok(())
        }));
    }
}

/// A source file whose name starts with a capital is a Haskell module that another case imports.
fn holds_cases(path: &Path) -> bool {
    let is_source = path.extension().is_some_and(|extension| EXTENSIONS.iter().any(|known| extension == *known));
    is_source && !path.file_name().unwrap().to_str().unwrap().starts_with(char::is_uppercase)
}

struct Case {
    /// The file that it comes from.
    origin: PathBuf,
    text: String,
    /// Whether it is only a part of that file.
    is_part: bool,
}

/// A diagnostic that a comment at the end of a line expects.
struct Mark {
    /// `file:line:`, as the diagnostic gives it.
    place: String,
    words: String,
}

impl Mark {
    fn is_met_by(&self, diagnostic: &str) -> bool {
        // A diagnostic quotes its source line, where the mark itself would supply the words.
        let is_quoted_mark = |line: &str| line.contains("-- ERROR") || line.contains("-- WARNING");
        diagnostic.contains(&self.place)
            && diagnostic.lines().any(|line| !is_quoted_mark(line) && line.contains(&self.words))
    }
}

/// What running a program is expected to give.
struct ExpectedRun<'a> {
    output: String,
    status: i32,
    /// Words on standard error.
    failure: Option<&'a str>,
}

#[derive(Clone, Copy, PartialEq)]
enum Collector {
    Normal,
    /// It collects at every allocation.
    Stressed,
}

impl Case {
    fn check(&self) {
        let mut expects_something = false;

        let errors = self.marks("-- ERROR");
        let warnings = self.marks("-- WARNING");
        if !errors.is_empty() || !warnings.is_empty() {
            self.check_diagnostics(&errors, &warnings);
            expects_something = true;
        }
        let types = self.directives("expect");
        if !types.is_empty() {
            self.check_types(&types);
            expects_something = true;
        }
        if let Some(passes) = self.directive("passes") {
            self.check_passes(passes);
            expects_something = true;
        }
        if let Some(expected) = self.expected_run() {
            self.check_runs(&expected);
            expects_something = true;
        }

        assert!(expects_something, "the case expects nothing");
    }

    /// The first error must be one of those marked, and each marked warning must be given.
    fn check_diagnostics(&self, errors: &[Mark], warnings: &[Mark]) {
        let output = self.kontra(&["check"], Collector::Normal);
        let report = text(&output.stderr);
        let diagnostics: Vec<&str> = report.split("\n\n").collect();

        if errors.is_empty() {
            assert_eq!(output.status.code(), Some(0), "{report}");
        } else {
            assert_eq!(output.status.code(), Some(1), "{report}");
            assert!(errors.iter().any(|error| error.is_met_by(diagnostics[0])), "{report}");
        }
        if let Some(count) = self.directive("errors") {
            let reported = diagnostics.iter().filter(|diagnostic| diagnostic.starts_with("error")).count();
            assert_eq!(reported.to_string(), count, "{report}");
            for error in errors {
                assert!(diagnostics.iter().any(|diagnostic| error.is_met_by(diagnostic)), "{report}");
            }
        }
        for warning in warnings {
            assert!(diagnostics.iter().any(|diagnostic| warning.is_met_by(diagnostic)), "{report}");
        }
    }

    /// `check` must print these lines, and conversion must preserve the types.
    fn check_types(&self, expected_lines: &[&str]) {
        let printed = self.output_of(&["check"]);
        for expected in expected_lines {
            assert!(printed.lines().any(|line| line == *expected), "{expected} is not in\n{printed}");
        }
        self.output_of(&["verify", "-O0"]);
    }

    /// The passes must give the IR in the comment, and preserve typing and behaviour.
    fn check_passes(&self, passes: &str) {
        let expected = match self.text.split_once("\n-- becomes:\n") {
            Some((_, comment)) => uncomment(comment),
            None if self.text.contains("\n-- stays as it is") => self.text.clone(),
            None => panic!("the case does not say what the passes should give"),
        };
        let expected = print(&parse(&expected).unwrap(), Notation::Let);
        assert_eq!(self.output_of(&["opt", "--passes", passes]), expected);
        self.output_of(&["verify", "--run", "--passes", passes]);
    }

    fn expected_run(&self) -> Option<ExpectedRun<'_>> {
        let failure = self.directive("fails");
        let lines = self.directives("prints");
        let output = match std::fs::read_to_string(self.origin.with_extension("stdout")) {
            Ok(output) => output,
            Err(_) if lines.is_empty() && failure.is_none() => return None,
            Err(_) => lines.iter().flat_map(|line| [line, "\n"]).collect(),
        };
        let status = match self.directive("exits") {
            Some(status) => status.parse().unwrap(),
            None if failure.is_some() => 1,
            None => 0,
        };
        Some(ExpectedRun { output, status, failure })
    }

    fn check_runs(&self, expected: &ExpectedRun) {
        self.check_run(&["run", "-O0"], Collector::Normal, expected);
        if self.directive("slow").is_some() {
            self.check_run(&["run", "-O2", "--verify-each"], Collector::Normal, expected);
        } else {
            self.check_run(&["run", "-O2", "--verify-each"], Collector::Stressed, expected);
            self.check_run(&["run", "-O1", "--interpret"], Collector::Normal, expected);
        }
    }

    fn check_run(&self, arguments: &[&str], collector: Collector, expected: &ExpectedRun) {
        let output = self.kontra(arguments, collector);
        let report = text(&output.stderr);
        assert_eq!(text(&output.stdout), expected.output, "{arguments:?} {report}");
        assert_eq!(output.status.code(), Some(expected.status), "{arguments:?} {report}");
        if let Some(words) = expected.failure {
            assert!(report.contains(words), "{arguments:?} {report}");
        }
    }

    /// The value of each line `-- name: value`.
    fn directives(&self, name: &str) -> Vec<&str> {
        let prefix = format!("-- {name}: ");
        self.text.lines().filter_map(|line| line.strip_prefix(&prefix)).collect()
    }

    fn directive(&self, name: &str) -> Option<&str> {
        self.directives(name).first().copied()
    }

    /// The marks that start with this text.
    fn marks(&self, start: &str) -> Vec<Mark> {
        let file = self.origin.file_name().unwrap().display();
        let mut marks = Vec::new();
        for (index, line) in self.text.lines().enumerate() {
            if let Some((_, words)) = line.split_once(start) {
                marks.push(Mark { place: format!("{file}:{}:", index + 1), words: words.trim().into() });
            }
        }
        marks
    }

    /// What the command prints. It must succeed.
    fn output_of(&self, arguments: &[&str]) -> String {
        let output = self.kontra(arguments, Collector::Normal);
        assert!(output.status.success(), "{}", text(&output.stderr));
        text(&output.stdout)
    }

    /// Runs the command on this case, in an empty folder.
    fn kontra(&self, arguments: &[&str], collector: Collector) -> Output {
        let folder = tempfile::tempdir().unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_kontra"));
        command.current_dir(&folder).args(arguments);

        // A whole file is read where it is, beside the modules that it imports.
        if self.is_part {
            let path = folder.path().join(self.origin.file_name().unwrap());
            std::fs::write(&path, &self.text).unwrap();
            command.arg(path);
        } else {
            command.arg(&self.origin);
        }

        for flags in self.directives("flags") {
            command.args(flags.split_whitespace());
        }
        if arguments[0] == "run" {
            command.args(self.directives("links").into_iter().map(|file| self.origin.with_file_name(file)));
        }
        if let Some(size) = self.directive("heap") {
            command.env("KONTRA_MAX_HEAP", size);
        }
        command.env("KONTRA_GC_STRESS", if collector == Collector::Stressed { "1" } else { "0" });
        match File::open(self.origin.with_extension("stdin")) {
            Ok(input) => command.stdin(input),
            Err(_) => command.stdin(Stdio::null()),
        };
        command.output().unwrap()
    }
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into()
}

fn uncomment(comment: &str) -> String {
    let lines: Vec<&str> = comment.lines().map(|line| line.strip_prefix("--").unwrap_or(line)).collect();
    lines.join("\n")
}
