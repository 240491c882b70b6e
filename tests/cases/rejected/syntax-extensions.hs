{-# LANGUAGE TypeApplications #-}
inferred x = x
a = inferred @Int -- ERROR no type variable left
b = id @Int @Int -- ERROR no type variable left
c = id @Maybe -- ERROR has kind
d = id @Int 'c' -- ERROR `Char`
e = id @t -- ERROR `t` is not in scope
-- ----
{-# LANGUAGE RecordWildCards, ViewPatterns #-}
data T = T { x :: Int }
f t = t {x = 1, ..} -- ERROR an update cannot have
g T {..} x = x -- ERROR defined twice
h (k -> y) k = y -- ERROR `k` is not in scope
i = (id -> 1) -- ERROR can only be a pattern
-- ----
{-# LANGUAGE PatternSynonyms #-}
pattern P x <- Just x
f = P 1 -- ERROR can only be a pattern
g (P x y) = x -- ERROR has 1 field
-- ----
{-# LANGUAGE PatternSynonyms #-}
pattern P x = (x, _) -- ERROR can only be a pattern
-- ----
{-# LANGUAGE PatternSynonyms #-}
pattern P x <- Nothing -- ERROR does not bind `x`
-- ----
{-# LANGUAGE PatternSynonyms #-}
pattern P :: Maybe a -- ERROR no type for `x`
pattern P x = Just x
-- ----
{-# LANGUAGE PatternSynonyms #-}
pattern P :: Int -- ERROR no definition
-- ----
{-# LANGUAGE PatternSynonyms #-}
pattern P = 'p'
f :: Int -> Int
f P = 1 -- ERROR `Char`
-- ----
{-# LANGUAGE DuplicateRecordFields #-}
data A = A { x :: Int }
data B = B { x :: Int }
f a = x a -- ERROR several types
g a = a {x = 1} -- ERROR several types
-- ----
{-# LANGUAGE PatternSynonyms #-}
pattern Ones :: [Int]
pattern Ones <- 1 : Ones -- ERROR defined in terms of itself
-- ----
{-# LANGUAGE PatternSynonyms #-}
pattern P x = Just (Q x) -- ERROR defined in terms of itself
pattern Q x = [P x]
-- ----
{-# LANGUAGE PatternSynonyms, ViewPatterns #-}
pattern Zero :: Int
pattern Zero <- (isZero -> True) where Zero = 0 -- ERROR defined in terms of itself
isZero :: Int -> Bool
isZero n = n == Zero
-- ----
-- The equations of a builder are not part of the cycle.
-- expect: halve :: Int -> Int
{-# LANGUAGE PatternSynonyms, ViewPatterns #-}
pattern Half :: Int -> Int
pattern Half n <- (halve -> n)
pattern Two :: Int
pattern Two <- 2 where Two = case 4 of { Two -> 0; Half n -> n }
halve :: Int -> Int
halve n = div n Two
-- ----
{-# LANGUAGE ImplicitParams #-}
x ? y = x || y
width = ?columns -- ERROR implicit parameters are not supported
