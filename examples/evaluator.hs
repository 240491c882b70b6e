{-# LANGUAGE GADTs #-}
-- GHC needs a signature for `eval`. Kontra infers it.
-- expect: eval :: Term a -> a
-- prints: (1,True)
data Term a where
  Lit :: Int -> Term Int
  IsZero :: Term Int -> Term Bool
  Pair :: Term a -> Term b -> Term (a, b)

eval (Lit n) = n
eval (IsZero t) = eval t == 0
eval (Pair a b) = (eval a, eval b)

main :: IO ()
main = print (eval (Pair (Lit 1) (IsZero (Lit 0))))
