{-# LANGUAGE GADTs #-}
-- A compiler to a stack machine whose stack is typed.
-- expect: compile :: Expr a -> Code b (a, b)
-- expect: exec :: Code a b -> a -> b
data Expr a where
  Lit :: Int -> Expr Int
  Add :: Expr Int -> Expr Int -> Expr Int
  IsZero :: Expr Int -> Expr Bool
data Code s t where
  Push :: Int -> Code s (Int, s)
  Plus :: Code (Int, (Int, s)) (Int, s)
  Test :: Code (Int, s) (Bool, s)
  Then :: Code s t -> Code t u -> Code s u

compile (Lit n) = Push n
compile (Add a b) = compile a `Then` compile b `Then` Plus
compile (IsZero a) = compile a `Then` Test

exec (Push n) s = (n, s)
exec Plus (a, (b, s)) = (a + b, s)
exec Test (a, s) = (a == 0, s)
exec (Then c d) s = exec d (exec c s)

main = print (exec (compile (IsZero (Add (Lit 1) (Lit 2)))) ())
