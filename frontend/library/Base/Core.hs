-- Defines `Bool`, `Ordering`, `Maybe`, `Either` and `String`, the classes `Eq` and `Ord`, and the basic combinators.
--
-- Uses Enum, Foldable, Monad, Read and Show, only for the classes that its types derive.
--
-- The compiler knows `Bool`, `True`, `False`, `otherwise`, `$`, `Eq`, `==` and `Ord`, and implements `seq`. Derived
-- code also uses `compare`, `EQ`, `thenCompare`, `<=`, `>=`, `>`, `&&`, `.` and `id`.
--
-- The files in this folder are one module, `Base`, which only the library can import. They share one scope and have no
-- imports, so the comment at the head of each says which of the others it uses. A name that the compiler knows, or that
-- derived code uses, cannot be changed here alone. These types are built into the compiler, and are in scope too:
-- `Int`, `Integer`, `Double`, `Char`, `IO`, functions, lists, tuples, and the IR's `Bytes`, `Cell` and `Slots` (an
-- array).
--
-- Throughout the library, a higher-order function keeps its function argument out of its loop, which is usually called
-- `go`. Inlining it then gives a loop that is specialised to that argument.

infixr 9 .
infix 4 ==, /=, <, <=, >=, >
infixr 3 &&
infixr 2 ||
infixr 0 $, $!, `seq`

-- * Small data types

data Bool = False | True deriving (Eq, Ord, Show, Read, Enum, Bounded, Ix)

data Ordering = LT | EQ | GT deriving (Eq, Ord, Show, Read, Enum, Bounded, Ix)

data Maybe a = Nothing | Just a deriving (Eq, Ord, Show, Read, Functor, Foldable, Traversable)

data Either a b = Left a | Right b deriving (Eq, Ord, Show, Read, Functor, Foldable, Traversable)

type String = [Char]

-- * Equality and order

class Eq a where
  (==), (/=) :: a -> a -> Bool
  x == y = not (x /= y)
  x /= y = not (x == y)

class Eq a => Ord a where
  compare :: a -> a -> Ordering
  (<), (<=), (>), (>=) :: a -> a -> Bool
  max, min :: a -> a -> a
  compare x y = if x == y then EQ else if x <= y then LT else GT
  x < y = case compare x y of { LT -> True; _ -> False }
  x <= y = case compare x y of { GT -> False; _ -> True }
  x > y = case compare x y of { GT -> True; _ -> False }
  x >= y = case compare x y of { LT -> False; _ -> True }
  max x y = if x <= y then y else x
  min x y = if x <= y then x else y

-- * Functions

foreign import prim "seq" seq :: a -> b -> b

id :: a -> a
id x = x

const :: a -> b -> a
const x _ = x

asTypeOf :: a -> a -> a
asTypeOf x _ = x

(.) :: (b -> c) -> (a -> b) -> a -> c
outer . inner = \x -> outer (inner x)

flip :: (a -> b -> c) -> b -> a -> c
flip f second first = f first second

($), ($!) :: (a -> b) -> a -> b
f $ x = f x
f $! !x = f x

until :: (a -> Bool) -> (a -> a) -> a -> a
until done step = go where go x = if done x then x else go (step x)

-- * Booleans, sums and pairs

otherwise :: Bool
otherwise = True

not :: Bool -> Bool
not b = if b then False else True

(&&), (||) :: Bool -> Bool -> Bool
a && b = if a then b else False
a || b = if a then True else b

maybe :: b -> (a -> b) -> Maybe a -> b
maybe absent present m = case m of { Just x -> present x; Nothing -> absent }

either :: (a -> c) -> (b -> c) -> Either a b -> c
either onLeft onRight e = case e of { Left x -> onLeft x; Right y -> onRight y }

fst :: (a, b) -> a
fst (first, _) = first

snd :: (a, b) -> b
snd (_, second) = second

curry :: ((a, b) -> c) -> a -> b -> c
curry f first second = f (first, second)

uncurry :: (a -> b -> c) -> (a, b) -> c
uncurry f ~(first, second) = f first second

-- * Helpers for instances of `Ord`

-- Combines two comparisons lexicographically. The second is evaluated only if the first is a tie.
thenCompare :: Ordering -> Ordering -> Ordering
thenCompare EQ later = later
thenCompare decided _ = decided

-- Defines `compare` from `<` and `==`, for the types where those are the cheap tests.
compareByLess :: Ord a => a -> a -> Ordering
compareByLess x y = if x < y then LT else if x == y then EQ else GT
