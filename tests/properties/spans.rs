//! The places in the source that the commands of converted Haskell have.

use kontra_cps::Command;
use kontra_frontend::Sources;
use kontra_frontend::haskell::{Compilation, Files, Home, ModuleFile};

struct NoFiles;

impl Files for NoFiles {
    fn find(&mut self, _: &str, _: Home) -> Option<Result<ModuleFile, String>> {
        None
    }

    fn preprocess(&mut self, _: &str, text: &str, _: Home) -> Result<String, String> {
        Ok(text.into())
    }

    fn extensions(&self, _: Home) -> &[String] {
        &[]
    }
}

#[test]
fn what_follows_a_local_recursive_group_does_not_take_its_place() {
    let text = "module M where\npartial b | b = go b\n  where go x = go x\n";
    let mut sources = Sources::new("M.hs", text.into());
    let compilation = Compilation { sources: &mut sources, files: &mut NoFiles, is_literate: false };
    let (program, _) = compilation.whole().result.unwrap();

    let mut places = Vec::new();
    for id in program.commands() {
        let span = program.span(id);
        if let Command::Jump(target, _) = program[id]
            && program.name(target).contains("patternFailure")
            && sources.file(span).name() == "M.hs"
        {
            places.push(&text[sources.main().range(span)]);
        }
    }
    assert_eq!(places, ["partial"]);
}
