//! Runs each source file under this folder and under examples/, and checks what its comments and neighbours expect.
//! docs/architecture.md lists the expectations.

use kontra::ir::{Notation, parse, print};
use libtest_mimic::{Arguments, Trial};
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

/// Divides a file into cases that are tried one by one.
const DIVIDER: &str = "\n-- ----\n";

struct Case {
    /// The file that it comes from.
    origin: PathBuf,
    text: String,
    /// Whether it is only a part of that file.
    is_part: bool,
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into()
}

impl Case {
    fn directives<'c>(&'c self, name: &'c str) -> impl Iterator<Item = &'c str> {
        self.text.lines().filter_map(move |line| line.strip_prefix("-- ")?.strip_prefix(name)?.strip_prefix(": "))
    }

    /// The number of each line with a mark, and the words after the mark.
    fn marked(&self, mark: &str) -> Vec<(usize, &str)> {
        (1..)
            .zip(self.text.lines())
            .filter_map(|(number, line)| Some((number, line.split_once(mark)?.1.trim())))
            .collect()
    }

    fn beside(&self, extension: &str) -> Option<String> {
        std::fs::read_to_string(self.origin.with_extension(extension)).ok()
    }

    fn kontra(&self, arguments: &[&str], is_stressed: bool) -> Output {
        let folder = tempfile::tempdir().unwrap();
        let part = folder.path().join(self.origin.file_name().unwrap());
        std::fs::write(&part, &self.text).unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_kontra"));
        command.current_dir(&folder).args(arguments).arg(if self.is_part { &part } else { &self.origin });
        command.args(self.directives("flags").flat_map(str::split_whitespace));
        command.env("KONTRA_GC_STRESS", if is_stressed { "1" } else { "0" });
        command.envs(self.directives("heap").map(|size| ("KONTRA_MAX_HEAP", size)));
        let input = std::fs::File::open(self.origin.with_extension("stdin"));
        command.stdin(input.map_or(Stdio::null(), Stdio::from)).output().unwrap()
    }

    fn succeeds(&self, arguments: &[&str]) -> Output {
        let output = self.kontra(arguments, false);
        assert!(output.status.success(), "{}", text(&output.stderr));
        output
    }

    /// Each check tells whether the case asked for it.
    fn check(&self) {
        let asked = [self.check_diagnostics(), self.check_types(), self.check_passes(), self.check_run()];
        assert!(asked.contains(&true), "the case expects nothing");
    }

    /// The first error is on a marked line. Each marked warning is given.
    fn check_diagnostics(&self) -> bool {
        let (errors, warnings) = (self.marked("-- ERROR"), self.marked("-- WARNING"));
        if errors.is_empty() && warnings.is_empty() {
            return false;
        }
        let output = self.kontra(&["check"], false);
        let report = text(&output.stderr);
        let says = |message: &str, &(line, words): &(usize, &str)| {
            message.contains(&format!("{}:{line}:", self.origin.file_name().unwrap().display()))
                && message.contains(words)
        };
        assert_eq!(output.status.code(), Some((!errors.is_empty()).into()), "{report}");
        assert!(
            errors.is_empty() || errors.iter().any(|mark| says(report.split("\n\n").next().unwrap(), mark)),
            "{report}"
        );
        assert!(warnings.iter().all(|mark| report.split("\n\n").any(|message| says(message, mark))), "{report}");
        true
    }

    fn check_types(&self) -> bool {
        let wanted: Vec<_> = self.directives("expect").collect();
        if !wanted.is_empty() {
            let found = text(&self.succeeds(&["check"]).stdout);
            wanted.iter().for_each(|line| assert!(found.lines().any(|own| own == *line), "{line} is not in\n{found}"));
            self.succeeds(&["verify", "-O0"]);
        }
        !wanted.is_empty()
    }

    fn check_passes(&self) -> bool {
        let Some(passes) = self.directives("passes").next() else { return false };
        let normal = |text: &str| print(&parse(text).unwrap(), Notation::Let);
        let wanted = match self.text.split_once("\n-- becomes:\n") {
            Some((_, commented)) => commented.replace("\n--", "\n").replacen("--", "", 1),
            None => self.text.contains("\n-- stays as it is").then(|| self.text.clone()).expect("nothing is expected"),
        };
        assert_eq!(text(&self.succeeds(&["opt", "--passes", passes]).stdout), normal(&wanted));
        self.succeeds(&["verify", "--run", "--passes", passes]);
        true
    }

    /// A program that is not marked slow is also interpreted, and run with a collection at every allocation.
    fn check_run(&self) -> bool {
        let lines = String::from_iter(self.directives("prints").flat_map(|line| [line, "\n"]));
        let failure = self.directives("fails").next();
        let Some(wanted) = self.beside("stdout").or((failure.is_some() || !lines.is_empty()).then_some(lines)) else {
            return false;
        };
        let status = self.directives("exits").next().map_or(failure.is_some().into(), |code| code.parse().unwrap());
        let is_quick = self.directives("slow").next().is_none();
        let modes: [&[_]; 3] = [&["run", "-O0"], &["run", "-O2", "--verify-each"], &["run", "-O1", "--interpret"]];
        for (mode, is_stressed) in modes.into_iter().zip([false, is_quick, false]).take(2 + usize::from(is_quick)) {
            let output = self.kontra(mode, is_stressed);
            let report = text(&output.stderr);
            assert_eq!(
                (text(&output.stdout), output.status.code()),
                (wanted.clone(), Some(status)),
                "{mode:?} {report}"
            );
            assert!(report.contains(failure.unwrap_or("")), "{mode:?} {report}");
        }
        true
    }
}

/// A Haskell file whose name starts with a capital is a module of another case.
fn collect(path: &Path, trials: &mut Vec<Trial>) {
    if path.is_dir() {
        return path.read_dir().unwrap().for_each(|entry| collect(&entry.unwrap().path(), trials));
    }
    let is_source =
        path.extension().is_some_and(|extension| ["hs", "lhs", "lam", "cps"].iter().any(|own| extension == *own));
    if is_source && !path.file_name().unwrap().to_str().unwrap().starts_with(char::is_uppercase) {
        let whole = std::fs::read_to_string(path).unwrap();
        for (number, part) in (1..).zip(whole.split(DIVIDER)) {
            let case =
                Case { origin: path.canonicalize().unwrap(), text: part.into(), is_part: part.len() < whole.len() };
            let name = path.display().to_string() + &if case.is_part { format!(" {number}") } else { String::new() };
            trials.push(Trial::test(name, move || Ok(()).inspect(|()| case.check())));
        }
    }
}

fn main() {
    let mut trials = Vec::new();
    ["tests/cases", "examples"].into_iter().for_each(|folder| collect(Path::new(folder), &mut trials));
    trials.sort_by(|a, b| a.name().cmp(b.name()));
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}
