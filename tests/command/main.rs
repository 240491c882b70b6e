//! The command, from outside.

mod compare;
mod excerpts;
mod explain;
mod files;
mod float;
mod json;
mod lambda;
mod limits;
mod linking;
mod manual;
mod mutation;
mod native;
mod output;
mod packages;
mod report;
mod steps;
mod system;
mod tester;
mod workbench;

use std::path::Path;
use std::process::{Command, Stdio};

/// A temporary folder in which to run shell scripts that call `kontra`.
struct Folder(tempfile::TempDir);

#[derive(Debug)]
struct Outcome {
    status: Option<i32>,
    output: String,
    errors: String,
}

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A folder with one file.
    fn with(name: &str, contents: impl AsRef<[u8]>) -> Self {
        let folder = Self::new();
        folder.write(name, contents);
        folder
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.0.path().join(name), contents).unwrap();
    }

    fn run(&self, script: &str) -> Outcome {
        let kontra_folder = Path::new(env!("CARGO_BIN_EXE_kontra")).parent().unwrap();
        let search_path = format!("{}:{}", kontra_folder.display(), std::env::var("PATH").unwrap());
        let mut shell = Command::new("sh");
        shell.args(["-c", script]).env("PATH", search_path).current_dir(&self.0).stdin(Stdio::null());
        let finished = shell.output().unwrap();
        Outcome {
            status: finished.status.code(),
            output: String::from_utf8_lossy(&finished.stdout).into(),
            errors: String::from_utf8_lossy(&finished.stderr).into(),
        }
    }

    /// What a script prints. It must succeed.
    #[track_caller]
    fn prints(&self, script: &str) -> String {
        let outcome = self.run(script);
        assert_eq!(outcome.status, Some(0), "{script}: {outcome:?}");
        outcome.output
    }

    /// Checks that a script ends with this status, and has these words on standard error.
    #[track_caller]
    fn fails(&self, script: &str, status: i32, words: &str) {
        let outcome = self.run(script);
        assert_eq!(outcome.status, Some(status), "{script}: {outcome:?}");
        assert!(outcome.errors.contains(words), "{script}: {outcome:?}");
    }
}

#[test]
fn a_wrong_call_has_status_2() {
    let folder = Folder::with("a.txt", "1");
    folder.fails("kontra run a.txt", 2, "give --lang");
    folder.fails("kontra run -O3 a.lam", 2, "the levels are 0, 1 and 2");
    folder.fails("kontra opt --passes none a.cps", 2, "no such pass");
    folder.fails("kontra run missing.hs", 1, "cannot read missing.hs");
    assert_eq!(folder.prints("kontra run --lang lam - < a.txt"), "1\n");
}

#[test]
fn colour_follows_the_terminal_and_the_environment() {
    let folder = Folder::with("a.lam", "x");
    let in_terminal = |settings| {
        folder.run(&format!("env -u NO_COLOR TERM=xterm {settings} script -qc 'kontra check a.lam' /dev/null")).output
    };
    let is_coloured = |report: String| {
        assert!(report.contains("error"), "{report}");
        report.contains('\x1b')
    };
    assert!(is_coloured(in_terminal("")));
    assert!(!is_coloured(in_terminal("NO_COLOR=1")));
    assert!(!is_coloured(folder.run("kontra check a.lam").errors));
}

#[test]
fn a_program_gets_its_arguments_and_ends_quietly_at_a_closed_pipe() {
    let folder = Folder::with("a.hs", "import System.Environment\nmain = getArgs >>= mapM_ putStrLn . cycle");
    let outcome = folder.run("kontra run a.hs -- -x 'é b' | head -3");
    assert_eq!(outcome.output, "-x\né b\n-x\n");
    assert_eq!(outcome.errors, "");
}

#[test]
fn a_program_reports_its_allocation() {
    let folder = Folder::with("a.hs", "main = print (length (show (product [1 .. 3000])))");
    assert!(folder.run("KONTRA_STATS=1 kontra run a.hs").errors.contains("minor collections"));
}
