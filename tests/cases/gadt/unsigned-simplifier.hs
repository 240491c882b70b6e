{-# LANGUAGE GADTs #-}
-- Rewriting that keeps a term's type.
-- expect: simplify :: Expr a -> Expr a
-- expect: pretty :: Expr a -> String
data Expr a where
  Num :: Int -> Expr Int
  Truth :: Bool -> Expr Bool
  Add :: Expr Int -> Expr Int -> Expr Int
  If :: Expr Bool -> Expr a -> Expr a -> Expr a
  Pair :: Expr a -> Expr b -> Expr (a, b)
  Fst :: Expr (a, b) -> Expr a

simplify (Add a b) = case (simplify a, simplify b) of
  (Num m, Num n) -> Num (m + n)
  (c, d) -> Add c d
simplify (If (Truth c) a b) = simplify (if c then a else b)
simplify (Fst (Pair a _)) = simplify a
simplify (Pair a b) = Pair (simplify a) (simplify b)
simplify other = other

pretty (Num n) = show n
pretty (Truth b) = show b
pretty (Pair a b) = "(" ++ pretty a ++ ", " ++ pretty b ++ ")"
pretty _ = "..."

main = putStrLn (pretty (simplify (Pair (If (Truth True) (Add (Num 1) (Num 2)) (Num 0)) (Fst (Pair (Truth False) (Num 1))))))
