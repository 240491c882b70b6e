//! Programs under the conditions that an operating system puts them in.

use crate::Folder;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::os::fd::{AsRawFd, FromRawFd};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};
use std::ptr::{null, null_mut};

const IMPORTS: &str = "import Control.Exception\nimport Control.Monad\nimport System.Environment\nimport System.Exit\n\
    import System.IO\nimport System.IO.Error\n";
const COPY_LINES: &str = "main = isEOF >>= \\end -> unless end (getLine >>= putStrLn >> main)";

/// A folder with the source `a.hs`, and the executable `a`.
fn built(definitions: &str) -> Folder {
    let folder = Folder::with("a.hs", format!("{IMPORTS}{definitions}"));
    folder.prints("kontra build a.hs");
    folder
}

fn program(folder: &Folder) -> Command {
    let mut command = Command::new(folder.0.path().join("a"));
    command.current_dir(&folder.0).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// Waits for the program to write a line on its standard error.
fn await_ready(child: &mut Child) {
    let mut line = String::new();
    BufReader::new(child.stderr.as_mut().unwrap()).read_line(&mut line).unwrap();
    assert_eq!(line, "ready\n");
}

/// Waits until the program is blocked in a call, or has ended.
fn await_blocked(child: &Child) {
    let path = format!("/proc/{}/stat", child.id());
    while !std::fs::read_to_string(&path).is_ok_and(|status| status.contains(") S ") || status.contains(") Z ")) {
        std::thread::yield_now();
    }
}

fn interrupt(child: &Child) {
    // SAFETY: sending a signal touches no memory, and the child has not been waited for.
    assert_eq!(unsafe { libc::kill(child.id() as i32, libc::SIGINT) }, 0);
}

fn output_of(child: Child) -> String {
    String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap()
}

#[test]
fn a_standard_stream_that_cannot_be_used_is_an_error() {
    let folder = built(COPY_LINES);
    folder.fails("./a <&-", 1, "<stdin>: hIsEOF: invalid argument (Bad file descriptor)");
    folder.fails("./a 0> unreadable", 1, "Bad file descriptor");
    folder.fails("./a < .", 1, "Is a directory");
    folder.fails("kontra run --interpret a.hs < .", 1, "Is a directory");
    folder.fails("echo x | ./a >&-", 1, "cannot write the output");
    folder.fails("echo x | kontra run --interpret a.hs 1< a.hs", 1, "cannot write the output");
    folder.fails("./a <&- 2>&-", 1, "");
}

#[test]
fn a_file_does_not_take_the_place_of_a_closed_stream() {
    let folder = built("main = withFile \"f\" WriteMode (\\h -> tryIOError (print 1 >> hFlush stdout) >> hPrint h 2)");
    assert_eq!(folder.prints("./a >&- && cat f"), "2\n");
}

#[test]
fn non_blocking_streams_are_waited_for() {
    let folder = built("main = hPutStrLn stderr \"ready\" >> getLine >>= putStr . concat . replicate 100000");
    let (input, mut to_input) = io::pipe().unwrap();
    let (mut from_output, output) = io::pipe().unwrap();
    for descriptor in [input.as_raw_fd(), output.as_raw_fd()] {
        // SAFETY: the descriptor is open, and this command takes one integer.
        assert_eq!(unsafe { libc::fcntl(descriptor, libc::F_SETFL, libc::O_NONBLOCK) }, 0);
    }
    let mut child = program(&folder).stdin(input).stdout(output).spawn().unwrap();
    await_ready(&mut child);
    await_blocked(&child);
    to_input.write_all(b"late\n").unwrap();

    // The program is left to fill the pipe before the rest is read.
    let mut text = vec![0];
    from_output.read_exact(&mut text).unwrap();
    await_blocked(&child);
    from_output.read_to_end(&mut text).unwrap();
    assert!(child.wait().unwrap().success());
    assert!(text == b"late".repeat(100_000));
}

#[test]
fn programs_and_the_command_run_in_a_small_address_space() {
    let folder = built("main = print (length (show (product [1 .. 3000])))");
    for limit in ["-v 131072", "-v 716800", "-d 1000000"] {
        assert_eq!(folder.prints(&format!("ulimit {limit}; ./a")), "9131\n");
    }
    assert_eq!(folder.prints("ulimit -v 524288; kontra run a.hs"), "9131\n");
}

#[test]
fn the_cap_on_memory_holds() {
    let folder = built(
        "main = do\n  [size] <- map read <$> getArgs\n  forM_ [1 .. 20] $ \\n -> do\n    let xs = [n .. size] :: [Int]\n    \
         evaluate (sum xs) >> evaluate (length xs)\n  readFile \"/proc/self/status\" >>= putStr",
    );
    let status = folder.prints("KONTRA_MAX_HEAP=48M ./a 700000");
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
    let kilobytes: u64 = peak.trim_end_matches("kB").trim().parse().unwrap();
    assert!((24 << 10..=48 << 10).contains(&kilobytes), "{kilobytes}");
    folder.fails("KONTRA_MAX_HEAP=48M ./a 2000000", 1, "out of memory");
}

#[test]
fn a_failure_never_exits_with_0() {
    let folder = built("main = putStr \"out\" >> getArgs >>= exitWith . ExitFailure . read . head");
    for (code, status) in [(3, 3), (255, 255), (256, 255), (1_i64 << 32, 255), (-200, 255)] {
        folder.fails(&format!("./a {code}"), status, "");
    }
    let killed = program(&folder).arg("-15").output().unwrap();
    assert_eq!(killed.status.signal(), Some(libc::SIGTERM));
    assert_eq!(killed.stdout, b"out");
}

#[test]
fn an_interrupt_runs_handlers_and_flushes() {
    let folder = built(
        "main = do\n  [how] <- getArgs\n  let ready = hPutStrLn stderr \"ready\"\n  \
         (`finally` putStrLn \"last\") $ putStrLn \"first\" >> case how of\n    \
         \"compute\" -> ready >> mapM_ (evaluate . length . show) [1 ..]\n    \
         \"read\" -> ready >> void getLine\n    \
         _ -> uninterruptibleMask_ (ready >> getLine >>= putStrLn) >> putStrLn \"unreached\"",
    );
    for (how, wanted) in [("compute", "first\nlast\n"), ("read", "first\nlast\n"), ("mask", "first\nline\nlast\n")] {
        let mut child = program(&folder).arg(how).spawn().unwrap();
        let mut input = child.stdin.take().unwrap();
        await_ready(&mut child);
        if how != "compute" {
            await_blocked(&child);
        }
        interrupt(&child);
        if how == "mask" {
            input.write_all(b"line\n").unwrap();
        }
        assert_eq!(child.wait().unwrap().signal(), Some(libc::SIGINT), "{how}");
        assert_eq!(output_of(child), wanted, "{how}");
    }
}

#[test]
fn another_interrupt_ends_a_loop_that_never_allocates() {
    let folder = built(
        "spin :: Int -> Int\nspin n = if n == 0 then 0 else spin (n + 2)\n\
         main = hPutStrLn stderr \"ready\" >> (print $! spin 1)",
    );
    let mut child = program(&folder).spawn().unwrap();
    await_ready(&mut child);
    while child.try_wait().unwrap().is_none() {
        interrupt(&child);
        std::thread::yield_now();
    }
    assert_eq!(child.wait().unwrap().signal(), Some(libc::SIGINT));
}

#[test]
fn unreachable_files_are_flushed_and_closed() {
    let folder = built(
        "main = do\n  kept <- openFile \"kept\" WriteMode\n  \
         forM_ [1 .. 200] $ \\n -> openFile (show n) WriteMode >>= (`hPrint` n)\n  \
         hPutStrLn kept \"kept\" >> readFile \"1\" >>= putStr",
    );
    assert_eq!(folder.prints("ulimit -n 32; ./a && cat 200 kept"), "1\n200\nkept\n");
    assert_eq!(folder.prints("ulimit -n 32; KONTRA_GC_STRESS=1 ./a && cat 200 kept"), "1\n200\nkept\n");
}

#[test]
fn names_that_are_not_utf8_are_given_back_unchanged() {
    let folder =
        built("main = getArgs >>= \\[name] -> getEnv \"V\" >>= print >> print name >> readFile name >>= putStr");
    let script =
        r"name=$(printf 'caf\351.\303\251'); echo hi > $name; V=$(printf '\300\200\355\240\200\342') ./a $name";
    let wanted = [r#""\56512\56448\56557\56480\56448\56546""#, r#""caf\56553.\233""#, "hi", ""].join("\n");
    assert_eq!(folder.prints(script), wanted);
}

#[test]
fn the_text_before_an_invalid_character_is_kept() {
    let folder = built("main = hSetBuffering stdout NoBuffering >> interact id >> putStr \"ok\\xD800 lost\"");
    for input in [r"ok\377", r"ok\300\200", r"ok\355\240\200", r"ok\364\220\200\200", r"ok\342\202"] {
        let outcome = folder.run(&format!("printf '{input}' | ./a"));
        assert_eq!(outcome.output, "ok");
        assert!(outcome.errors.contains("hGetContents: invalid argument (invalid byte sequence)"), "{outcome:?}");
    }
    let outcome = folder.run("./a");
    assert_eq!(outcome.output, "ok");
    assert!(outcome.errors.contains("invalid argument (invalid character)"), "{outcome:?}");
}

/// A pseudo-terminal.
struct Terminal {
    keyboard: File,
    device: File,
}

impl Terminal {
    fn new() -> Self {
        let mut keyboard = 0;
        let mut device = 0;
        // SAFETY: the call fills in two descriptors, which nothing else owns.
        unsafe {
            assert_eq!(libc::openpty(&mut keyboard, &mut device, null_mut(), null(), null()), 0);
            Self { keyboard: File::from_raw_fd(keyboard), device: File::from_raw_fd(device) }
        }
    }

    fn modes(&self) -> libc::tcflag_t {
        // SAFETY: zeroes are valid settings, and the call only fills them in.
        unsafe {
            let mut settings: libc::termios = std::mem::zeroed();
            assert_eq!(libc::tcgetattr(self.device.as_raw_fd(), &mut settings), 0);
            settings.c_lflag
        }
    }
}

#[test]
fn a_terminal_goes_on_after_its_end_gives_single_keys_and_is_restored() {
    let folder = built(
        "main = do\n  tryIOError getLine >>= print . either isEOFError (const False)\n  getLine >>= putStrLn\n  \
         hSetEcho stdin False >> hSetBuffering stdin NoBuffering\n  hPutStrLn stderr \"ready\"\n  getChar >>= print",
    );
    let mut terminal = Terminal::new();
    let before = terminal.modes();
    let mut child = program(&folder).stdin(terminal.device.try_clone().unwrap()).spawn().unwrap();
    terminal.keyboard.write_all(b"\x04two\n").unwrap();
    await_ready(&mut child);
    assert_eq!(terminal.modes(), before & !(libc::ECHO | libc::ICANON));
    terminal.keyboard.write_all(b"q").unwrap();
    assert_eq!(output_of(child), "True\ntwo\n'q'\n");
    assert_eq!(terminal.modes(), before);
}
