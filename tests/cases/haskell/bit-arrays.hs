-- An unboxed array of `Bool` holds eight to a byte.
import Data.Array.ST
import Data.Array.Unboxed

primes :: Int -> UArray Int Bool
primes limit = runSTUArray $ do
  marks <- newArray (2, limit) True
  sequence_ [writeArray marks multiple False | n <- [2 .. limit], multiple <- [2 * n, 3 * n .. limit]]
  return marks

main = do
  mapM_ (\limit -> print [n | (n, True) <- assocs (primes limit)]) [1, 2, 9, 10, 17, 18, 67]
  let flags = listArray ('a', 'q') (cycle [True, False, False]) :: UArray Char Bool
  putStrLn [if flag then '#' else '.' | flag <- elems (flags // [('a', False), ('h', True), ('i', True)]) ++ elems flags]
