//! Reads the programs that `--corpus` names.

use crate::cli::arguments::Input;
use crate::cli::failure::Failure;
use crate::cli::source::{Source, language_of};
use kontra_workbench::Corpus;
use std::path::{Path, PathBuf};

/// Converts each file, and each source file directly inside each folder.
pub(super) fn read_corpus(paths: &[PathBuf]) -> Result<Corpus, Failure> {
    let mut corpus = Corpus::new();
    for path in paths {
        let files = if path.is_dir() { sources_in(path)? } else { vec![path.clone()] };
        for file in files {
            let input = Input {
                file,
                lang: None,
                packages: Vec::new(),
                folders: Vec::new(),
                extensions: Vec::new(),
                is_quiet: true,
                strategy: None,
                textbook_let: false,
                one_pass: false,
                unrestricted_let: false,
            };
            let mut source = Source::read(&input)?;
            let program = source.convert()?;
            corpus.add(program).map_err(|error| source.failure(error))?;
        }
    }
    Ok(corpus)
}

/// They are sorted, so that a seed gives the same term on every machine.
fn sources_in(folder: &Path) -> Result<Vec<PathBuf>, Failure> {
    let cannot_read = |error: std::io::Error| Failure::Other(format!("cannot read {}: {error}", folder.display()));
    let mut files = Vec::new();
    for entry in folder.read_dir().map_err(cannot_read)? {
        let path = entry.map_err(cannot_read)?.path();
        if path.is_file() && language_of(&path).is_some() {
            files.push(path);
        }
    }
    if files.is_empty() {
        return Err(Failure::Other(format!("{} has no source files", folder.display())));
    }
    files.sort();
    Ok(files)
}
