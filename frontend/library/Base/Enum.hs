-- Defines the classes `Bounded`, `Enum` and `Ix`, the `Enum` instances of `Int` and `Integer`, the `Ix` instances of
-- those and of `Char`, and the ranges that the fractional types share.
--
-- Uses Core, Int, List and Number, Char for `ord`, Sized for `quotUnsigned`, and Exception and Show for errors.
--
-- The compiler knows the three classes and derives their methods, and translates ranges to `enumFrom`, `enumFromThen`,
-- `enumFromTo` and `enumFromThenTo`. Derived code also uses `badEnum`, `pastTheEnd` and `badToEnum`.

-- * Enumerations

class Bounded a where
  minBound, maxBound :: a

class Enum a where
  succ, pred :: a -> a
  toEnum :: Int -> a
  fromEnum :: a -> Int
  enumFrom :: a -> [a]
  enumFromThen, enumFromTo :: a -> a -> [a]
  enumFromThenTo :: a -> a -> a -> [a]
  succ x = toEnum (fromEnum x + 1)
  pred x = toEnum (fromEnum x - 1)
  enumFrom x = map toEnum [fromEnum x ..]
  enumFromThen x y = map toEnum [fromEnum x, fromEnum y ..]
  enumFromTo x z = map toEnum [fromEnum x .. fromEnum z]
  enumFromThenTo x y z = map toEnum [fromEnum x, fromEnum y .. fromEnum z]

-- Throws the error of a method of one of the library's types, given the names of the type and of the method.
badEnum :: String -> String -> a
badEnum name method = errorWithoutStackTrace ("Prelude.Enum." ++ name ++ "." ++ method ++ ": bad argument")

-- Throws the error of a derived `succ` or `pred` of a user's type. The end is "first" or "last".
pastTheEnd :: String -> String -> String -> a
pastTheEnd name method end =
  error (method ++ "{" ++ name ++ "}: tried to take `" ++ method ++ "' of " ++ end ++ " tag in enumeration")

badToEnum :: String -> Int -> Int -> a
badToEnum name n highest =
  error ("toEnum{" ++ name ++ "}: tag (" ++ show n ++ ") is outside of enumeration's range (0," ++ show highest ++ ")")

-- * Ranges of integers

-- A range of `Int`s works out beforehand where it stops, so that its loop needs one test for each element, and is right
-- even if it reaches `maxBound`.
instance Enum Int where
  succ n = if n == maxBound then badEnum "Int" "succ" else n + 1
  pred n = if n == minBound then badEnum "Int" "pred" else n - 1
  toEnum n = n
  fromEnum n = n
  enumFrom n = enumFromTo n maxBound
  enumFromThen x y = enumFromThenTo x y (if y >= x then maxBound else minBound)
  enumFromTo first final = intsFrom first (endOfRange first final)
  enumFromThenTo first second final = intsBy first (second - first) (stepsUpTo first second final)

-- Gives one less than the length of a range, as an unsigned number. That is -1 if the range is empty. If its stride is
-- zero it never ends, and -2 is a count that will not run out. That also stands for the range of all 2^64 numbers,
-- which would look empty.
stepsUpTo :: Int -> Int -> Int -> Int
stepsUpTo first second final
  | second >= first = if first > final then -1 else steps (final - first) (second - first)
  | otherwise = if first < final then -1 else steps (first - final) (first - second)
  where
    steps distance stride
      | stride == 0 = -2
      | otherwise = let count = quotUnsigned distance stride in if count == -1 then -2 else count

-- Counts up to `end`, which is left out, and which may have wrapped round.
intsFrom :: Int -> Int -> [Int]
intsFrom !n !end = if n == end then [] else let !next = n + 1 in n : intsFrom next end

-- Gives the `end` for `intsFrom`. The range of all 2^64 numbers would look empty, so it stops one short, which no
-- program can live to see.
endOfRange :: Int -> Int -> Int
endOfRange first final
  | first > final = first
  | final + 1 == first = final
  | otherwise = final + 1

-- Counts in strides. The third argument is the number of steps that are left, as `stepsUpTo` gives it.
intsBy :: Int -> Int -> Int -> [Int]
intsBy !n !stride left =
  if left == -1 then [] else let { !next = n + stride; !fewer = left - 1 } in n : intsBy next stride fewer

instance Enum Integer where
  succ n = n + 1
  pred n = n - 1
  toEnum = toInteger
  fromEnum = fromInteger
  enumFrom !n = n : enumFrom (n + 1)
  enumFromThen first second = iterate' (+ (second - first)) first
  enumFromTo n final = if n > final then [] else n : enumFromTo (n + 1) final
  enumFromThenTo first second final =
    takeWhile (if second >= first then (<= final) else (>= final)) (enumFromThen first second)

-- * Ranges of fractional numbers

-- Each element is computed from the first, so that rounding errors do not add up.
fractionalFrom :: Fractional a => a -> [a]
fractionalFrom first = go 0 where go !steps = let !x = first + steps in x : go (steps + 1)

fractionalFromThen :: Fractional a => a -> a -> [a]
fractionalFromThen first second = go 0
  where go !steps = let !x = first + steps * (second - first) in x : go (steps + 1)

-- A fractional range goes on until it is more than half a step past its limit.
fractionalFromTo :: (Ord a, Fractional a) => a -> a -> [a]
fractionalFromTo first final = takeWhile (<= final + 1 / 2) (fractionalFrom first)

fractionalFromThenTo :: (Ord a, Fractional a) => a -> a -> a -> [a]
fractionalFromThenTo first second final =
  takeWhile (if second >= first then (<= limit) else (>= limit)) (fractionalFromThen first second)
  where limit = final + (second - first) / 2

-- * Indices

-- `unsafeIndex` may assume that the index is in range. An instance defines it, or `index`, or both.
class Ord a => Ix a where
  range :: (a, a) -> [a]
  index, unsafeIndex :: (a, a) -> a -> Int
  inRange :: (a, a) -> a -> Bool
  rangeSize :: (a, a) -> Int
  index limits i = if inRange limits i then unsafeIndex limits i else indexOutOfRange
  unsafeIndex limits i = index limits i
  rangeSize limits@(_, high) = if inRange limits high then unsafeIndex limits high + 1 else 0

indexOutOfRange :: a
indexOutOfRange = errorWithoutStackTrace "Error in array index"

badIndex :: Show a => String -> a -> a -> a -> b
badIndex name low high i =
  errorWithoutStackTrace ("Ix{" ++ name ++ "}.index: Index (" ++ shows i ") out of range (" ++ shows (low, high) ")")

-- This is strict and not overloaded, so that a bounds check need not box its numbers for the sake of the error.
badInt :: Int -> Int -> Int -> a
badInt !low !high !i = badIndex "Int" low high i

instance Ix Int where
  range (low, high) = [low .. high]
  index (low, high) i = if inRange (low, high) i then i - low else badInt low high i
  unsafeIndex (low, _) i = i - low
  inRange (low, high) i = low <= i && i <= high

instance Ix Integer where
  range (low, high) = [low .. high]
  index (low, high) i = if inRange (low, high) i then fromInteger (i - low) else badIndex "Integer" low high i
  unsafeIndex (low, _) i = fromInteger (i - low)
  inRange (low, high) i = low <= i && i <= high

instance Ix Char where
  range (low, high) = [low .. high]
  index (low, high) c = if inRange (low, high) c then ord c - ord low else badIndex "Char" low high c
  unsafeIndex (low, _) c = ord c - ord low
  inRange (low, high) c = low <= c && c <= high
