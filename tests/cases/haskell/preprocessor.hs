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
