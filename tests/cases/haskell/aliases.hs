-- A recursion is polymorphic by way of a method, although the method is only another name for a function.
-- prints: 1[2].
data T a = L | N a (T [a])
instance Show a => Show (T a) where show = sh
sh L = "."
sh (N a t) = show a ++ show t
main = print (N 1 (N [2] L))
-- ----
-- The same holds with no dictionary, for a default method, and for a function that has a signature.
-- prints: (2,2,2)
data T a = L | N a (T (a, a))
class Sized f where
  size, depth, count :: f a -> Int
  next :: f a -> Maybe (f (a, a))
  depth = defaultDepth
instance Sized T where
  size = sizeOf
  count = countOf
  next t = case t of { L -> Nothing; N _ rest -> Just rest }
sizeOf L = 0 :: Int
sizeOf (N _ t) = 1 + size t
defaultDepth t = maybe 0 ((+ 1) . depth) (next t) :: Int
countOf :: T a -> Int
countOf L = 0
countOf (N _ t) = 1 + count t
main = let t = N 'a' (N ('b', 'c') L) in print (size t, depth t, count t)
-- ----
-- The method's function has one type, and uses another function at two.
-- prints: 2
newtype N = N Int
class Counted a where count :: a -> Int
instance Counted N where count = countN
countN (N 0) = 1
countN (N n) = again 'x' (n - 1) + again True (n - 1)
again x n = const (count (N n)) x
main = print (count (N 1))
