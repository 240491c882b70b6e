//! `--package`.

use crate::Folder;

const GREET: &str = "\
cabal-version: 2.2
Name: greet-all
version: 1.2
-- A comment.
flag loud
  default: False
common shared
  default-extensions: LambdaCase, CPP
library
  import: shared
  hs-source-dirs: \"my src\"
  include-dirs: include
  exposed-modules:
    Greet
  other-modules: Util
  default-language: GHC2021
  if flag(loud) || impl(ghc < 8)
    cpp-options: -DMARK=1
  elif os(linux)
    cpp-options: -DMARK=2 -fplugin=missing.so
  else
    cpp-options: -DMARK=3
test-suite tests
  default-extensions: TemplateHaskell
";

fn with_packages() -> Folder {
    let folder = Folder::new();
    folder.prints("mkdir -p 'greet/my src' greet/include twice");
    folder.write("greet/greet.cabal", GREET);
    folder.write("greet/include/word.h", "#define WORD \"hello \"\n");
    folder.write(
        "greet/my src/Greet.hs",
        "module Greet where\nimport Util\nimport Twice\n#include \"word.h\"\n\
         greet = \\case Just name -> fst ((, ()) (twice WORD ++ name ++ mark))",
    );
    folder.write("greet/my src/Util.hs", "module Util where\nmark = show (MARK :: Int)");
    folder.write("twice/twice.cabal", "name: twice\nversion: 1\nlibrary {\nexposed-modules: Twice\n}\n");
    folder.write("twice/Twice.hs", "module Twice where\ntwice text = text ++ text");
    folder
}

#[test]
fn a_package_has_its_own_settings_and_its_own_modules() {
    let folder = with_packages();
    folder.write("Util.hs", "module Util where\nname = \"you\"");
    folder.write(
        "a.hs",
        "{-# LANGUAGE CPP #-}\nimport Greet\nimport Util\n\
         #if MIN_VERSION_greet_all(1,2,0) && !MIN_VERSION_greet_all(1,2,1) && !defined(MARK)\n\
         main = putStrLn (greet (Just name))\n#endif",
    );
    let outcome = folder.run("kontra run --interpret -O0 a.hs --package greet --package twice");
    assert_eq!((&*outcome.output, &*outcome.errors), ("hello hello you2\n", ""));
}

#[test]
fn what_a_package_does_not_offer_is_an_error() {
    let folder = with_packages();
    folder.write("a.hs", "import Util\nmain = putStrLn mark");
    folder.fails("kontra check a.hs --package greet", 1, "`Util`");
    folder.write("b.hs", "import Greet\nmain = putStrLn (greet Nothing)");
    folder.fails("kontra check b.hs --package greet", 1, "--package");
    folder.fails("kontra check b.hs --package greet/include", 1, "has 0");
    folder.fails("kontra check b.hs --package nowhere", 1, "cannot read");
}

#[test]
fn a_fault_in_a_description_has_its_line() {
    let folder = with_packages();
    folder.write("a.hs", "main = return ()");
    for (right, wrong, words) in [
        ("LambdaCase,", "Arrows,", "greet.cabal:8: the extension `Arrows`"),
        ("flag(loud)", "flag(quiet)", "greet.cabal:17: no flag"),
        ("import: shared", "import: other", "greet.cabal:10: no common stanza"),
        ("library\n", "executable x\n", "no `library`"),
    ] {
        folder.write("greet/greet.cabal", GREET.replace(right, wrong));
        folder.fails("kontra check a.hs --package greet", 1, words);
    }
}
