{-# LANGUAGE CPP #-}
-- prints: (6,"a'b",1.0)
import Foreign.C.Types

#define TWICE(x) ((x) + (x))

foreign import ccall unsafe "math.h cos" cosine :: CDouble -> CDouble

#if defined(NOWHERE)
this is skipped
#else
six = TWICE(3)
#endif

main = print (six, "a'b", cosine 0)
-- ----
-- A conditional on the compiler or the library takes the branch for GHC 9.0.
{-# LANGUAGE CPP #-}
-- prints: ("ghc 9.0","base 4.15")
#if __GLASGOW_HASKELL__ >= 900 && __GLASGOW_HASKELL__ < 902
compiler = "ghc 9.0"
#endif
#if MIN_VERSION_base(4,15,0) && !MIN_VERSION_base(4,16,0)
library = "base 4.15"
#endif
main = print (compiler, library)
-- ----
-- An extension can be given on the command line.
-- flags: -X CPP
-- prints: 42
#define ANSWER 42
main = print ANSWER
-- ----
-- The macros for the platform and for exact versions are GHC's.
{-# LANGUAGE CPP #-}
-- prints: ("linux","9.0.2","4.15.1.0","packages")
#if defined(linux_HOST_OS) && x86_64_HOST_ARCH && !defined(mingw32_HOST_OS)
platform = "linux"
#endif
#if MIN_VERSION_GLASGOW_HASKELL(8,10,7,0) && MIN_VERSION_GLASGOW_HASKELL(9,0,2,0)
#if !MIN_VERSION_GLASGOW_HASKELL(9,0,2,1) && !MIN_VERSION_GLASGOW_HASKELL(9,2,0,0)
compiler = __GLASGOW_HASKELL_FULL_VERSION__
#endif
#endif
#if MIN_VERSION_containers(0,5,9) && MIN_VERSION_base(4,15,1) && !MIN_VERSION_base(4,15,2)
packages = "packages"
#endif
main = print (platform, compiler, VERSION_base, packages)
