//! The command, from outside.

mod cache;
mod files;
mod limits;
mod manual;
mod mutation;
mod native;
mod output;
mod workbench;

use std::path::Path;
use std::process::{Command, Stdio};

/// An empty folder in which to run shell scripts that call `kontra`.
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

    fn with(name: &str, contents: impl AsRef<[u8]>) -> Self {
        let folder = Self::new();
        folder.write(name, contents);
        folder
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.0.path().join(name), contents).unwrap();
    }

    fn run(&self, script: &str) -> Outcome {
        let tools = Path::new(env!("CARGO_BIN_EXE_kontra")).parent().unwrap();
        let mut shell = Command::new("sh");
        shell.env("PATH", format!("{}:{}", tools.display(), std::env::var("PATH").unwrap()));
        let ran = shell.args(["-c", script]).current_dir(&self.0).stdin(Stdio::null()).output().unwrap();
        let [output, errors] = [ran.stdout, ran.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into());
        Outcome { status: ran.status.code(), output, errors }
    }

    #[track_caller]
    fn prints(&self, script: &str) -> String {
        let outcome = self.run(script);
        assert_eq!(outcome.status, Some(0), "{script}: {outcome:?}");
        outcome.output
    }

    #[track_caller]
    fn fails(&self, script: &str, status: i32, words: &str) {
        let outcome = self.run(script);
        assert!(outcome.status == Some(status) && outcome.errors.contains(words), "{script}: {outcome:?}");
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
    let reports = [in_terminal(""), in_terminal("NO_COLOR=1"), folder.run("kontra check a.lam").errors];
    assert_eq!(
        reports.map(|report| (report.contains("error"), report.contains('\x1b'))),
        [(true, true), (true, false), (true, false)]
    );
}

#[test]
fn a_program_gets_its_arguments_and_ends_quietly_at_a_closed_pipe() {
    let folder = Folder::with("a.hs", "import System.Environment\nmain = getArgs >>= mapM_ putStrLn . cycle");
    let outcome = folder.run("kontra run a.hs -- -x 'é b' | head -3");
    assert_eq!((&*outcome.output, &*outcome.errors), ("-x\né b\n-x\n", ""));
}

#[test]
fn a_program_reports_its_allocation() {
    let folder = Folder::with("a.hs", "main = print (length (show (product [1 .. 3000])))");
    assert!(folder.run("KONTRA_STATS=1 kontra run a.hs").errors.contains("minor collections"));
}
