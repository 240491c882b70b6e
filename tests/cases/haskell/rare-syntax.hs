-- prints: ("3 3","none","zero",1)
both :: Show a => Integral a => a -> String
both n = show n ++ " " ++ show (toInteger n)

count n | n > 9 = "many" | let = "none"
name n = case n of { _ | n == 0, let -> "zero" }

main = print (both 3, count 1, name 0, case () of () | let {} -> 1)
-- ----
-- prints: (-128,7,2.5,64,9)
import Data.Bits
import Foreign.C.Types

foreign import ccall "llabs" magnitude :: CIntMax -> CULLong

main = print (127 + 1 :: CSChar, read "7" :: CInt, read "2.5" :: CDouble, finiteBitSize (0 :: CPtrdiff), magnitude (-9))
