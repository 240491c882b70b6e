//! The conditions of a `.cabal` file, as they are for the GHC that Kontra follows.

use std::collections::HashMap;

const GHC_VERSION: &[u32] = &[9, 0, 2];
/// Real conditions have a few dozen tokens. The limit bounds the depth of the parser's recursion.
const MAX_TOKENS: usize = 1000;

/// The value of a condition, given that of each flag by its name in lower case.
pub(super) fn holds(text: &str, flags: &HashMap<String, bool>) -> Result<bool, String> {
    let text = text.to_lowercase();
    let tokens = tokens(&text);
    if tokens.len() > MAX_TOKENS {
        return Err("this condition is too long".into());
    }
    let mut parser = Parser { tokens: &tokens, flags };
    let value = parser.disjunction(Parser::test)?;
    if parser.tokens.is_empty() { Ok(value) } else { Err(parser.unexpected()) }
}

fn tokens(mut text: &str) -> Vec<&str> {
    let is_in_word = |character: char| character.is_alphanumeric() || "._-*".contains(character);
    let is_in_operator = |character: char| "<>=^&|".contains(character);
    let mut tokens = Vec::new();
    while let Some(first) = text.trim_start().chars().next() {
        text = text.trim_start();
        let rest = if is_in_word(first) {
            text.trim_start_matches(is_in_word)
        } else if is_in_operator(first) {
            text.trim_start_matches(is_in_operator)
        } else {
            &text[first.len_utf8()..]
        };
        tokens.push(&text[..text.len() - rest.len()]);
        text = rest;
    }
    tokens
}

struct Parser<'p> {
    tokens: &'p [&'p str],
    flags: &'p HashMap<String, bool>,
}

/// Reads what `&&` and `||` join: a test in a condition, or a comparison in a range of versions.
type Leaf<'p> = fn(&mut Parser<'p>) -> Result<bool, String>;

impl<'p> Parser<'p> {
    fn disjunction(&mut self, leaf: Leaf<'p>) -> Result<bool, String> {
        let mut value = self.conjunction(leaf)?;
        while self.eat("||") {
            value |= self.conjunction(leaf)?;
        }
        Ok(value)
    }

    fn conjunction(&mut self, leaf: Leaf<'p>) -> Result<bool, String> {
        let mut value = self.operand(leaf)?;
        while self.eat("&&") {
            value &= self.operand(leaf)?;
        }
        Ok(value)
    }

    fn operand(&mut self, leaf: Leaf<'p>) -> Result<bool, String> {
        if self.eat("!") {
            return Ok(!self.operand(leaf)?);
        }
        if !self.eat("(") {
            return leaf(self);
        }
        let value = self.disjunction(leaf)?;
        self.expect(")")?;
        Ok(value)
    }

    fn test(&mut self) -> Result<bool, String> {
        let function = self.next()?;
        if function == "true" || function == "false" {
            return Ok(function == "true");
        }
        self.expect("(")?;
        let argument = self.next()?;
        let value = match function {
            "os" => argument == "linux",
            "arch" => argument == "x86_64",
            "flag" => *self.flags.get(argument).ok_or_else(|| format!("no flag `{argument}` is declared"))?,
            "impl" => {
                let is_in_range = self.tokens.first() == Some(&")") || self.disjunction(Self::comparison)?;
                argument == "ghc" && is_in_range
            }
            _ => return Err(format!("`{function}` is not a test that a condition can make")),
        };
        self.expect(")")?;
        Ok(value)
    }

    fn comparison(&mut self) -> Result<bool, String> {
        let operator = self.next()?;
        let text = self.next()?;
        let version = parse_version(text.trim_end_matches(".*")).ok_or_else(|| format!("`{text}` is not a version"))?;
        let version = &version[..];
        Ok(match operator {
            "==" if text.ends_with('*') => GHC_VERSION.starts_with(version),
            "==" => GHC_VERSION == version,
            "<" => GHC_VERSION < version,
            "<=" => GHC_VERSION <= version,
            ">" => GHC_VERSION > version,
            ">=" => GHC_VERSION >= version,
            "^>=" => GHC_VERSION >= version && GHC_VERSION.iter().zip(version).take(2).all(|(ours, own)| ours == own),
            _ => return Err(format!("`{operator}` does not compare versions")),
        })
    }

    fn next(&mut self) -> Result<&'p str, String> {
        self.tokens.split_off_first().copied().ok_or_else(|| "the condition ends too soon".into())
    }

    fn eat(&mut self, token: &str) -> bool {
        let is_next = self.tokens.first() == Some(&token);
        if is_next {
            self.tokens = &self.tokens[1..];
        }
        is_next
    }

    fn expect(&mut self, token: &str) -> Result<(), String> {
        if self.eat(token) { Ok(()) } else { Err(self.unexpected()) }
    }

    fn unexpected(&mut self) -> String {
        self.next().map_or_else(|ended| ended, |token| format!("`{token}` is not expected here in a condition"))
    }
}

pub(super) fn parse_version(text: &str) -> Option<Vec<u32>> {
    text.split('.').map(|part| part.parse().ok()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_condition_is_as_for_ghc_on_linux() {
        let flags = HashMap::from([("fast".to_owned(), false)]);
        for text in ["impl(GHC >= 8.0 && < 9.2)", "os(windows) || !flag(Fast)", "impl(ghc == 9.0.*)", "!impl(ghcjs)"] {
            assert_eq!(holds(text, &flags), Ok(true), "{text}");
        }
        for text in ["impl(ghc <8.8)", "true && (false || arch(i386))", "impl(ghc ^>= 8.10)"] {
            assert_eq!(holds(text, &flags), Ok(false), "{text}");
        }
        for text in ["flag(other)", "impl(ghc >=)", "os(linux", "true true", ""] {
            assert!(holds(text, &flags).is_err(), "{text}");
        }
    }
}
