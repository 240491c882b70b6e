//! Prints the score of a group of mutants.

use crate::mutant::Group;
use crate::score::Score;

/// The mutants that took longest to catch are the likeliest to escape from other seeds, so this many are named.
const SLOWEST_SHOWN: usize = 10;

struct Caught<'a> {
    name: &'a str,
    terms_needed: u64,
}

pub fn print_group(group: Group, scores: &[Score]) {
    let mut caught = Vec::new();
    let mut escaped = Vec::new();
    for score in scores.iter().filter(|score| score.mutant.group == group) {
        match score.terms_needed {
            Some(terms_needed) => caught.push(Caught { name: &score.mutant.name, terms_needed }),
            None => escaped.push(score),
        }
    }
    caught.sort_by_key(|mutant| mutant.terms_needed);

    let total = caught.len() + escaped.len();
    if total == 0 {
        return;
    }
    let title = match group {
        Group::Derived => "derived",
        Group::Written => "written",
    };
    let percentage = 100.0 * caught.len() as f64 / total as f64;
    println!("\n{title}: {} of {total} caught ({percentage:.1}%)", caught.len());

    if let Some(worst) = caught.last() {
        let median = &caught[caught.len() / 2];
        println!("  terms needed by those: median {}, worst {}", median.terms_needed, worst.terms_needed);
    }
    for mutant in caught.iter().rev().take(SLOWEST_SHOWN) {
        println!("  caught   {:<48} by term {}", mutant.name, mutant.terms_needed);
    }
    for score in escaped {
        let firing = match score.unnoticed {
            0 => "never fired".to_string(),
            terms => format!("fired on {terms}"),
        };
        println!("  escaped  {:<48} {firing}", score.mutant.name);
    }
}
