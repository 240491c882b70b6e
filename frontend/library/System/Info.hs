-- Defines the names of the platform and of the compiler. Like the macros of CPP, they are those of GHC 9.0.2.
-- Uses Base and Data.Version.

module System.Info (module System.Info) where

import Base
import Data.Version

os, arch, compilerName :: String
os = "linux"
arch = "x86_64"
compilerName = "ghc"

compilerVersion, fullCompilerVersion :: Version
compilerVersion = makeVersion [9, 0]
fullCompilerVersion = makeVersion [9, 0, 2]
