//! `run`, `build` and `runtime`.

use super::arguments::{Stage, Tuning};
use super::console::{write_stderr, write_stdout};
use super::failure::Failure;
use super::host::{SystemHost, flush_output};
use super::open_binary::OpenBinary;
use super::phase::{self, Recorded};
use super::source::{Output, Source, language_of};
use kontra::driver::{Artifact, Checking, Driver, Product, Surroundings};
use kontra_backend::LinkOptions;
use std::ffi::OsString;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};

/// `build`.
pub(super) fn build(
    mut source: Source,
    tuning: &Tuning,
    link: LinkOptions,
    output: Option<PathBuf>,
    stage: Option<Stage>,
) -> Result<(), Failure> {
    let product = match stage {
        None => Product::Executable,
        Some(Stage::Obj) => Product::Object,
        Some(Stage::Clif) => Product::Clif,
        Some(Stage::Asm) => Product::Asm,
        Some(Stage::Frames) => Product::Frames,
    };
    if product != Product::Executable && !link.is_empty() {
        return Err(Failure::Usage("--emit stops before linking, so it takes no C files or libraries".into()));
    }
    let linked_files = link.files.clone();
    let artifact = compile(&mut source, tuning, link, product)?;
    report_timings(tuning);

    let default_output = match product {
        Product::Executable => Some(source.stem()),
        Product::Object => Some(source.stem().with_added_extension("o")),
        Product::Clif | Product::Asm | Product::Frames => None,
    };
    let Some(path) = output.or(default_output) else { return write_stdout(artifact.into_bytes()) };
    source.check_can_overwrite(&path, Output::Other)?;
    if let Ok(target) = path.canonicalize()
        && linked_files.iter().any(|file| file.canonicalize().is_ok_and(|file| file == target))
    {
        return Err(Failure::Usage(format!("the output would overwrite {}; name another with -o", path.display())));
    }
    artifact.write(&path).map_err(|error| source.driver_failure(error))
}

/// `runtime`.
pub(super) fn runtime(path: &Path) -> Result<(), Failure> {
    if language_of(path).is_some() && path.exists() {
        return Err(Failure::Usage(format!("the output would overwrite the source file {}", path.display())));
    }
    let archive = kontra_backend::runtime_archive().map_err(Failure::other)?;
    kontra_backend::write_whole(path, &archive, false).map_err(Failure::other)
}

/// `run`. The program takes the place of this process, so this returns only if it fails.
pub(super) fn run(
    mut source: Source,
    tuning: &Tuning,
    link: LinkOptions,
    arguments: &[OsString],
) -> Result<(), Failure> {
    // `perf record` sets this for what it runs. It reads the symbols from the file, once the program has ended.
    let is_watched = link.line_tables || std::env::var_os("PERF_BUILDID_DIR").is_some();
    let contents = compile(&mut source, tuning, link, Product::Executable)?.into_bytes();
    let kept = if is_watched { OpenBinary::in_cache(&source.stem(), &contents) } else { None };
    let executable = match kept {
        Some(executable) => executable,
        None => OpenBinary::in_memory(&contents)?,
    };
    report_timings(tuning);
    let error = executable.command().arg0(source.stem()).args(arguments).exec();
    Err(Failure::Other(format!("cannot start the program: {error}")))
}

/// `run --interpret`.
pub(super) fn interpret(
    mut source: Source,
    tuning: &Tuning,
    link: LinkOptions,
    arguments: &[OsString],
) -> Result<(), Failure> {
    let program = source.convert_for_running()?;
    let program = driver(tuning).check_and_optimise(program).map_err(|error| source.driver_failure(error))?;

    let mut words = vec![source.stem().as_os_str().as_bytes().to_vec()];
    for argument in arguments {
        words.push(argument.as_bytes().to_vec());
    }
    let mut host = SystemHost::new(words);
    if !link.is_empty() {
        let library = phase::during("link", || kontra_backend::shared_library(&link)).map_err(Failure::other)?;
        host.load(&OpenBinary::in_memory(&library)?).map_err(Failure::Other)?;
    }
    report_timings(tuning);

    let end = phase::during("interpreter", || kontra_cps::interpret_locating(&program, &mut host));
    flush_output();
    end.map_err(|(stop, command)| match source.map().place(program.origin(command)) {
        Some(place) => Failure::Other(format!("{stop}\n --> {place}")),
        None => Failure::other(stop),
    })
}

fn driver(tuning: &Tuning) -> Driver<Recorded> {
    let checking = if tuning.verify_each { Checking::AfterEachPass } else { Checking::ordinary() };
    Driver { level: tuning.level, checking, observer: Recorded }
}

fn compile(source: &mut Source, tuning: &Tuning, link: LinkOptions, product: Product) -> Result<Artifact, Failure> {
    let program = source.convert_for_running()?;
    let surroundings = Surroundings { sources: source.map(), link };
    driver(tuning).compile(program, product, &surroundings).map_err(|error| source.driver_failure(error))
}

fn report_timings(tuning: &Tuning) {
    if tuning.timings {
        write_stderr(phase::timings());
    }
}
