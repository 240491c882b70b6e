//! Lists the Haskell library's files for embedding, and builds the table of Unicode properties that it reads.

use std::path::{Path, PathBuf};
use std::{env, fs, io};
use unicode_general_category::get_general_category;

/// The general categories, in the order of `Data.Char.GeneralCategory`.
const CATEGORIES: &str = "LuLlLtLmLoMnMcMeNdNlNoPcPdPsPePiPfPoSmScSkSoZsZlZpCcCfCsCoCn";

fn files(folder: &Path, found: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() { files(&path, found)? } else { found.push(path) }
    }
    Ok(())
}

/// The files under `Base` make one module, and a `WITH` pragma adds a file that two modules share.
fn library() -> io::Result<String> {
    let (mut paths, mut table) = (Vec::new(), String::from("&["));
    files(Path::new("library"), &mut paths)?;
    paths.sort();
    for path in paths.iter().filter_map(|path| path.to_str()) {
        let Some(name) = path.strip_prefix("library/").and_then(|name| name.strip_suffix(".hs")) else { continue };
        let module = if name.starts_with("Base/") { "Base".into() } else { name.replace('/', ".") };
        let text = fs::read_to_string(path)?;
        let shared = text
            .lines()
            .filter_map(|line| Some(format!("library/{}", line.strip_prefix("{-# WITH ")?.strip_suffix(" #-}")?)));
        for path in shared.chain([path.into()]) {
            table +=
                &format!("({module:?}, {path:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/{path}\"))),\n");
        }
    }
    Ok(table + &format!("(\"Base\", \"library/Base/tuples\", {:?})]", tuple_instances()))
}

/// Haskell 2010 asks for these up to 15 parts.
fn tuple_instances() -> String {
    let mut text = String::new();
    for variables in (2..=15).map(|size| Vec::from_iter(('a'..).take(size).map(String::from))) {
        for class in ["Eq", "Ord", "Show", "Read", "Bounded", "Ix"] {
            let context = Vec::from_iter(variables.iter().map(|variable| format!("{class} {variable}"))).join(", ");
            text += &format!("deriving instance ({context}) => {class} ({})\n", variables.join(", "));
        }
    }
    text
}

/// One word for each run of code points. From the top: its first code point, its category, and the distances to its
/// upper and lower case, each in 18 bits with a bias of 2^17.
fn unicode() -> Vec<u8> {
    let mut runs = Vec::<(u64, u64)>::new();
    for code in 0..=u32::from(char::MAX) {
        let c = char::from_u32(code);
        let name = c.map_or("Cs", |c| get_general_category(c).abbreviation());
        let category =
            CATEGORIES.as_bytes().chunks(2).position(|known| known == name.as_bytes()).unwrap_or_default() as u64;
        let distance = |other: Option<Vec<char>>| match other.as_deref() {
            Some(&[other]) => (1 << 17) + u64::from(other) - u64::from(code),
            _ => 1 << 17,
        };
        let properties = category << 36
            | distance(c.map(|c| c.to_uppercase().collect())) << 18
            | distance(c.map(|c| c.to_lowercase().collect()));
        runs.extend(runs.last().is_none_or(|&(_, last)| last != properties).then_some((code.into(), properties)));
    }
    runs.into_iter().flat_map(|(first, properties)| (first << 41 | properties).to_le_bytes()).collect()
}

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=library");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets this variable"));
    fs::write(out.join("library.rs"), library()?)?;
    fs::write(out.join("unicode.bin"), unicode())
}
