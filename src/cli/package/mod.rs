//! `--package`: what a `.cabal` file says about how to compile the package's library from its sources.

mod condition;
mod layout;

use super::files::read_text;
use kontra_frontend::haskell::is_extension;
use layout::{Contents, Entry, Fault};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

/// Common stanzas that import each other can multiply a file's fields, so only this many entries are read.
const MAX_ENTRIES: usize = 100_000;

#[derive(Default)]
pub(super) struct Package {
    pub(super) name: String,
    pub(super) version: Vec<u32>,
    pub(super) source_folders: Vec<PathBuf>,
    pub(super) include_folders: Vec<PathBuf>,
    /// The language and the extensions of all its modules.
    pub(super) extensions: Vec<String>,
    /// The flags `-D` and `-U` for the preprocessor.
    pub(super) macros: Vec<String>,
    pub(super) exposed_modules: Vec<String>,
}

impl Package {
    /// Reads the one `.cabal` file of a folder.
    pub(super) fn read(folder: &Path) -> Result<Self, String> {
        let path = description_in(folder)?;
        let described = Self::parse(&read_text(&path)?, folder);
        described.map_err(|Fault { line, message }| format!("{}:{line}: {message}", path.display()))
    }

    fn parse(text: &str, folder: &Path) -> Result<Self, Fault> {
        let entries = layout::read(text)?;
        let mut reader =
            Reader { folder, flags: flags(&entries), stanzas: HashMap::new(), entries: 0, package: Self::default() };
        let mut has_library = false;
        for entry in &entries {
            match (entry.name.as_str(), &entry.contents) {
                ("name", Contents::Field(name)) => reader.package.name = name.clone(),
                ("version", Contents::Field(text)) => {
                    let fault = || Fault { line: entry.line, message: format!("`{text}` is not a version") };
                    reader.package.version = condition::parse_version(text).ok_or_else(fault)?;
                }
                ("common", Contents::Section { arguments, entries }) => {
                    let fields = reader.fields(entries)?;
                    reader.stanzas.insert(arguments.to_lowercase(), fields);
                }
                ("library", Contents::Section { arguments, entries }) if arguments.is_empty() => {
                    has_library = true;
                    for field in reader.fields(entries)? {
                        reader.follow(field)?;
                    }
                }
                _ => {}
            }
        }

        if !has_library {
            return Err(Fault { line: 1, message: "the package has no `library` section".into() });
        }
        let mut package = reader.package;
        if package.source_folders.is_empty() {
            package.source_folders.push(folder.to_owned());
        }
        Ok(package)
    }
}

fn description_in(folder: &Path) -> Result<PathBuf, String> {
    let cannot_read = |error| format!("cannot read the package folder {}: {error}", folder.display());
    let mut found = Vec::new();
    for entry in std::fs::read_dir(folder).map_err(cannot_read)? {
        let path = entry.map_err(cannot_read)?.path();
        if path.extension().is_some_and(|extension| extension == "cabal") && path.is_file() {
            found.push(path);
        }
    }
    match <[PathBuf; 1]>::try_from(found) {
        Ok([path]) => Ok(path),
        Err(found) => {
            Err(format!("a package folder has one .cabal file, but {} has {}", folder.display(), found.len()))
        }
    }
}

/// Each flag has its default value, which is true unless the file says otherwise.
fn flags(entries: &[Entry]) -> HashMap<String, bool> {
    let mut flags = HashMap::new();
    for entry in entries {
        if let ("flag", Contents::Section { arguments, entries }) = (entry.name.as_str(), &entry.contents) {
            let turns_off = |own: &Entry| {
                own.name == "default"
                    && matches!(&own.contents, Contents::Field(value) if value.eq_ignore_ascii_case("false"))
            };
            flags.insert(arguments.to_lowercase(), !entries.iter().any(turns_off));
        }
    }
    flags
}

/// A field that applies, whatever conditions it was under.
#[derive(Clone, Copy)]
struct Field<'e> {
    line: usize,
    name: &'e str,
    value: &'e str,
}

struct Reader<'e> {
    folder: &'e Path,
    flags: HashMap<String, bool>,
    /// The fields of each common stanza so far.
    stanzas: HashMap<String, Vec<Field<'e>>>,
    entries: usize,
    package: Package,
}

impl<'e> Reader<'e> {
    /// The fields of a section, with its conditions decided and its imports written out.
    fn fields(&mut self, entries: &'e [Entry]) -> Result<Vec<Field<'e>>, Fault> {
        let mut fields = Vec::new();
        let mut has_taken_branch = false;
        for Entry { line, name, contents } in entries {
            let fault = |message| Fault { line: *line, message };
            match (name.as_str(), contents) {
                ("import", Contents::Field(names)) => {
                    for stanza in words(names) {
                        let imported = self.stanzas.get(&stanza.to_lowercase());
                        let imported =
                            imported.ok_or_else(|| fault(format!("no common stanza `{stanza}` comes before this")))?;
                        self.entries += imported.len();
                        if self.entries > MAX_ENTRIES {
                            return Err(fault("the common stanzas are too large".into()));
                        }
                        fields.extend(imported);
                    }
                }
                (_, Contents::Field(value)) => fields.push(Field { line: *line, name, value }),
                ("if" | "elif" | "else", Contents::Section { arguments, entries }) => {
                    has_taken_branch &= name != "if";
                    if !has_taken_branch
                        && (name == "else" || condition::holds(arguments, &self.flags).map_err(fault)?)
                    {
                        has_taken_branch = true;
                        fields.extend(self.fields(entries)?);
                    }
                }
                (_, Contents::Section { .. }) => return Err(fault(format!("expected `:` after `{name}`"))),
            }
        }
        Ok(fields)
    }

    fn follow(&mut self, Field { line, name, value }: Field) -> Result<(), Fault> {
        let package = &mut self.package;
        let folders = words(value).into_iter().map(|word| self.folder.join(word));
        let mut extensions = Vec::new();
        match name {
            "hs-source-dirs" | "hs-source-dir" => package.source_folders.extend(folders),
            "include-dirs" => package.include_folders.extend(folders),
            "exposed-modules" => package.exposed_modules.extend(words(value)),
            "default-language" | "default-extensions" | "extensions" => extensions = words(value),
            // No other flag is passed on, since some would let a package run programs of its own.
            "cpp-options" | "ghc-options" => {
                for word in split_outside_quotes(value, char::is_whitespace) {
                    if word.len() > 2 && (word.starts_with("-D") || word.starts_with("-U")) {
                        package.macros.push(word);
                    } else if let Some(extension) = word.strip_prefix("-X") {
                        extensions.push(extension.into());
                    } else if word == "-cpp" {
                        extensions.push("CPP".into());
                    }
                }
            }
            _ => {}
        }
        if let Some(unknown) = extensions.iter().find(|extension| !is_extension(extension)) {
            return Err(Fault { line, message: format!("the extension `{unknown}` is not supported") });
        }
        package.extensions.extend(extensions);
        Ok(())
    }
}

/// The items of a list, which commas or spaces divide.
fn words(value: &str) -> Vec<String> {
    split_outside_quotes(value, |character| character == ',' || character.is_whitespace())
}

/// Quotes around a whole word are removed. Those inside one, as in `-DNAME="text"`, are kept.
fn split_outside_quotes(value: &str, is_separator: impl Fn(char) -> bool) -> Vec<String> {
    let mut is_quoted = false;
    let parts = value.split(|character| {
        is_quoted ^= character == '"';
        !is_quoted && is_separator(character)
    });
    let unquote =
        |word: &str| word.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(word).to_owned();
    parts.filter(|word| !word.is_empty()).map(unquote).collect()
}
