-- Output is flushed before the message.
-- prints: before
-- fails: gave up
main = putStrLn "before" >> error "gave up"
-- ----
-- fails: failures.hs:2:1: Non-exhaustive patterns in function f
f (Just x) = x -- WARNING Nothing
main = f Nothing
-- ----
-- fails: divide by zero
main = print (1 `div` (0 :: Int))
-- ----
-- fails: Index (3) out of range ((1,2))
import Data.Array
main = print (listArray (1, 2 :: Int) "ab" ! 3)
-- ----
-- fails: needs its own value
main = let x = x + 1 :: Int in print x
-- ----
-- fails: must define `main`
module Library where
x = 1
-- ----
-- prints: 1
f _ = 1
f True = 2 -- WARNING
main = print (f True)
-- ----
-- The size in bytes would wrap round to a small one, so it is refused.
-- fails: Negative range size
import Data.Array.IO
main = do
  array <- newArray_ (0, 2 ^ 61) :: IO (IOUArray Int Int)
  writeArray array 100000000 1
  readArray array 100000000 >>= print
