//! Writes the two files that the Haskell front end embeds:
//!
//! - `library.rs` lists the files of the Haskell library, so that the compiler needs none of them at run time.
//! - `unicode.bin` is the table of the properties of characters, which the library searches.

use std::path::{Path, PathBuf};
use std::{env, fs, io};
use unicode_general_category::get_general_category;

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=library");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets this variable"));
    fs::write(out.join("library.rs"), library_table()?)?;
    fs::write(out.join("unicode.bin"), unicode_table())
}

// The library

/// Haskell 2010 asks for the instances of tuples up to this size.
const MAX_TUPLE_WITH_INSTANCES: usize = 15;

const TUPLE_CLASSES: [&str; 6] = ["Eq", "Ord", "Show", "Read", "Bounded", "Ix"];

/// A Rust expression for a slice that has `(module, path, text)` for each file of each module.
///
/// A module can have several files. All those under `Base` make one module, and the line `{-# WITH path #-}` adds a
/// file that several modules share. A shared file comes before the module's own, which has the header.
fn library_table() -> io::Result<String> {
    let mut paths = Vec::new();
    list_files(Path::new("library"), &mut paths)?;
    // The order of the files reaches the generated code, so it must not depend on the file system.
    paths.sort();

    let mut table = String::from("&[");
    for path in &paths {
        let Some(path) = path.to_str() else { continue };
        let Some(module) = module_of(path) else { continue };
        for line in fs::read_to_string(path)?.lines() {
            if let Some(shared) = shared_file(line) {
                table += &file_entry(&module, &format!("library/{shared}"));
            }
        }
        table += &file_entry(&module, path);
    }
    table += &format!(r#"("Base", "library/Base/tuples", {:?})]"#, tuple_instances());
    Ok(table)
}

/// Appends the paths of all the files under a folder.
fn list_files(folder: &Path, paths: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            list_files(&path, paths)?;
        } else {
            paths.push(path);
        }
    }
    Ok(())
}

/// The module that a file belongs to. Only an `.hs` file has one of its own.
fn module_of(path: &str) -> Option<String> {
    let stem = path.strip_prefix("library/")?.strip_suffix(".hs")?;
    if stem.starts_with("Base/") {
        return Some("Base".to_owned());
    }
    Some(stem.replace('/', "."))
}

/// The path that a line names, if it is a `WITH` pragma.
fn shared_file(line: &str) -> Option<&str> {
    line.strip_prefix("{-# WITH ")?.strip_suffix(" #-}")
}

/// One line of the library's table.
fn file_entry(module: &str, path: &str) -> String {
    let text = format!(r#"include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/{path}"))"#);
    format!("({module:?}, {path:?}, {text}),\n")
}

/// Haskell that derives the instances of tuples, with lines such as `deriving instance (Eq a, Eq b) => Eq (a, b)`.
fn tuple_instances() -> String {
    let mut text = String::new();
    for size in 2..=MAX_TUPLE_WITH_INSTANCES {
        let variables: Vec<_> = ('a'..='z').take(size).map(String::from).collect();
        for class in TUPLE_CLASSES {
            let context: Vec<_> = variables.iter().map(|variable| format!("{class} {variable}")).collect();
            text += &format!("deriving instance ({}) => {class} ({})\n", context.join(", "), variables.join(", "));
        }
    }
    text
}

// The table of characters
//
// It has one little-endian word of 64 bits for each run of code points that have the same properties, in rising order:
//
// | bits     | contents                                                |
// |----------|---------------------------------------------------------|
// | 41 to 61 | the first code point of the run                         |
// | 36 to 40 | the general category, as an index into `CATEGORIES`     |
// | 18 to 35 | the distance to the upper case, plus `CASE_OFFSET_BIAS` |
// | 0 to 17  | the distance to the lower case, plus `CASE_OFFSET_BIAS` |
//
// library/Base/Char.hs and library/Data/Char.hs take the words apart, and must agree with this.

const FIRST_CODE_SHIFT: u32 = 41;
const CATEGORY_SHIFT: u32 = 36;
const UPPER_CASE_SHIFT: u32 = 18;

/// The middle of the range of 18 bits. Adding it to a distance makes that positive.
const CASE_OFFSET_BIAS: u64 = 1 << 17;

/// The general categories, in the order of the constructors of `Data.Char.GeneralCategory`.
const CATEGORIES: [&str; 30] = [
    "Lu", "Ll", "Lt", "Lm", "Lo", "Mn", "Mc", "Me", "Nd", "Nl", "No", "Pc", "Pd", "Ps", "Pe", "Pi", "Pf", "Po", "Sm",
    "Sc", "Sk", "So", "Zs", "Zl", "Zp", "Cc", "Cf", "Cs", "Co", "Cn",
];

fn unicode_table() -> Vec<u8> {
    let mut table = Vec::new();
    let mut previous = None;
    for code in 0..=u32::from(char::MAX) {
        let properties = properties_of(code);
        if previous != Some(properties) {
            let word = (u64::from(code) << FIRST_CODE_SHIFT) | properties;
            table.extend(word.to_le_bytes());
            previous = Some(properties);
        }
    }
    table
}

/// All the bits of a word of the table, apart from the first code point.
fn properties_of(code: u32) -> u64 {
    let Some(character) = char::from_u32(code) else {
        // Only a surrogate is not a `char`, and it has no other case.
        return pack_properties("Cs", CASE_OFFSET_BIAS, CASE_OFFSET_BIAS);
    };
    let category = get_general_category(character).abbreviation();
    let upper = case_offset(character, character.to_uppercase());
    let lower = case_offset(character, character.to_lowercase());
    pack_properties(category, upper, lower)
}

fn pack_properties(category: &str, upper: u64, lower: u64) -> u64 {
    let index = CATEGORIES.iter().position(|&known| known == category).expect("every category is listed");
    ((index as u64) << CATEGORY_SHIFT) | (upper << UPPER_CASE_SHIFT) | lower
}

/// The biased distance from a character to its other case. If that case takes several characters, as the upper case of
/// `ß` does, the character stays as it is.
fn case_offset(character: char, mut other_case: impl Iterator<Item = char>) -> u64 {
    let Some(other) = other_case.next() else { return CASE_OFFSET_BIAS };
    if other_case.next().is_some() {
        return CASE_OFFSET_BIAS;
    }
    let offset = CASE_OFFSET_BIAS + u64::from(other) - u64::from(character);
    assert!(offset < 2 * CASE_OFFSET_BIAS, "the cases of {character:?} are too far apart for the table");
    offset
}
