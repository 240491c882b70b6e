//! The commands in the manual print what it shows. In a `console` block, a line `...` stands for any lines.

use crate::Folder;
use std::path::PathBuf;

/// A command after `$ `, and the lines under it.
struct Example<'a> {
    command: &'a str,
    shown: Vec<&'a str>,
}

fn pages() -> Vec<PathBuf> {
    let mut pages = vec![PathBuf::from("README.md")];
    for entry in std::fs::read_dir("docs").unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "md") {
            pages.push(path);
        }
    }
    pages
}

fn examples(page: &str) -> Vec<Example<'_>> {
    let mut examples = Vec::new();
    for after_fence in page.split("```console").skip(1) {
        let (block, _) = after_fence.split_once("\n```").unwrap();
        for example in block.split("\n$ ").skip(1) {
            let mut lines = example.lines();
            let command = lines.next().unwrap();
            examples.push(Example { command, shown: lines.collect() });
        }
    }
    examples
}

fn fits(shown: &[&str], printed: &[&str]) -> bool {
    match shown.split_first() {
        None => printed.is_empty(),
        Some((&"...", rest)) => (0..=printed.len()).any(|skipped| fits(rest, &printed[skipped..])),
        Some((line, rest)) => printed.first() == Some(line) && fits(rest, &printed[1..]),
    }
}

#[test]
fn commands_print_what_the_manual_shows() {
    let mut count = 0;
    for page in pages() {
        // The commands of a page share a folder, so one may use a file that another made.
        let folder = Folder::new();
        folder.prints(&format!("cp -R '{}/examples' .", env!("CARGO_MANIFEST_DIR")));

        let text = std::fs::read_to_string(&page).unwrap();
        for Example { command, shown } in examples(&text) {
            let output = folder.run(&format!("exec 2>&1; {command}")).output;
            let printed: Vec<&str> = output.trim_end().lines().map(str::trim_end).collect();
            assert!(fits(&shown, &printed), "{}: $ {command}\n{output}", page.display());
            count += 1;
        }
    }
    assert!(count > 20, "only {count} commands were found");
}
