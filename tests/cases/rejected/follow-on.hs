-- A binding that fails causes no error where it is used, whether directly or through other bindings.
-- errors: 1
class Shape a where area :: a -> Double
f x = not x && 'a' -- ERROR `Char`
g x = print (f x)
(a, b) = f 1
h :: c -> String
h x = show (f x) ++ show (area (f x + 1)) ++ show (length (f x))
newtype N = N Int
instance Show N where show (N n) = show (f n)
main = do
  print (f 1)
  g (read "1")
  let y = f 2
      z w = f w
  print (y, z 1, a == b)
  mapM_ print (f 3)
-- ----
-- Real errors are still reported, even beside such a use.
-- errors: 4
f x = not x && 'a' -- ERROR `Char`
g :: IO ()
g = do
  print (f 1)
  print (read "1") -- ERROR nothing says which
h = show (f 1, not) -- ERROR there is no instance
k = f (not 'b') -- ERROR `Bool` is expected
-- ----
{-# LANGUAGE FunctionalDependencies #-}
-- errors: 1
class Container c e | c -> e where first :: c -> e
f x = not x && 'a' -- ERROR `Char`
main = print (first (f 1))
-- ----
-- errors: 1
f :: Maybe -> Int -- ERROR it needs more type arguments
f _ = 1
main = print (f Nothing)
-- ----
{-# LANGUAGE ClosedOverloading #-}
-- errors: 1
overload size x = x + (1 :: Int)
overload size x = not x && 'a' -- ERROR `Char`
main = print (size True)
-- ----
{-# LANGUAGE GADTs #-}
-- errors: 1
data T a where { I :: Int -> T Int; B :: Bool -> T Bool }
f x = not x && 'a' -- ERROR `Char`
g :: Int -> String
g x = case f x of
  I n -> show n
  B b -> show b
main = putStrLn (g 1)
