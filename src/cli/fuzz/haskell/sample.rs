//! A generated program, in the pieces that reduction can drop or replace.

use std::ops::Range;
use std::time::{Duration, Instant};

/// Every program starts with this. Its class `Value` makes a value of any generated type, and sums one up as an `Int`.
const PRELUDE: &str = include_str!("generate/prelude.hs");

/// These enclose each expression that [`SIMPLEST`] can stand for. They are not part of the program's text.
const OPEN: char = '«';
const CLOSE: char = '»';
const SIMPLEST: &str = "(make 0)";

/// Each candidate is compiled and run, so reduction settles for what it has after this long.
const REDUCTION_TIME: Duration = Duration::from_secs(60);

/// Marks an expression as one that reduction may replace. Its context must determine its type.
pub(super) fn replaceable(expression: &str) -> String {
    format!("{OPEN}{expression}{CLOSE}")
}

#[derive(Clone, Default)]
pub(super) struct Sample {
    /// The top-level declarations, one to a line.
    pub(super) declarations: Vec<String>,
    /// The statements of `main`. None needs another, and each may use `input`.
    pub(super) statements: Vec<String>,
}

impl Sample {
    pub(super) fn text(&self) -> String {
        let mut text = String::from(PRELUDE);
        for declaration in &self.declarations {
            text.push_str(&format!("{declaration}\n"));
        }
        // The number goes through a reference, so that the optimiser cannot compute the whole output.
        text.push_str("main :: IO ()\nmain = do\n  input <- newIORef (3 :: Int) >>= readIORef\n");
        for statement in &self.statements {
            text.push_str(&format!("  {statement}\n"));
        }
        text.push_str("  print input\n");
        text.replace([OPEN, CLOSE], "")
    }

    /// A smaller program that still fails.
    pub(super) fn reduce(mut self, still_fails: impl Fn(&Sample) -> bool) -> Sample {
        let start = Instant::now();
        let is_accepted = |candidate: &Sample| start.elapsed() < REDUCTION_TIME && still_fails(candidate);
        self.drop_lines(&is_accepted);
        self.replace_expressions(&is_accepted);
        self.drop_lines(&is_accepted);
        self
    }

    fn line_count(&self) -> usize {
        self.declarations.len() + self.statements.len()
    }

    /// The lines are numbered through the declarations and then the statements.
    fn line_mut(&mut self, line: usize) -> &mut String {
        match line.checked_sub(self.declarations.len()) {
            Some(statement) => &mut self.statements[statement],
            None => &mut self.declarations[line],
        }
    }

    /// Goes backwards, because a line is mostly needed by later ones.
    fn drop_lines(&mut self, is_accepted: &impl Fn(&Sample) -> bool) {
        for line in (0..self.line_count()).rev() {
            let mut candidate = self.clone();
            candidate.line_mut(line).clear();
            candidate.declarations.retain(|text| !text.is_empty());
            candidate.statements.retain(|text| !text.is_empty());
            if is_accepted(&candidate) {
                *self = candidate;
            }
        }
    }

    /// Tries each expression before those inside it.
    fn replace_expressions(&mut self, is_accepted: &impl Fn(&Sample) -> bool) {
        for line in (0..self.line_count()).rev() {
            let mut position = 0;
            while let Some(expression) = next_expression(self.line_mut(line), position) {
                position = expression.start;
                let mut candidate = self.clone();
                candidate.line_mut(line).replace_range(expression, SIMPLEST);
                if is_accepted(&candidate) {
                    *self = candidate;
                } else {
                    position += OPEN.len_utf8();
                }
            }
        }
    }
}

/// The first marked expression that starts at or after a position, with its marks.
fn next_expression(line: &str, position: usize) -> Option<Range<usize>> {
    let start = position + line[position..].find(OPEN)?;
    let mut depth = 0;
    for (offset, character) in line[start..].char_indices() {
        if character == OPEN {
            depth += 1;
        } else if character == CLOSE {
            depth -= 1;
        }
        if depth == 0 {
            return Some(start..start + offset + CLOSE.len_utf8());
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reduction_keeps_only_what_the_failure_needs() {
        let sample = Sample {
            declarations: vec!["a = «1»".into(), "b = «(«2» + «culprit»)»".into()],
            statements: vec!["print «a»".into()],
        };
        let reduced = sample.reduce(|candidate| candidate.text().contains("culprit"));
        assert_eq!(reduced.declarations, ["b = «((make 0) + «culprit»)»"]);
        assert!(reduced.statements.is_empty());
    }
}
