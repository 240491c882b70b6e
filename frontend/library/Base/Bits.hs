-- Defines the classes `Bits` and `FiniteBits`, and their instances for `Int`, `Integer` and `Bool`.
--
-- Uses Core, Int and Number, Exception for errors, and Enum, Foldable and List for the default methods.
--
-- The compiler knows nothing here by name.

infixl 8 `shift`, `shiftL`, `shiftR`, `unsafeShiftL`, `unsafeShiftR`, `rotate`, `rotateL`, `rotateR`
infixl 7 .&.
infixl 6 `xor`
infixl 5 .|.

-- * Classes

class Eq a => Bits a where
  (.&.), (.|.), xor :: a -> a -> a
  complement :: a -> a
  shift, shiftL, shiftR, unsafeShiftL, unsafeShiftR, rotate, rotateL, rotateR :: a -> Int -> a
  setBit, clearBit, complementBit :: a -> Int -> a
  zeroBits :: a
  bit :: Int -> a
  testBit :: a -> Int -> Bool
  bitSizeMaybe :: a -> Maybe Int
  bitSize, popCount :: a -> Int
  isSigned :: a -> Bool
  shift x by = if by < 0 then shiftR x (negate by) else shiftL x by
  shiftL x by = shift x by
  shiftR x by = shift x (negate by)
  unsafeShiftL x by = shiftL x by
  unsafeShiftR x by = shiftR x by
  rotate x by = if by < 0 then rotateR x (negate by) else rotateL x by
  rotateL x by = rotate x by
  rotateR x by = rotate x (negate by)
  setBit x at = x .|. bit at
  clearBit x at = x .&. complement (bit at)
  complementBit x at = xor x (bit at)
  zeroBits = clearBit (bit 0) 0
  testBit x at = x .&. bit at /= zeroBits
  bitSize x = maybe (error "bitSize is undefined") id (bitSizeMaybe x)

class Bits a => FiniteBits a where
  finiteBitSize, countLeadingZeros, countTrailingZeros :: a -> Int
  countLeadingZeros x = length (takeWhile (not . testBit x) (reverse [0 .. finiteBitSize x - 1]))
  countTrailingZeros x = length (takeWhile (not . testBit x) [0 .. finiteBitSize x - 1])

-- * `Int`

foreign import prim "i64.and" andInt :: Int -> Int -> Int
foreign import prim "i64.or" orInt :: Int -> Int -> Int
foreign import prim "i64.xor" xorInt :: Int -> Int -> Int
-- These three shifts take their distance modulo 64.
foreign import prim "i64.shl" leftInt :: Int -> Int -> Int
foreign import prim "i64.shr" rightInt :: Int -> Int -> Int
foreign import prim "i64.ushr" rightUnsigned :: Int -> Int -> Int
foreign import prim "i64.popcount" popCountInt :: Int -> Int
foreign import prim "i64.clz" leadingZerosInt :: Int -> Int
foreign import prim "i64.ctz" trailingZerosInt :: Int -> Int

-- Gives the result of a shift, unless the distance is negative, which is an error.
shiftedOut :: Int -> a -> a
shiftedOut by result = if by < 0 then throw Overflow else result

instance Bits Int where
  (.&.) = andInt
  (.|.) = orInt
  xor = xorInt
  complement n = xorInt n (-1)
  shiftL !n by = if lessUnsigned by 64 then leftInt n by else shiftedOut by 0
  shiftR !n by = if lessUnsigned by 64 then rightInt n by else shiftedOut by (rightInt n 63)
  unsafeShiftL = leftInt
  unsafeShiftR = rightInt
  rotate n by = leftInt n by .|. rightUnsigned n (negate by)
  zeroBits = 0
  bit at = shiftL 1 at
  bitSizeMaybe _ = Just 64
  popCount = popCountInt
  isSigned _ = True

instance FiniteBits Int where
  finiteBitSize _ = 64
  countLeadingZeros = leadingZerosInt
  countTrailingZeros = trailingZerosInt

-- * `Integer`

foreign import prim "int.and" andInteger :: Integer -> Integer -> Integer
foreign import prim "int.or" orInteger :: Integer -> Integer -> Integer
foreign import prim "int.xor" xorInteger :: Integer -> Integer -> Integer
foreign import prim "int.shl" leftInteger :: Integer -> Int -> Integer
foreign import prim "int.shr" rightInteger :: Integer -> Int -> Integer

instance Bits Integer where
  (.&.) = andInteger
  (.|.) = orInteger
  xor = xorInteger
  complement n = -1 - n
  shiftL n by = shiftedOut by (leftInteger n by)
  shiftR n by = shiftedOut by (rightInteger n by)
  rotate n by = shift n by
  zeroBits = 0
  bit at = shiftL 1 at
  bitSizeMaybe _ = Nothing
  -- A long number is split in halves, which avoids copying all of it once for each word.
  popCount n | n < 0 = negate (popCount (negate n))
             | bitLength n <= 64 = popCountInt (fromInteger n)
             | otherwise = let half = quot (bitLength n) 2 in popCount (shiftR n half) + popCount (n .&. (bit half - 1))
  isSigned _ = True

-- * `Bool`

instance FiniteBits Bool where finiteBitSize _ = 1

instance Bits Bool where
  (.&.) = (&&)
  (.|.) = (||)
  xor a b = a /= b
  complement = not
  shift b by = b && by == 0
  rotate b _ = b
  bit at = at == 0
  bitSizeMaybe _ = Just 1
  popCount = fromEnum
  isSigned _ = False
