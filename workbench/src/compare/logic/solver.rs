//! Talks to `z3`, which runs as another process and is trusted to be neither present, prompt nor sane.

use super::smt::{Fact, Question, constant_name};
use super::term::{Model, Terms};
use crate::compare::{CompareOptions, Doubt};
use kontra_cps::{IBig, Primitive};
use rustc_hash::FxHashMap;
use std::io::{BufRead, BufReader, ErrorKind, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel, sync_channel};
use std::time::{Duration, Instant};

/// The solver is asked to print this line after each reply.
const END_OF_REPLY: &str = "end-of-reply";
/// No honest reply is longer than this many bytes.
const MAX_REPLY: usize = 1 << 20;
/// A message quotes this many characters of a reply that makes no sense.
const MAX_QUOTED: usize = 80;
const MEMORY_MEGABYTES: u32 = 2048;
/// With less time than this left, no question is worth asking.
const LEAST_TIME: Duration = Duration::from_millis(100);

#[derive(Clone)]
pub(super) enum Answer {
    /// The model is empty unless one was wanted.
    Satisfiable(Model),
    Unsatisfiable,
    Unknown(Doubt),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Purpose {
    /// To skip a path that no input takes. Following it anyway is safe, so this gets little time.
    Pruning,
    /// To prove that there is no difference, or to find the inputs for one.
    Deciding,
}

impl Purpose {
    /// A question may take this part of the time that is left, so that a hard one does not starve the rest.
    fn time_limit(self, time_left: Duration) -> Duration {
        match self {
            Purpose::Pruning => time_left / 10,
            Purpose::Deciding => time_left / 2,
        }
    }
}

pub(crate) struct Solver {
    /// It is started when first needed, and again after a question on which it had to be stopped.
    process: Option<Process>,
    /// Why it cannot be used any more.
    fault: Option<Doubt>,
    time_left: Duration,
    /// Each path is played from the start, so many questions come again.
    answers: FxHashMap<(String, Purpose), Answer>,
}

impl Solver {
    pub(crate) fn new(options: CompareOptions) -> Self {
        let fault = if options.uses_solver { None } else { Some(Doubt::NoSolver("the solver is turned off".into())) };
        Self { process: None, fault, time_left: options.time_limit, answers: FxHashMap::default() }
    }

    pub(crate) fn fault(&self) -> Option<&Doubt> {
        self.fault.as_ref()
    }

    /// Starts the process, unless it is running or has failed.
    pub(crate) fn start(&mut self) {
        if self.process.is_some() || self.fault.is_some() {
            return;
        }
        match self.timed(Purpose::Deciding, Process::start) {
            Ok(process) => self.process = Some(process),
            Err(doubt) => self.fault = Some(doubt),
        }
    }

    /// Asks whether some facts can all hold.
    pub(super) fn check(&mut self, terms: &Terms, facts: &[Fact], purpose: Purpose) -> Answer {
        let Some(question) = Question::of(terms, facts) else { return Answer::Unknown(Doubt::Size) };
        let key = (question.text.clone(), purpose);
        if let Some(answer) = self.answers.get(&key) {
            return answer.clone();
        }

        self.start();
        let Some(mut process) = self.process.take() else {
            return Answer::Unknown(self.fault.clone().expect("a solver that did not start has a fault"));
        };
        let answer = match self.timed(purpose, |limit| process.check(&question, purpose, limit)) {
            Ok(answer) => {
                self.process = Some(process);
                answer
            }
            Err(Doubt::TimeLimit) => Answer::Unknown(Doubt::TimeLimit),
            Err(doubt) => {
                self.fault = Some(doubt.clone());
                Answer::Unknown(doubt)
            }
        };
        self.answers.insert(key, answer.clone());
        answer
    }

    fn timed<T>(&mut self, purpose: Purpose, work: impl FnOnce(Limit) -> Result<T, Doubt>) -> Result<T, Doubt> {
        if self.time_left < LEAST_TIME {
            return Err(Doubt::TimeLimit);
        }
        let limit = Limit { start: Instant::now(), duration: purpose.time_limit(self.time_left) };
        let result = work(limit);
        self.time_left = self.time_left.saturating_sub(limit.start.elapsed());
        result
    }
}

#[derive(Clone, Copy)]
struct Limit {
    start: Instant,
    duration: Duration,
}

/// A running solver. Threads do the writing and the reading, since either could block for ever.
struct Process {
    child: Child,
    requests: Sender<String>,
    lines: Receiver<String>,
}

impl Process {
    fn start(limit: Limit) -> Result<Self, Doubt> {
        let mut command = Command::new("z3");
        command.args(["-in", "-smt2", &format!("-memory:{MEMORY_MEGABYTES}")]);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut child = command.spawn().map_err(|error| {
            let is_missing = error.kind() == ErrorKind::NotFound;
            Doubt::NoSolver(if is_missing { "z3 is not on the PATH".into() } else { format!("z3 cannot run: {error}") })
        })?;

        let mut stdin = child.stdin.take().expect("it was piped");
        let (requests, pending) = channel::<String>();
        std::thread::spawn(move || {
            for request in pending {
                if stdin.write_all(request.as_bytes()).is_err() {
                    return;
                }
            }
        });

        let mut stdout = BufReader::new(child.stdout.take().expect("it was piped"));
        let (sender, lines) = sync_channel(1);
        std::thread::spawn(move || {
            loop {
                let mut line = Vec::new();
                let read = stdout.by_ref().take(MAX_REPLY as u64).read_until(b'\n', &mut line);
                if !matches!(read, Ok(1..)) || sender.send(String::from_utf8_lossy(&line).into_owned()).is_err() {
                    return;
                }
            }
        });

        let mut process = Self { child, requests, lines };
        process.check_sanity(limit)?;
        Ok(process)
    }

    /// Asks two questions whose answers are known. A program that always said `unsat` would otherwise prove anything.
    fn check_sanity(&mut self, limit: Limit) -> Result<(), Doubt> {
        let mut terms = Terms::default();
        let input = terms.input(0, super::Sort::I64);
        let is_seven = Fact { condition: terms.apply_to_i64(Primitive::I64Eq, input, 7), holds: true };
        let is_negative = Fact { condition: terms.apply_to_i64(Primitive::I64Lt, input, 0), holds: true };
        let mut ask = |facts: &[Fact]| {
            let question = Question::of(&terms, facts).expect("it is small");
            self.check(&question, Purpose::Deciding, limit)
        };
        let finds_seven = matches!(ask(&[is_seven])?, Answer::Satisfiable(model) if model[&input] == IBig::from(7));
        if !finds_seven || !matches!(ask(&[is_seven, is_negative])?, Answer::Unsatisfiable) {
            return Err(Doubt::NoSolver("z3 gives a wrong answer to a simple question".into()));
        }
        Ok(())
    }

    fn check(&mut self, question: &Question, purpose: Purpose, limit: Limit) -> Result<Answer, Doubt> {
        // The solver is told the limit too, so that it stops even if this process is killed first.
        let milliseconds = u32::try_from(limit.duration.as_millis()).unwrap_or(u32::MAX).max(1);
        let reply = self.ask(&format!("(set-option :timeout {milliseconds})\n(push)\n{}", question.text), limit)?;
        let answer = match reply.trim() {
            "sat" if purpose == Purpose::Deciding => Answer::Satisfiable(self.model(question, limit)?),
            "sat" => Answer::Satisfiable(Model::default()),
            "unsat" => Answer::Unsatisfiable,
            "unknown" => Answer::Unknown(Doubt::Undecided),
            _ => return Err(nonsense(&reply)),
        };
        self.send("(pop)\n".into());
        Ok(answer)
    }

    fn model(&mut self, question: &Question, limit: Limit) -> Result<Model, Doubt> {
        let mut model = Model::default();
        for &input in &question.inputs {
            let name = constant_name(input);
            let reply = self.ask(&format!("(get-value ({name}))"), limit)?;
            model.insert(input, parse_value(&reply, &name).ok_or_else(|| nonsense(&reply))?);
        }
        Ok(model)
    }

    fn send(&self, request: String) {
        // If the solver has gone, the next read says so.
        _ = self.requests.send(request);
    }

    fn ask(&mut self, request: &str, limit: Limit) -> Result<String, Doubt> {
        self.send(format!("{request}\n(echo \"{END_OF_REPLY}\")\n"));
        let mut reply = String::new();
        while reply.len() <= MAX_REPLY {
            let time_left = limit.duration.checked_sub(limit.start.elapsed()).ok_or(Doubt::TimeLimit)?;
            match self.lines.recv_timeout(time_left) {
                Ok(line) if line.trim().trim_matches('"') == END_OF_REPLY => return Ok(reply),
                Ok(line) => reply += &line,
                Err(RecvTimeoutError::Timeout) => return Err(Doubt::TimeLimit),
                Err(RecvTimeoutError::Disconnected) if reply.is_empty() => {
                    return Err(Doubt::NoSolver("z3 ended without an answer".into()));
                }
                Err(RecvTimeoutError::Disconnected) => break,
            }
        }
        Err(nonsense(&reply))
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // Either fails only if the process has already gone.
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

fn nonsense(reply: &str) -> Doubt {
    let start: String = reply.trim().chars().take(MAX_QUOTED).collect();
    Doubt::NoSolver(format!("z3 gives an answer that makes no sense: {start:?}"))
}

/// Reads `((name 5))`, `((name (- 5)))` or `((name #x05))`.
fn parse_value(reply: &str, name: &str) -> Option<IBig> {
    let reply = reply.replace(['(', ')'], " ");
    let words: Vec<&str> = reply.split_whitespace().collect();
    match words[..] {
        [own, "-", digits] if own == name => Some(-digits.parse::<IBig>().ok()?),
        [own, digits] if own == name => match digits.strip_prefix("#x") {
            Some(digits) => IBig::from_str_radix(digits, 16).ok(),
            None => digits.parse().ok(),
        },
        _ => None,
    }
}
