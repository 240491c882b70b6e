//! Literate files.

/// The code of a literate file, with everything else turned to blanks so that each byte keeps its place.
pub(crate) fn unlit(text: &str) -> String {
    let (mut code, mut in_block) = (String::with_capacity(text.len()), false);
    for line in text.split_inclusive('\n') {
        in_block &= !line.starts_with("\\end{code}");
        if in_block || line.starts_with('#') && !line.starts_with("#!") {
            code += line;
        } else if let Some(rest) = line.strip_prefix('>') {
            code.extend([" ", rest]);
        } else {
            code.extend(line.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
        }
        in_block |= line.starts_with("\\begin{code}");
    }
    code
}
