{-# LANGUAGE PatternSynonyms, ViewPatterns, GADTs, RecordWildCards, NamedFieldPuns, BangPatterns #-}
{-# LANGUAGE ScopedTypeVariables, TypeApplications, DuplicateRecordFields, RecursiveDo #-}
import Data.IORef
import Shapes.Queue (Cat (..), Dog (..), Queue (..), Size (..), pattern One)
import Text.Read (readMaybe)

total :: Queue Int -> Int
total Nil = 0
total (x :> rest) = x + total rest

pattern Point {px, py} = (px, py)
pattern Two a b = [a, b]
pattern Forced x <- Just !x where Forced = Just
pattern First x <- x : _

pattern Answer :: (Eq a, Num a) => a
pattern Answer = 42

pattern Parsed :: forall a. Read a => a -> String
pattern Parsed x <- (readMaybe @a -> Just x)

data Some where Some :: Show a => a -> Some

pattern Shown :: () => Show b => b -> Maybe Some
pattern Shown x = Just (Some x)

pattern Wrapped :: f a -> (f a, ())
pattern Wrapped x = (x, ())

describe :: String -> String
describe (Parsed (Answer :: Int)) = "the answer"
describe (Parsed (First c)) = [c]
describe _ = "other"

data Node = Node Int (IORef Node)

main :: IO ()
main = do
  print (total (1 :> 2 :> Nil), [n | Half n <- [Zero, One, Size 6]], half (Half 4), (Size 2) {half = 5})
  let Point {..} = Point {py = 'y', px = True}
      Two low high = Two 1 2
      Wrapped inner = Wrapped "inner"
  print (px, py, (1, 2) {px = "new"}, low + high, inner, Answer @Double, [x | Forced x <- [Forced 1, Nothing]])
  print (map describe ["42", "\"text\"", "7"], [show x | Shown x <- [Shown 'a', Nothing, Shown ()]])

  let cat = Cat {name = "Tom", lives = 9}
      rename Dog {name, ..} = Dog {name = name ++ "!", ..}
  print (rename (Dog "Rex" 1), name (cat :: Cat), cat {name = "Kit", lives = 1}, (cat :: Cat) {name = ""})

  rec first <- newIORef (Node 1 second)
      second <- newIORef (Node 2 first)
  Node _ next <- readIORef first
  Node n _ <- readIORef next
  print n
  -- The `print` is outside the recursion, or it would loop.
  mdo xs <- pure (1 : ys)
      let ys = 2 : zs
      zs <- pure (3 : xs)
      print (take 5 xs)
      ones <- pure (1 : ones)
      print (take 2 ones)
