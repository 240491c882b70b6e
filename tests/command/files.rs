//! Files as people save them.

use crate::Folder;

/// Each has a comment with `é`, an indented line, and `+` between spaces, and prints 3.
const SOURCES: [(&str, &str); 3] = [
    ("hs", "-- café\nmain = do\n        let x = 1 + 2\n        print x\n"),
    ("lam", "-- café\nlet x = 1 + 2 in\n        x\n"),
    ("cps", "-- café\nlet x = int.add(1, 2) in -- 1 + 2\n        k(x)\n"),
];

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn the_way_a_file_is_saved_does_not_matter() {
    for (extension, text) in SOURCES {
        let marked = format!("\u{feff}{text}");
        let saved = [
            marked.clone().into(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(text, u16::to_le_bytes),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            text.replacen("        ", "\t", 1).into(),
            text.trim_end().into(),
            format!("#!/usr/bin/env kontra run\n{text}").into(),
            text.chars().map(|c| c as u8).collect(),
            text.replace("x =", "x\u{a0}=").into(),
        ];
        for (index, bytes) in saved.into_iter().enumerate() {
            let name = format!("my prögram {index}.{extension}");
            assert_eq!(Folder::with(&name, bytes).prints(&format!("kontra run -O0 '{name}'")), "3\n", "{name}");
        }
    }
}

#[test]
fn a_stray_character_in_code_is_named() {
    for (extension, text) in SOURCES {
        let (name, (before, after)) = (format!("a.{extension}"), text.split_once("x =").unwrap());
        for (stray, words) in
            [("“".as_bytes(), "curly quote"), (&[0xe9], "not UTF-8"), ("\u{200b}".as_bytes(), "U+200B")]
        {
            let bytes = [before.as_bytes(), b"x = ", stray, after.as_bytes()].concat();
            Folder::with(&name, bytes).fails(&format!("kontra check {name}"), 1, words);
        }
    }
}

#[test]
fn columns_count_characters_and_the_mark_lines_up() {
    for (name, text) in [
        ("a.hs", "漢字 = let é = 1 in oops"),
        ("a.lam", "\\漢字. let é = 1 in oops"),
        ("a.cps", "let 漢字() = k(1) in oops()"),
    ] {
        let errors = Folder::with(name, text).run(&format!("kontra run {name}")).errors;
        let before = text.split("oops").next().unwrap().chars().count();
        assert!(errors.contains(&format!("{name}:1:{}\n", before + 1)), "{errors}");
        assert!(errors.contains(&format!("| {}^", " ".repeat(before + 2))), "{errors}");
    }
}

#[test]
fn an_extension_may_be_in_capitals() {
    assert_eq!(Folder::with("A.HS", "main = print 1").prints("kontra run A.HS"), "1\n");
}
