{-# LANGUAGE GADTs #-}
-- An interpreter for the simply typed λ-calculus.
-- expect: find :: Var a b -> a -> b
-- expect: eval :: Term a b -> a -> b
data Var e a where
  Here :: Var (a, e) a
  There :: Var e a -> Var (b, e) a
data Term e a where
  Const :: a -> Term e a
  Var :: Var e a -> Term e a
  Lam :: Term (a, e) b -> Term e (a -> b)
  App :: Term e (a -> b) -> Term e a -> Term e b

find Here (x, _) = x
find (There v) (_, e) = find v e

eval (Const x) _ = x
eval (Var v) e = find v e
eval (Lam b) e = \x -> eval b (x, e)
eval (App f a) e = eval f e (eval a e)

main = print (eval (App (App (Lam (Lam (Var (There Here)))) (Const 'k')) (Const True)) ())
