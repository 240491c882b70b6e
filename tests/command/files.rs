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

/// Every character of the text must be below U+0100.
fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|character| u8::try_from(character).unwrap()).collect()
}

#[test]
fn the_way_a_file_is_saved_does_not_matter() {
    for (extension, text) in SOURCES {
        let marked = format!("\u{feff}{text}");
        let ways: [(&str, Vec<u8>); 11] = [
            ("UTF-8 with a mark", marked.clone().into()),
            ("little-endian UTF-16", utf16(&marked, u16::to_le_bytes)),
            ("big-endian UTF-16", utf16(&marked, u16::to_be_bytes)),
            ("UTF-16 without a mark", utf16(text, u16::to_le_bytes)),
            ("Latin-1", latin1(text)),
            ("CR LF", text.replace('\n', "\r\n").into()),
            ("CR", text.replace('\n', "\r").into()),
            ("a tab", text.replacen("        ", "\t", 1).into()),
            ("no last line end", text.trim_end().into()),
            ("a script", format!("#!/usr/bin/env kontra run\n{text}").into()),
            ("a no-break space", text.replace("x =", "x\u{a0}=").into()),
        ];
        for (way, bytes) in ways {
            let name = format!("my prögram, {way}.{extension}");
            assert_eq!(Folder::with(&name, bytes).prints(&format!("kontra run -O0 '{name}'")), "3\n", "{name}");
        }
    }
}

#[test]
fn a_stray_character_in_code_is_named() {
    let strays = [("“".as_bytes(), "curly quote"), (&[0xe9], "not UTF-8"), ("\u{200b}".as_bytes(), "U+200B")];
    for (extension, text) in SOURCES {
        let name = format!("a.{extension}");
        let (before, after) = text.split_once("x =").unwrap();
        for (stray, words) in strays {
            let bytes = [before.as_bytes(), b"x = ", stray, after.as_bytes()].concat();
            Folder::with(&name, bytes).fails(&format!("kontra check {name}"), 1, words);
        }
    }
}

#[test]
fn columns_count_characters_and_the_mark_lines_up() {
    let sources = [
        ("a.hs", "漢字 = let é = 1 in oops"),
        ("a.lam", "\\漢字. let é = 1 in oops"),
        ("a.cps", "let 漢字() = k(1) in oops()"),
    ];
    for (name, text) in sources {
        let errors = Folder::with(name, text).run(&format!("kontra run {name}")).errors;
        let (before, _) = text.split_once("oops").unwrap();
        let characters = before.chars().count();
        assert!(errors.contains(&format!("{name}:1:{}\n", characters + 1)), "{errors}");

        // Each of the two Chinese characters takes two cells of a terminal.
        let cells = characters + 2;
        assert!(errors.contains(&format!("| {}^", " ".repeat(cells))), "{errors}");
    }
}

#[test]
fn an_extension_may_be_in_capitals() {
    assert_eq!(Folder::with("A.HS", "main = print 1").prints("kontra run A.HS"), "1\n");
}

#[test]
fn an_include_is_found_beside_its_source_first() {
    let folder = Folder::with("near.h", "#define NEAR 0\n");
    folder.prints("mkdir source headers");
    folder.write("source/near.h", "#define NEAR 1\n");
    folder.write("headers/far.h", "#define FAR 2\n");
    folder.write("here.h", "#define HERE 3\n");
    let includes = "#include \"near.h\"\n#include \"far.h\"\n#include \"here.h\"\n";
    folder.write("source/a.hs", format!("{includes}main = print (NEAR, FAR, HERE)\n"));
    assert_eq!(folder.prints("kontra run -O0 -X CPP -i headers source/a.hs"), "(1,2,3)\n");
}
