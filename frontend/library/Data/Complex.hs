-- Defines `Complex`, with its numeric instances and its polar form.
-- Uses Base and Control.Monad.Fix.

module Data.Complex (module Data.Complex) where

import Base
import Control.Monad.Fix

infix 6 :+

data Complex a = !a :+ !a deriving (Eq, Show, Read, Functor, Foldable, Traversable)

realPart, imagPart :: Complex a -> a
realPart (x :+ _) = x
imagPart (_ :+ y) = y

conjugate :: Num a => Complex a -> Complex a
conjugate (x :+ y) = x :+ negate y

mkPolar :: Floating a => a -> a -> Complex a
mkPolar radius angle = radius * cos angle :+ radius * sin angle

cis :: Floating a => a -> Complex a
cis angle = cos angle :+ sin angle

polar :: RealFloat a => Complex a -> (a, a)
polar z = (magnitude z, phase z)

-- Where the squares might overflow or vanish, `magnitude` first scales the parts by a power of two, which is exact.
magnitude, phase :: RealFloat a => Complex a -> a
magnitude (x :+ y)
  | squares > 1.0e-30 && squares < 1.0e30 = sqrt squares
  | otherwise = scaleFloat power (sqrt (scaled x * scaled x + scaled y * scaled y))
  where
    squares = x * x + y * y
    power = exponent (max (abs x) (abs y))
    scaled = scaleFloat (negate power)
phase (x :+ y) = if x == 0 && y == 0 then 0 else atan2 y x

instance RealFloat a => Num (Complex a) where
  (a :+ b) + (c :+ d) = (a + c) :+ (b + d)
  (a :+ b) - (c :+ d) = (a - c) :+ (b - d)
  (a :+ b) * (c :+ d) = (a * c - b * d) :+ (a * d + b * c)
  negate z = fmap negate z
  abs z = magnitude z :+ 0
  signum z = if z == 0 then 0 else fmap (/ magnitude z) z
  fromInteger n = fromInteger n :+ 0

instance RealFloat a => Fractional (Complex a) where
  -- Both sides are multiplied by the conjugate of the divisor, which is scaled first so that the products stay in
  -- range.
  (a :+ b) / divisor@(c :+ d) = case fmap (scaleFloat (negate (max (exponent c) (exponent d)))) divisor of
    p :+ q -> let size = c * p + d * q in (a * p + b * q) / size :+ (b * p - a * q) / size
  fromRational ratio = fromRational ratio :+ 0

instance RealFloat a => Floating (Complex a) where
  pi = pi :+ 0
  exp (x :+ y) = mkPolar (exp x) y
  log z = log (magnitude z) :+ phase z
  -- The larger part of the root comes from a sum, and the smaller from a division, so that no digits cancel.
  sqrt z@(x :+ y)
    | z == 0 = 0
    | x < 0 = smaller :+ signed larger
    | otherwise = larger :+ signed smaller
    where
      larger = sqrt ((magnitude z + abs x) / 2)
      smaller = abs y / (larger * 2)
      signed part = if y < 0 then negate part else part
  base ** power | power == 0 = 1
                | base == 0 && realPart power > 0 = 0
                | otherwise = exp (log base * power)
  sin (x :+ y) = sin x * cosh y :+ cos x * sinh y
  cos (x :+ y) = cos x * cosh y :+ negate (sin x * sinh y)
  sinh (x :+ y) = cos y * sinh x :+ sin y * cosh x
  cosh (x :+ y) = cos y * cosh x :+ sin y * sinh x
  asin z@(x :+ y) = case log ((negate y :+ x) + sqrt (1 - z * z)) of p :+ q -> q :+ negate p
  acos z = pi / 2 - asin z
  atan z@(x :+ y) = case log (((1 - y) :+ x) / sqrt (1 + z * z)) of p :+ q -> q :+ negate p
  asinh z = log (z + sqrt (z * z + 1))
  acosh z = log (z + sqrt (z + 1) * sqrt (z - 1))
  atanh z = log ((1 + z) / (1 - z)) / 2

instance Applicative Complex where
  pure x = x :+ x
  (f :+ g) <*> (x :+ y) = f x :+ g y

instance Monad Complex where (x :+ y) >>= f = realPart (f x) :+ imagPart (f y)
instance MonadFix Complex where mfix f = fix (realPart . f) :+ fix (imagPart . f)
