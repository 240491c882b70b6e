{-# LANGUAGE GADTs #-}
data Var e a where { VZ :: Var (a, e) a; VS :: Var e a -> Var (b, e) a }
data Exp e a where { V :: Var e a -> Exp e a; Lam :: Exp (a, e) b -> Exp e (a -> b); App :: Exp e (a -> b) -> Exp e a -> Exp e b; N :: Int -> Exp e Int; Add :: Exp e Int -> Exp e Int -> Exp e Int; Fix :: Exp (a, e) a -> Exp e a; Let :: Exp e a -> Exp (a, e) b -> Exp e b }
look VZ = fst
look (VS v) = look v . snd
compile (V v) = look v
compile (Lam b) = let c = compile b in \e x -> c (x, e)
compile (App f a) = compile f <*> compile a
compile (N n) = const n
compile (Add a b) = \e -> compile a e + compile b e
compile (Fix b) = \e -> let x = compile b (x, e) in x
compile (Let a b) = \e -> compile b (compile a e, e)
num VZ = 0
num (VS v) = succ (num v)
pp (V v) = show (num v)
pp (Lam b) = "L" ++ pp b
pp (App f a) = pp f ++ pp a
pp (N n) = show n
pp (Add a b) = pp a ++ "+" ++ pp b
pp (Fix b) = pp b
pp (Let a b) = pp a ++ pp b
opt (Add a b) = case (opt a, opt b) of { (N x, N y) -> N (x + y); (N 0, y) -> y; (x, y) -> Add x y }
opt (Lam b) = Lam (opt b)
opt (App f a) = case opt f of { Lam b -> Let (opt a) b; g -> App g (opt a) }
opt e = e
t = App (Lam (Add (V VZ) (Add (N 1) (N 2)))) (N 4)
main = print (compile (opt t) (), pp (opt t))
