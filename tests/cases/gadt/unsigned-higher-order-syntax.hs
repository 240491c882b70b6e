{-# LANGUAGE GADTs #-}
-- Binders as functions, with a fixed point.
-- expect: eval :: Term a -> a
data Term a where
  Value :: a -> Term a
  Lam :: (Term a -> Term b) -> Term (a -> b)
  App :: Term (a -> b) -> Term a -> Term b
  Fix :: Term (a -> a) -> Term a
  If :: Term Bool -> Term a -> Term a -> Term a
  Less :: Ord a => Term a -> Term a -> Term Bool
  Times :: Num a => Term a -> Term a -> Term a

eval term = case term of
  Value x -> x
  Lam f -> eval . f . Value
  App f x -> eval f (eval x)
  Fix f -> let x = eval f x in x
  If c a b -> if eval c then eval a else eval b
  Less a b -> eval a < eval b
  Times a b -> eval a * eval b

main = print (eval (Fix (Lam (\f -> Lam (\n -> If (Less n (Value 1)) (Value 1) (Times n (App f (App (Value pred) n))))))) 5)
