{-# LANGUAGE GADTs #-}
data Term a where
  Whole :: Int -> Term Int
  Truth :: Bool -> Term Bool
  Add :: Term Int -> Term Int -> Term Int
  Zero :: Term Int -> Term Bool
  If :: Term Bool -> Term a -> Term a -> Term a
eval (Whole n) = show n -- ERROR suggests `eval :: Term a -> a`
eval (Truth b) = b
eval (Add a b) = eval a + eval b
eval (Zero a) = eval a == 0
eval (If c a b) = if eval c then eval a else eval b
-- ----
{-# LANGUAGE GADTs #-}
data Term a where
  Whole :: Int -> Term Int
  Truth :: Bool -> Term Bool
  Add :: Term Int -> Term Int -> Term Int
  Zero :: Term Int -> Term Bool
  If :: Term Bool -> Term a -> Term a -> Term a
eval (Whole n) = n
eval (Truth b) = b
eval (Add a b) = eval a + eval b
eval (Zero a) = eval a -- ERROR suggests `eval :: Term a -> a`
eval (If c a b) = if eval c then eval a else eval b
-- ----
{-# LANGUAGE GADTs #-}
data Term a where
  Whole :: Int -> Term Int
  Truth :: Bool -> Term Bool
  Add :: Term Int -> Term Int -> Term Int
  Zero :: Term Int -> Term Bool
  If :: Term Bool -> Term a -> Term a -> Term a
eval term = case term of
  Whole n -> n
  Truth b -> b
  Add a b -> eval a + eval b
  Zero a -> eval a == 0
  If c a b -> if c then eval a else eval b -- ERROR `c`
-- ----
{-# LANGUAGE GADTs #-}
data Term a where
  Whole :: Int -> Term Int
  Truth :: Bool -> Term Bool
  Add :: Term Int -> Term Int -> Term Int
  Zero :: Term Int -> Term Bool
  If :: Term Bool -> Term a -> Term a -> Term a
eval (Whole n) = n
eval (Truth b) = b + 1 -- ERROR Bool
eval (Add a b) = eval a + eval b
eval (Zero a) = eval a == 0
eval (If c a b) = if eval c then eval a else eval b
-- ----
{-# LANGUAGE GADTs #-}
data Term a where
  Whole :: Int -> Term Int
  Truth :: Bool -> Term Bool
  Add :: Term Int -> Term Int -> Term Int
  Zero :: Term Int -> Term Bool
  If :: Term Bool -> Term a -> Term a -> Term a
text (Whole n) = show n
text (Truth b) = b -- ERROR suggests `text :: Term a -> String`
text (Add a b) = text a ++ '+' ++ text b
text (Zero a) = text a ++ "=0"
text (If c a b) = text c ++ text a ++ text b
-- ----
{-# LANGUAGE GADTs #-}
data Z
data S n
data Vec n a where { Nil :: Vec Z a; Cons :: a -> Vec n a -> Vec (S n) a }
data Fin n where { First :: Fin (S n); Next :: Fin n -> Fin (S n) }
mapV _ Nil = Nil
mapV f (Cons x xs) = Cons (f x) (mapV xs) -- ERROR
-- ----
{-# LANGUAGE GADTs #-}
data Z
data S n
data Vec n a where { Nil :: Vec Z a; Cons :: a -> Vec n a -> Vec (S n) a }
data Fin n where { First :: Fin (S n); Next :: Fin n -> Fin (S n) }
-- A use may not loosen a type that keeps the match complete.
top (Cons x _) = x
wrong = top Nil -- ERROR
-- ----
{-# LANGUAGE GADTs #-}
data Z
data S n
data Vec n a where { Nil :: Vec Z a; Cons :: a -> Vec n a -> Vec (S n) a }
data Fin n where { First :: Fin (S n); Next :: Fin n -> Fin (S n) }
at (Cons x _) First = x
at (Cons _ xs) (Next i) = at xs i
wrong = at (Cons 'a' Nil) (Next First) -- ERROR
-- ----
{-# LANGUAGE GADTs #-}
data Term a where
  Whole :: Int -> Term Int
  Truth :: Bool -> Term Bool
  Add :: Term Int -> Term Int -> Term Int
  Zero :: Term Int -> Term Bool
  If :: Term Bool -> Term a -> Term a -> Term a
-- Nor may it make a partial match more so.
number (Whole n) = n
wrong = number (Truth True) -- ERROR
-- ----
{-# LANGUAGE GADTs #-}
data Z
data S n
data Vec n a where { Nil :: Vec Z a; Cons :: a -> Vec n a -> Vec (S n) a }
data Fin n where { First :: Fin (S n); Next :: Fin n -> Fin (S n) }
top :: Vec n a -> a
top (Cons x _) = x -- WARNING `Nil`
-- ----
{-# LANGUAGE GADTs #-}
data Is a b where { Refl :: Is a a }
convert Refl x = x -- WARNING taken to be `convert :: Is a b -> a -> b`
-- ----
{-# LANGUAGE GADTs #-}
-- A use decides between types of which neither is more general.
-- expect: convert :: Is a b -> b -> a
data Is a b where { Refl :: Is a a }
convert Refl x = x
back :: Is a b -> b -> a
back = convert
