-- Defines `Sized`, which implements the integers of every fixed width, and `Word`. Data.Int and Data.Word define the
-- other widths. Each such type is a newtype over `Sized` that derives its instances.
--
-- Uses Bits, Core, Enum and Number for the classes, Int for the arithmetic, Read and Show for `Word`, and Exception and
-- List.
--
-- The compiler knows nothing here by name.

foreign import prim "i64.uquot" quotUnsigned :: Int -> Int -> Int
foreign import prim "i64.urem" remUnsigned :: Int -> Int -> Int

-- * Widths

-- The type `w` only selects an instance. Neither method looks at its argument.
class Width w where
  width :: Sized w -> Int
  hasSign :: Sized w -> Bool

-- The `Int` is always narrowed: the bits above the width are copies of the sign bit, or zeros if there is no sign.
newtype Sized w = Sized Int deriving Eq

-- Wraps a number round to the width.
narrow :: forall w. Width w => Int -> Sized w
narrow n
  | spare == 0 = Sized n
  | hasSign (Sized 0 :: Sized w) = Sized (rightInt (leftInt n spare) spare)
  | otherwise = Sized (n .&. rightUnsigned (-1) spare)
  where spare = 64 - width (Sized 0 :: Sized w)

-- Gives the bits within the width, with zeros above them.
lowBits :: Width w => Sized w -> Int
lowBits x@(Sized n) = n .&. rightUnsigned (-1) (64 - width x)

-- * Instances for every width

instance Width w => Ord (Sized w) where
  compare = compareByLess
  x@(Sized a) < Sized b = if hasSign x then a < b else lessUnsigned a b
  x <= y = not (y < x)
  x > y = y < x
  x >= y = not (x < y)

instance Width w => Bounded (Sized w) where
  minBound = let zero = Sized 0 :: Sized w in if hasSign zero then bit (width zero - 1) else zero
  maxBound = complement minBound

instance Width w => Num (Sized w) where
  Sized a + Sized b = narrow (a + b)
  Sized a - Sized b = narrow (a - b)
  Sized a * Sized b = narrow (a * b)
  abs x = if x < 0 then negate x else x
  signum x = if x < 0 then -1 else if x == 0 then 0 else 1
  fromInteger n = narrow (fromInteger n)
  fromWord = narrow

instance Width w => Real (Sized w) where
  toRational x = toInteger x :% 1

-- Divides with the first operation if the type has a sign, and with the second if not. A result that narrowing would
-- change comes from `minBound` divided by -1.
divideSized :: Width w => (Int -> Int -> Int) -> (Int -> Int -> Int) -> Sized w -> Sized w -> Sized w
divideSized signed unsigned x@(Sized a) (Sized b)
  | b == 0 = divideByZero
  | not (hasSign x) = Sized (unsigned a b)
  | otherwise = case narrow (signed a b) of result@(Sized n) -> if n == signed a b then result else throw Overflow

instance Width w => Integral (Sized w) where
  quot x y = divideSized quot quotUnsigned x y
  rem x y = divideSized rem remUnsigned x y
  div x y = divideSized div quotUnsigned x y
  mod x y = divideSized mod remUnsigned x y
  quotRem x y
    | hasSign x && y == -1 && x == minBound = (overflow, 0)
    | otherwise = let { !q = quot x y; !r = x - q * y } in (q, r)
  toInteger x@(Sized n) = maybe (toInteger n) unsignedToInteger (asWord x)
  asWord x@(Sized n) = if width x < 64 || hasSign x then Nothing else Just n

-- Reads 64 bits as an unsigned number. The constant is 2^64.
unsignedToInteger :: Int -> Integer
unsignedToInteger bits = if bits >= 0 then toInteger bits else toInteger bits + 18446744073709551616

instance Width w => Enum (Sized w) where
  succ x = if x == maxBound then badEnum (nameOf x) "succ" else x + 1
  pred x = if x == minBound then badEnum (nameOf x) "pred" else x - 1
  toEnum n = let x = narrow n in if toInteger x == toInteger n then x else badEnum (nameOf x) "toEnum"
  fromEnum x@(Sized n) = if hasSign x || n >= 0 then n else badEnum (nameOf x) "fromEnum"
  enumFrom x = enumFromTo x maxBound
  enumFromThen x y = enumFromThenTo x y (if y >= x then maxBound else minBound)
  enumFromTo first final = if first > final then [] else go first where go x = x : if x == final then [] else go (x + 1)
  enumFromThenTo x y z = map fromInteger [toInteger x, toInteger y .. toInteger z]

instance Width w => Ix (Sized w) where
  range (low, high) = [low .. high]
  unsafeIndex (Sized low, _) (Sized n) = n - low
  inRange (low, high) x = low <= x && x <= high

instance Width w => Bits (Sized w) where
  Sized a .&. Sized b = Sized (a .&. b)
  Sized a .|. Sized b = Sized (a .|. b)
  xor (Sized a) (Sized b) = Sized (xor a b)
  complement (Sized n) = narrow (complement n)
  shiftL (Sized n) by = narrow (shiftL n by)
  shiftR x@(Sized n) by
    | hasSign x = Sized (shiftR n by)
    | otherwise = Sized (if lessUnsigned by 64 then rightUnsigned n by else shiftedOut by 0)
  rotate x by =
    let left = mod by (width x) in narrow (leftInt (lowBits x) left .|. rightUnsigned (lowBits x) (width x - left))
  zeroBits = Sized 0
  bit at = narrow (bit at)
  bitSizeMaybe x = Just (width x)
  popCount x = popCount (lowBits x)
  isSigned = hasSign

instance Width w => FiniteBits (Sized w) where
  finiteBitSize = width
  countLeadingZeros x = leadingZerosInt (lowBits x) - (64 - width x)
  countTrailingZeros x = min (width x) (trailingZerosInt (lowBits x))

showsIntegral :: Integral a => Int -> a -> ShowS
showsIntegral level n = showsPrec level (toInteger n)

-- * `Word`

newtype Word = Word (Sized Word) deriving (Eq, Ord, Bounded, Num, Real, Enum, Integral, Ix, Bits, FiniteBits)
instance Width Word where { width _ = 64; hasSign _ = False }
instance Show Word where showsPrec = showsIntegral
instance Read Word where readsPrec = readsIntegral

-- Gives the name of the type, for error messages.
nameOf :: Width w => Sized w -> String
nameOf x = (if hasSign x then "Int" else "Word") ++ show (width x)
