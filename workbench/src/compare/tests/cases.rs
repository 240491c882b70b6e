//! The pairs of terms in `cases.txt`, whose first lines explain it.

use super::{HAS_SOLVER, Verdict, compare_texts, options};

#[test]
fn each_pair_gets_its_verdict() {
    let mut failures = Vec::new();
    let cases: Vec<&str> = include_str!("cases.txt").split("\n\n").skip(1).collect();
    assert!(cases.len() > 80);
    for case in cases {
        let lines: Vec<&str> = case.lines().filter(|line| !line.starts_with("--")).collect();
        let [heading, before, after] = lines[..] else { panic!("a case has three lines:\n{case}") };
        let (kind, words) = heading.split_once(": ").unwrap_or((heading, ""));
        let allowed: &[Verdict] = match (kind, *HAS_SOLVER) {
            ("proved", true) => &[Verdict::Proved],
            ("proved", false) => &[Verdict::Proved, Verdict::Tested],
            ("tested", _) => &[Verdict::Tested],
            ("different", _) | ("rarely different", true) => &[Verdict::Different],
            ("rarely different", false) => &[Verdict::Different, Verdict::Tested],
            _ => panic!("there is no verdict `{kind}`"),
        };
        let comparison = compare_texts(before, after, options());
        if !allowed.contains(&comparison.verdict()) || (*HAS_SOLVER && !comparison.to_string().contains(words)) {
            failures.push(format!("{case}\ngives {comparison}\n"));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
