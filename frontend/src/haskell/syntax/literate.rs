//! Literate files, in which code is marked by `>` or lies between `\begin{code}` and `\end{code}`.

/// The code of a literate file. Everything else is turned to blanks, so that each byte keeps its place.
pub(crate) fn unlit(text: &str) -> String {
    let mut code = String::with_capacity(text.len());
    let mut in_code_block = false;
    for line in text.split_inclusive('\n') {
        if line.starts_with("\\end{code}") {
            in_code_block = false;
        }

        let is_cpp_directive = line.starts_with('#') && !line.starts_with("#!");
        if in_code_block || is_cpp_directive {
            code.push_str(line);
        } else if let Some(rest) = line.strip_prefix('>') {
            code.push(' ');
            code.push_str(rest);
        } else {
            for byte in line.bytes() {
                code.push(if byte == b'\n' { '\n' } else { ' ' });
            }
        }

        if line.starts_with("\\begin{code}") {
            in_code_block = true;
        }
    }
    debug_assert_eq!(code.len(), text.len());
    code
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marked_lines_and_directives_keep_their_places() {
        assert_eq!(unlit("#!sh\né\n> x\n#if A"), "    \n  \n  x\n#if A");
    }

    #[test]
    fn a_code_block_is_kept_without_its_markers() {
        let code = unlit("\\begin{code}\n> x\n\\end{code}\ny");
        assert_eq!(code.lines().map(str::trim_end).collect::<Vec<_>>(), ["", "> x", "", ""]);
    }
}
