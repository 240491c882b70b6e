//! The commands in the manual print what it shows. In a `console` block, a line `...` stands for any lines.

use crate::Folder;

fn fits(shown: &[&str], printed: &[&str]) -> bool {
    match shown.split_first() {
        None => printed.is_empty(),
        Some((&"...", rest)) => (0..=printed.len()).any(|skipped| fits(rest, &printed[skipped..])),
        Some((line, rest)) => printed.first() == Some(line) && fits(rest, &printed[1..]),
    }
}

#[test]
fn commands_print_what_the_manual_shows() {
    let pages = std::fs::read_dir("docs").unwrap().map(|entry| entry.unwrap().path()).chain(["README.md".into()]);
    let mut count = 0;
    for page in pages.filter(|path| path.extension().is_some_and(|extension| extension == "md")) {
        let (text, folder) = (std::fs::read_to_string(&page).unwrap(), Folder::new());
        folder.prints(&format!("cp -R '{}/examples' .", env!("CARGO_MANIFEST_DIR")));
        let blocks = text.split("```console").skip(1).map(|rest| rest.split("\n```").next().unwrap());
        for example in blocks.flat_map(|block| block.split("\n$ ").skip(1)) {
            let shown: Vec<_> = example.lines().collect();
            let output = folder.run(&format!("exec 2>&1; {}", shown[0])).output;
            let printed = Vec::from_iter(output.trim_end().lines().map(str::trim_end));
            assert!(fits(&shown[1..], &printed), "{}: $ {}\n{output}", page.display(), shown[0]);
            count += 1;
        }
    }
    assert!(count > 20, "only {count} commands were found");
}
