-- Defines the comparisons and the arithmetic of `Int` and `Integer`, on top of the IR's primitives.
--
-- Uses Core, Enum and Number for the classes, and Exception for `DivideByZero` and `Overflow`.
--
-- The compiler knows nothing here by name. It builds and matches the literals of both types itself, without calling
-- `fromInteger`.

-- * `Int`

foreign import prim "i64.add" addInt :: Int -> Int -> Int
foreign import prim "i64.sub" subtractInt :: Int -> Int -> Int
foreign import prim "i64.mul" multiplyInt :: Int -> Int -> Int
foreign import prim "i64.quot" quotInt :: Int -> Int -> Int
foreign import prim "i64.rem" remInt :: Int -> Int -> Int
foreign import prim "i64.div" divInt :: Int -> Int -> Int
foreign import prim "i64.mod" modInt :: Int -> Int -> Int
foreign import prim "i64.eq" equalInt :: Int -> Int -> Bool
foreign import prim "i64.lt" lessInt :: Int -> Int -> Bool
foreign import prim "i64.le" atMostInt :: Int -> Int -> Bool
-- This compares the two as unsigned numbers. So `lessUnsigned n limit` tests 0 <= n && n < limit in one step, which the
-- library often relies on.
foreign import prim "i64.ult" lessUnsigned :: Int -> Int -> Bool
foreign import prim "i64.to_int" intToInteger :: Int -> Integer
foreign import prim "int.to_i64" integerToInt :: Integer -> Int

instance Eq Int where
  (==) = equalInt

instance Ord Int where
  compare = compareByLess
  (<) = lessInt
  (<=) = atMostInt
  -- The `seq` keeps the operands evaluated from left to right, although the primitive takes them the other way round.
  x > y = x `seq` lessInt y x
  x >= y = x `seq` atMostInt y x

instance Bounded Int where
  minBound = -9223372036854775808
  maxBound = 9223372036854775807

instance Num Int where
  (+) = addInt
  (-) = subtractInt
  (*) = multiplyInt
  abs n = if n < 0 then negate n else n
  signum n = if n < 0 then -1 else if n == 0 then 0 else 1
  fromInteger = integerToInt
  fromWord bits = bits

instance Real Int where
  toRational n = toInteger n :% 1

instance Integral Int where
  quot !n d = case d of { 0 -> divideByZero; -1 -> negatedQuotient n; _ -> quotInt n d }
  div !n d = case d of { 0 -> divideByZero; -1 -> negatedQuotient n; _ -> divInt n d }
  rem !n d = if d == 0 then divideByZero else remInt n d
  mod !n d = if d == 0 then divideByZero else modInt n d
  -- Where the quotient overflows, the remainder can still be used.
  quotRem !n d = if d == -1 && n == minBound then (overflow, 0) else let { !q = quot n d; !r = n - q * d } in (q, r)
  divMod !n d = if d == -1 && n == minBound then (overflow, 0) else let { !q = div n d; !r = n - q * d } in (q, r)
  toInteger = intToInteger

-- Divides by -1, which is the only division that can overflow.
negatedQuotient :: Int -> Int
negatedQuotient n = if n == minBound then overflow else negate n

divideByZero, overflow :: a
divideByZero = throw DivideByZero
overflow = throw Overflow

-- * `Integer`

foreign import prim "int.add" addInteger :: Integer -> Integer -> Integer
foreign import prim "int.sub" subtractInteger :: Integer -> Integer -> Integer
foreign import prim "int.mul" multiplyInteger :: Integer -> Integer -> Integer
foreign import prim "int.quot" quotInteger :: Integer -> Integer -> Integer
foreign import prim "int.rem" remInteger :: Integer -> Integer -> Integer
foreign import prim "int.gcd" gcdInteger :: Integer -> Integer -> Integer
foreign import prim "int.eq" equalInteger :: Integer -> Integer -> Bool
foreign import prim "int.lt" lessInteger :: Integer -> Integer -> Bool
foreign import prim "int.le" atMostInteger :: Integer -> Integer -> Bool
-- This gives the number of bits in the magnitude.
foreign import prim "int.bits" bitLength :: Integer -> Int

instance Eq Integer where
  (==) = equalInteger

instance Ord Integer where
  compare = compareByLess
  (<) = lessInteger
  (<=) = atMostInteger
  x > y = x `seq` lessInteger y x
  x >= y = x `seq` atMostInteger y x

instance Num Integer where
  (+) = addInteger
  (-) = subtractInteger
  (*) = multiplyInteger
  abs n = if n < 0 then negate n else n
  signum n = if n < 0 then -1 else if n == 0 then 0 else 1
  fromInteger n = n

instance Real Integer where
  toRational n = n :% 1

instance Integral Integer where
  quot !n d = if d == 0 then divideByZero else quotInteger n d
  rem !n d = if d == 0 then divideByZero else remInteger n d
  div n d = if n >= 0 && d > 0 then quotInteger n d else fst (divMod n d)
  mod n d = let !r = rem n d in if r /= 0 && (r < 0) /= (d < 0) then r + d else r
  quotRem n d = let { !q = quot n d; !r = n - q * d } in (q, r)
  toInteger n = n
  commonDivisor = gcdInteger
