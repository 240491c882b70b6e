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
