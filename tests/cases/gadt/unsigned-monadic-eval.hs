{-# LANGUAGE GADTs #-}
data Expr a where
  Lit :: Int -> Expr Int
  BoolE :: Bool -> Expr Bool
  Div :: Expr Int -> Expr Int -> Expr Int
  If :: Expr Bool -> Expr a -> Expr a -> Expr a
  Eq :: Eq a => Expr a -> Expr a -> Expr Bool
  Fst :: Expr (a, b) -> Expr a
  Pair :: Expr a -> Expr b -> Expr (a, b)
evalM (Lit n) = return n
evalM (BoolE b) = return b
evalM (Div a b) = do { x <- evalM a; y <- evalM b; if y == 0 then Left "zero" else Right (div x y) }
evalM (If c t e) = evalM c >>= \b -> if b then evalM t else evalM e
evalM (Eq a b) = (==) <$> evalM a <*> evalM b
evalM (Fst p) = fst <$> evalM p
evalM (Pair a b) = (,) <$> evalM a <*> evalM b
cps (Lit n) k = k n
cps (BoolE b) k = k b
cps (Div a b) k = cps a (\x -> cps b (\y -> k (div x y)))
cps (If c t e) k = cps c (\b -> cps (if b then t else e) k)
cps (Eq a b) k = cps a (\x -> cps b (\y -> k (x == y)))
cps (Fst p) k = cps p (k . fst)
cps (Pair a b) k = cps a (\x -> cps b (\y -> k (x, y)))
depth e = case e of { Div a b -> 1 + max (depth a) (depth b); If c t f -> 1 + maximum [depth c, depth t, depth f]; Eq a b -> 1 + depth a + depth b; Fst p -> depth p; Pair a b -> depth a + depth b; _ -> 0 }
step (If (BoolE True) t _) = Just t
step (If (BoolE False) _ e) = Just e
step (If c t e) = fmap (\c' -> If c' t e) (step c)
step (Fst (Pair a _)) = Just a
step (Div (Lit a) (Lit b)) = Just (Lit (div a b))
step _ = Nothing
norm e = maybe e norm (step e)
t = If (Eq (Lit 1) (Lit 1)) (Fst (Pair (Div (Lit 6) (Lit 2)) (BoolE True))) (Lit 0)
main = print (evalM t, cps t show, depth t, depth (norm (Fst (Pair t t))))
