//! Reads source files, for the driver and for the Haskell front end.

use super::decode::decode;
use kontra_frontend::haskell::Files;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const MAX_FILE: u64 = 64 << 20;

/// `-` is standard input.
pub(super) fn read(path: &Path) -> Result<String, String> {
    let mut bytes = Vec::new();
    let opened: std::io::Result<Box<dyn Read>> = if path == "-" {
        Ok(Box::new(std::io::stdin()))
    } else {
        std::fs::File::open(path).map(|file| Box::new(file) as _)
    };
    opened
        .and_then(|file| file.take(MAX_FILE + 1).read_to_end(&mut bytes))
        .map_err(|error| format!("cannot read {}: {error}", path.display()))?;
    if bytes.len() as u64 > MAX_FILE {
        return Err(format!("{} is larger than the limit of {} MB", path.display(), MAX_FILE >> 20));
    }
    Ok(decode(&bytes))
}

pub(super) struct Folders {
    pub(super) folders: Vec<PathBuf>,
    pub(super) extensions: Vec<String>,
    /// Every file that has been read.
    pub(super) read: Vec<PathBuf>,
}

impl Files for Folders {
    fn find(&mut self, module: &str) -> Option<Result<(String, String), String>> {
        let candidates = self.folders.iter().flat_map(|folder| {
            ["hs", "lhs"].map(|extension| folder.join(module.replace('.', "/")).with_extension(extension))
        });
        let path = candidates.into_iter().find(|path| path.is_file())?;
        self.read.push(path.clone());
        Some(read(&path).map(|text| (path.display().to_string(), text)))
    }

    fn preprocess(&mut self, path: &str, text: &str) -> Result<String, String> {
        let folders = Path::new(path).parent().into_iter().chain(self.folders.iter().map(PathBuf::as_path));
        let mut command = Command::new("cc");
        command.args(["-E", "-undef", "-traditional", "-nostdinc", "-w", "-x", "assembler-with-cpp", "-D__KONTRA__=1"]);
        // The language and the library are those of this GHC, so its branch of a conditional is the right one.
        command.args(["-D__GLASGOW_HASKELL__=900", "-DMIN_VERSION_base(a,b,c)=((a)<4||(a)==4&&(b)<=15)"]);
        folders.for_each(|folder| _ = command.arg("-I").arg(Path::new(".").join(folder)));
        let unusable = |error| {
            format!("cannot run `cc` to preprocess this file: {error}; install a C compiler, such as gcc or clang")
        };
        let mut child = command
            .arg("-")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .map_err(unusable)?;
        let output = std::thread::scope(|scope| {
            child.stdin.take().map(|mut input| scope.spawn(move || input.write_all(text.as_bytes())));
            child.wait_with_output().map_err(unusable)
        })?;
        if !output.status.success() {
            return Err(format!(
                "the preprocessor failed:\n{}",
                String::from_utf8_lossy(&output.stderr).replace("<stdin>", path).trim_end()
            ));
        }
        Ok(follow_line_markers(&String::from_utf8_lossy(&output.stdout)))
    }

    fn extensions(&self) -> &[String] {
        &self.extensions
    }
}

/// Drops the preprocessor's markers, and puts each line of the file back at its number, unless included text has taken
/// it.
fn follow_line_markers(output: &str) -> String {
    let mut lines = Vec::new();
    for line in output.lines() {
        let marker = line
            .strip_prefix("# ")
            .and_then(|rest| rest.split_once(" \""))
            .and_then(|(number, file)| Some((number.parse::<usize>().ok()?, file)));
        match marker {
            None => lines.push(line),
            Some((number, file)) if file.starts_with("<stdin>") => {
                while lines.len() >= number && lines.pop_if(|last| last.trim().is_empty()).is_some() {}
                lines.resize(lines.len().max(number.saturating_sub(1)), "");
            }
            Some(_) => {}
        }
    }
    lines.join("\n")
}
