//! What Kontra's own crates share. None of it is part of the stable interface.

pub use crate::text::name_variables;

/// Runs one level of a recursion over a term, on a new stack segment if this one is nearly full.
pub fn deeper<R>(level: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(256 << 10, 16 << 20, level)
}

/// The strongly connected components of a graph, each after those that it points to (Tarjan's algorithm).
pub fn components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    const DONE: usize = usize::MAX;
    fn visit(node: usize, edges: &[Vec<usize>], low: &mut [usize], path: &mut Vec<usize>, out: &mut Vec<Vec<usize>>) {
        path.push(node);
        let depth = path.len();
        low[node] = depth;
        for &next in &edges[node] {
            if low[next] == 0 {
                deeper(|| visit(next, edges, low, path, out));
            }
            low[node] = low[node].min(low[next]);
        }
        if low[node] == depth {
            let mut component = path.split_off(depth - 1);
            component.iter().for_each(|&member| low[member] = DONE);
            component.sort_unstable();
            out.push(component);
        }
    }
    let (mut low, mut out) = (vec![0; edges.len()], Vec::new());
    for node in 0..edges.len() {
        if low[node] == 0 {
            visit(node, edges, &mut low, &mut Vec::new(), &mut out);
        }
    }
    out
}

/// What a lexer says of a character that starts no token.
pub fn unexpected_character(c: char) -> String {
    let name = match c {
        '\u{fffd}' => return "unexpected byte that is not UTF-8; save the file as UTF-8".into(),
        '‘' | '’' | '“' | '”' => ", a curly quote; type a straight one",
        '\u{200b}' | '\u{feff}' => ", a zero-width space",
        _ => "",
    };
    format!("unexpected character {c:?} (U+{:04X}){name}", u32::from(c))
}
