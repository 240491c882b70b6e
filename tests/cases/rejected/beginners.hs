main = do
  x = 5 -- ERROR write `let x = …`
  print x
-- ----
main = do
  f x = 5 -- ERROR needs `let`
  print (f 1)
-- ----
main = print (1 != 2) -- ERROR is written `/=`
-- ----
main = print (5 % 2) -- ERROR `mod x y`
-- ----
main = print (len "a") -- ERROR `length xs`
-- ----
main = print (sort "ba") -- ERROR `import Data.List`
-- ----
f :: List Int -> Int -- ERROR `[a]`
f = length
-- ----
data T = A
x = T -- ERROR is a type or a class
-- ----
main = do
  n <- length "a" -- ERROR expects an `IO` action here; to name a plain value, write `let n = …`
  print n
-- ----
main = do
  t <- reverse "a" -- ERROR write `let t = …`
  putStrLn t
-- ----
main = do
  n <- 5 -- ERROR write `let n = …`
  print n
-- ----
f :: Maybe Int
f = do
  n <- Just 1
  length [n] -- ERROR of the monad `Maybe` here; to make a plain value the block's result
-- ----
f :: Monad m => m ()
f = do
  reverse "a" -- ERROR an action of its monad
  return ()
-- ----
f :: Maybe ()
f = do
  print 1 -- ERROR runs only in a block of `IO` actions
  return ()
-- ----
main = do
  map print "ab" -- ERROR `mapM_`
  return ()
-- ----
f :: String -> Int
f s = do
  putStrLn s -- ERROR a `do` block makes an action
  length s
-- ----
main = do
  print 1
  let x = 1 -- ERROR add a last statement
-- ----
main = putStrLn ("a" ++ getLine) -- ERROR run it in a `do` block
-- ----
f :: [Maybe Int] -> [[Int]]
f x = x -- ERROR a value of the type `Maybe` is not a list
-- ----
f :: Int -> Int
f x = return x -- ERROR gives its result without it
-- ----
f :: Int -> Int
f x = x / 2 -- ERROR has only whole numbers
-- ----
f :: Double -> Double
f x = mod x 2 -- ERROR this needs whole numbers
-- ----
f :: Int -> Double
f x = sqrt x -- ERROR `fromIntegral`
-- ----
main = print (mod (5 / 2) 2) -- ERROR must be whole
-- ----
main = putStrLn ("a" + "b") -- ERROR `++` joins strings
-- ----
main = print (True + 1) -- ERROR is not a type of numbers
-- ----
f :: Int -> Int
f x = x
main = print (f -1) -- ERROR A negative argument
-- ----
f :: int -> int
f x = x + 1 -- ERROR did you mean `Int`?
-- ----
f :: Num -> Num -- ERROR a class is not a type
f x = x
-- ----
f :: Int -> Int
f x y = x -- ERROR this equation of `f` takes 2
-- ----
f :: Int -> Int -> Int
f x y = x
main = print (f(1, 2)) -- ERROR separated by spaces
-- ----
main = print "a" ++ "b" -- ERROR write `print (x ++ y)`
-- ----
main = print length "a" -- ERROR put parentheses around `length …`
-- ----
main =
  putStrLn "a"
  putStrLn "b" -- ERROR starts a new statement
-- ----
f :: [Int] -> Int
f xs = xs[0] -- ERROR `xs !! i`
-- ----
main = print (True and False) -- ERROR `&&`
-- ----
f x = if x = 2 then 1 else 2 -- ERROR `==` compares
-- ----
f x = if x then 1
g = 2 -- ERROR every `if` has an `else`
-- ----
// comment -- ERROR a comment starts with
-- ----
def f(x): x -- ERROR with no keyword
-- ----
f : Int -> Int -- ERROR two colons
-- ----
f x = case x of
  1 = 2 -- ERROR use `->`
-- ----
f x =
  | x = 1 -- ERROR before the first `|`
-- ----
f x
  | else = 1 -- ERROR `otherwise`
-- ----
main =
  s <- getLine -- ERROR is `do` missing
-- ----
f = map (x -> x) -- ERROR without a name
-- ----
f type = 1 -- ERROR reserved
-- ----
x = 1
import Data.List -- ERROR imports come before
-- ----
f x:xs = x -- ERROR needs parentheses
-- ----
x = 1 < 2 < 3 -- ERROR do not chain
-- ----
x = 2 * -1 -- ERROR a negative operand
