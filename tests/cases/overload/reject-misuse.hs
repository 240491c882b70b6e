{-# LANGUAGE ClosedOverloading #-}
f x = size x
  where
    overload size True = 1  -- ERROR must be at the top level
-- ----
{-# LANGUAGE ClosedOverloading #-}
f :: {not :: a -> a} => a -> a  -- ERROR is not overloaded
f x = x
-- ----
{-# LANGUAGE ClosedOverloading #-}
overload size True = 'x'
f :: {size :: Maybe} => Int  -- ERROR has kind
f = 1
-- ----
{-# LANGUAGE ClosedOverloading #-}
overload size True = 'x'
f :: a -> Char
f x = size x  -- ERROR is unsatisfiable
-- ----
{-# LANGUAGE ClosedOverloading #-}
size :: Bool -> Char  -- ERROR must have the form
overload size True = 'x'
-- ----
{-# LANGUAGE ClosedOverloading #-}
size :: {size :: a -> Char} => a -> Char
overload size True = 'x'
overload size () = ()  -- ERROR does not cover
-- ----
{-# LANGUAGE ClosedOverloading #-}
data Seq a = Nil | Cons a (Seq (a, a))
overload ones b = if b then 1 else 0 :: Int
overload ones Nil = 0 :: Int  -- ERROR is unsatisfiable
         ones (Cons x rest) = ones x + ones rest
