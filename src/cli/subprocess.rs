//! Runs a program that may hang or print without end: a user's pass, or code that a faulty pass has compiled.
//!
//! It gets a process group of its own, which is killed at the end, so nothing that it started is left behind.

use super::files::MAX_FILE_BYTES;
use std::io::{self, Read, Seek, Write};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::Once;
use std::sync::atomic::{AtomicI32, Ordering};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};
use std::{mem, ptr, thread};

/// Only this much of standard error is kept. It is the end, where a script's exception is.
const MAX_ERROR_BYTES: usize = 2000;
/// How long to wait for the rest of standard error. A process that has left the group may hold it open for ever.
const ERROR_GRACE: Duration = Duration::from_millis(500);

/// What becomes of a subprocess's standard error.
#[derive(Clone, Copy)]
pub(super) enum Errors {
    /// It goes to ours.
    Shown,
    /// Its end is kept, for a message.
    Kept,
}

/// How a subprocess ended.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum End {
    Exited(ExitStatus),
    OutOfTime,
    /// It printed more than a source file may hold.
    TooMuchOutput,
}

impl End {
    /// A clause whose subject is the subprocess.
    pub(super) fn text(self) -> String {
        match self {
            End::Exited(status) => match status.code() {
                Some(code) => format!("exits with status {code}"),
                None => format!("is ended by {status}"),
            },
            End::OutOfTime => "does not end within the time limit".into(),
            End::TooMuchOutput => "prints without end".into(),
        }
    }
}

pub(super) struct Finished {
    pub(super) end: End,
    /// Its standard output, if it exited.
    pub(super) output: Vec<u8>,
    /// What was kept of its standard error.
    pub(super) errors: String,
}

/// Runs a command on some standard input, until it has exited and closed its output, or has passed a limit.
pub(super) fn run(mut command: Command, stdin: &[u8], errors: Errors, time_limit: Duration) -> io::Result<Finished> {
    // Unlike a pipe, a file does not block us when the command leaves it unread.
    let mut input = tempfile::tempfile()?;
    input.write_all(stdin)?;
    input.rewind()?;
    let stderr = match errors {
        Errors::Shown => Stdio::inherit(),
        Errors::Kept => Stdio::piped(),
    };
    command.stdin(input).stdout(Stdio::piped()).stderr(stderr);
    let mut group = Group::start(command)?;

    // Each thing that could block is waited for on a thread of its own.
    let start = Instant::now();
    let time_left = || time_limit.saturating_sub(start.elapsed());
    let stdout = group.leader.stdout.take().expect("standard output is piped");
    let output = in_background(move || read_head(stdout));
    let errors = group.leader.stderr.take().map(|stderr| in_background(move || read_tail(stderr)));
    let id = group.leader.id();
    let exit = in_background(move || wait_without_reaping(id));

    let mut finished = Finished { end: End::OutOfTime, output: Vec::new(), errors: String::new() };
    if let Ok(output) = output.recv_timeout(time_left()) {
        if output.len() as u64 > MAX_FILE_BYTES {
            finished.end = End::TooMuchOutput;
        } else if exit.recv_timeout(time_left()).is_ok() {
            finished.end = End::Exited(group.finish()?);
            finished.output = output;
        }
    }
    drop(group);

    if let Some(errors) = errors {
        finished.errors = String::from_utf8_lossy(&errors.recv_timeout(ERROR_GRACE).unwrap_or_default()).into();
    }
    Ok(finished)
}

fn in_background<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Receiver<T> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || _ = sender.send(work()));
    receiver
}

/// Reads up to one byte more than the limit. An error ends the stream.
fn read_head(stream: impl Read) -> Vec<u8> {
    let mut bytes = Vec::new();
    _ = stream.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes);
    bytes
}

fn read_tail(mut stream: impl Read) -> Vec<u8> {
    let mut tail = Vec::new();
    let mut chunk = [0; MAX_ERROR_BYTES];
    while let Ok(length @ 1..) = stream.read(&mut chunk) {
        tail.extend_from_slice(&chunk[..length]);
        tail.drain(..tail.len().saturating_sub(MAX_ERROR_BYTES));
    }
    tail
}

/// Until a process is reaped, no other can take its number, so its group can still be killed safely.
fn wait_without_reaping(id: u32) {
    // SAFETY: zeroes are a valid `siginfo_t`, and it lives until the call returns.
    unsafe { libc::waitid(libc::P_PID, id, &mut mem::zeroed(), libc::WEXITED | libc::WNOWAIT) };
}

/// A process group, which is killed when this is dropped or when Kontra is interrupted.
struct Group {
    leader: Child,
    /// Its place in [`RUNNING_GROUPS`].
    slot: Option<&'static AtomicI32>,
    has_finished: bool,
}

/// The signals that end Kontra. A terminal sends them only to Kontra's own group.
const ENDING_SIGNALS: [i32; 3] = [libc::SIGINT, libc::SIGTERM, libc::SIGHUP];

/// Each thread runs one group at a time, so this is enough for any usual machine.
const MAX_RUNNING_GROUPS: usize = 1024;

/// The groups that are running, and zero in each free slot. A signal handler reads this, so it cannot have a lock.
static RUNNING_GROUPS: [AtomicI32; MAX_RUNNING_GROUPS] = [const { AtomicI32::new(0) }; MAX_RUNNING_GROUPS];

impl Group {
    fn start(mut command: Command) -> io::Result<Self> {
        static INSTALL_HANDLERS: Once = Once::new();
        INSTALL_HANDLERS.call_once(install_handlers);

        // SAFETY: the function makes only calls that are safe between `fork` and `exec`.
        unsafe { command.pre_exec(release_signals) };
        let leader = command.process_group(0).spawn()?;
        let id = leader.id() as i32;
        let claim = |slot: &&AtomicI32| slot.compare_exchange(0, id, Ordering::SeqCst, Ordering::SeqCst).is_ok();
        Ok(Self { leader, slot: RUNNING_GROUPS.iter().find(claim), has_finished: false })
    }

    /// Kills what is left of the group, and gives the leader's status.
    fn finish(&mut self) -> io::Result<ExitStatus> {
        if !self.has_finished {
            self.has_finished = true;
            // SAFETY: this touches no memory. The leader has not been reaped, so the number is still its group's.
            unsafe { libc::killpg(self.leader.id() as i32, libc::SIGKILL) };
            if let Some(slot) = self.slot {
                slot.store(0, Ordering::SeqCst);
            }
        }
        self.leader.wait()
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        _ = self.finish();
    }
}

/// The worker threads hold the ending signals, and a child would inherit that.
fn release_signals() -> io::Result<()> {
    // SAFETY: zeroes are a valid, empty set, and it lives until the call returns.
    unsafe { libc::sigprocmask(libc::SIG_SETMASK, &mem::zeroed(), ptr::null_mut()) };
    Ok(())
}

fn install_handlers() {
    for signal in ENDING_SIGNALS {
        // SAFETY: the handler makes only calls that are safe in one.
        unsafe {
            // A signal that our caller ignores, as `nohup` does, stays ignored.
            if libc::signal(signal, kill_groups_and_end as *const () as libc::sighandler_t) == libc::SIG_IGN {
                libc::signal(signal, libc::SIG_IGN);
            }
        }
    }
}

extern "C" fn kill_groups_and_end(signal: i32) {
    for slot in &RUNNING_GROUPS {
        let group = slot.load(Ordering::SeqCst);
        if group != 0 {
            // SAFETY: this touches no memory, and a group leaves the table before its leader is reaped.
            unsafe { libc::killpg(group, libc::SIGKILL) };
        }
    }
    // SAFETY: both calls are safe in a handler. The signal is delivered again when this returns.
    unsafe {
        libc::signal(signal, libc::SIG_DFL);
        libc::raise(signal);
    }
}
