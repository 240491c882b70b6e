//! The shape of a `.cabal` file: fields and sections, nested by indentation or by braces.

/// A fault in a `.cabal` file.
#[derive(Debug, PartialEq)]
pub(super) struct Fault {
    pub(super) line: usize,
    pub(super) message: String,
}

/// Real files nest a few sections deep. The limit keeps a hostile one from using up the stack.
const MAX_DEPTH: usize = 100;

#[derive(Debug, PartialEq)]
pub(super) struct Entry {
    pub(super) line: usize,
    /// In lower case.
    pub(super) name: String,
    pub(super) contents: Contents,
}

#[derive(Debug, PartialEq)]
pub(super) enum Contents {
    /// `name: value`, with the lines of the value joined.
    Field(String),
    /// `name arguments`, and the entries under it.
    Section { arguments: String, entries: Vec<Entry> },
}

#[derive(Clone, Copy)]
struct Line<'t> {
    number: usize,
    indent: usize,
    text: &'t str,
}

pub(super) fn read(text: &str) -> Result<Vec<Entry>, Fault> {
    // The next line is last.
    let mut lines = Vec::new();
    for (number, line) in (1..).zip(text.lines()) {
        let text = line.trim();
        if !text.is_empty() && !text.starts_with("--") {
            lines.push(Line { number, indent: line.len() - line.trim_start().len(), text });
        }
    }
    lines.reverse();

    let entries = entries(&mut lines, 0, 0)?;
    match lines.last() {
        Some(line) => Err(Fault { line: line.number, message: "this `}` closes nothing".into() }),
        None => Ok(entries),
    }
}

/// The entries up to a `}`, or up to a line that is indented less than `indent`.
fn entries(lines: &mut Vec<Line>, indent: usize, depth: usize) -> Result<Vec<Entry>, Fault> {
    let mut found = Vec::new();
    while let Some(line) = lines.pop_if(|line| line.indent >= indent && !line.text.starts_with('}')) {
        let is_in_name = |character: char| character.is_alphanumeric() || "-_".contains(character);
        let rest = line.text.trim_start_matches(is_in_name);
        let name = line.text[..line.text.len() - rest.len()].to_lowercase();
        if name.is_empty() {
            return Err(Fault { line: line.number, message: "expected a field or a section".into() });
        }
        let contents = match rest.trim_start().strip_prefix(':') {
            Some(value) => field(lines, line, value),
            None => section(lines, line, rest.trim(), depth + 1)?,
        };
        found.push(Entry { line: line.number, name, contents });
    }
    Ok(found)
}

fn field(lines: &mut Vec<Line>, first: Line, start: &str) -> Contents {
    let mut value = start.trim().to_owned();
    while let Some(line) = lines.pop_if(|line| line.indent > first.indent) {
        value = value + " " + line.text;
    }
    Contents::Field(value.trim().into())
}

fn section(lines: &mut Vec<Line>, header: Line, arguments: &str, depth: usize) -> Result<Contents, Fault> {
    let fault = |message: &str| Fault { line: header.number, message: message.into() };
    if depth > MAX_DEPTH {
        return Err(fault("the sections nest too deep"));
    }
    let arguments = arguments.split_once("--").map_or(arguments, |(before, _)| before).trim();
    let has_braces = arguments.ends_with('{') || lines.pop_if(|line| line.text == "{").is_some();
    let entries = entries(lines, if has_braces { 0 } else { header.indent + 1 }, depth)?;
    if has_braces {
        // What follows the brace, as in `} else {`, is a line of its own.
        let closing = lines.pop().ok_or_else(|| fault("this `{` is never closed"))?;
        let rest = closing.text[1..].trim_start();
        if !rest.is_empty() {
            lines.push(Line { text: rest, indent: header.indent, ..closing });
        }
    }
    Ok(Contents::Section { arguments: arguments.trim_end_matches('{').trim().into(), entries })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn braces_nest_as_indentation_does() {
        let indented = read("Library\n  if x\n    A: 1,\n       2\n  else\n    b: 3").unwrap();
        let braced = read("library {\nif x {\na: 1,\n 2\n} else {\nb: 3\n}\n}").unwrap();
        assert_eq!(braced, indented);
    }

    #[test]
    fn a_fault_has_its_line() {
        assert_eq!(read("-- a\nlibrary {\na: 1").unwrap_err().line, 2);
        assert_eq!(read("a: 1\n}").unwrap_err().line, 2);
    }
}
