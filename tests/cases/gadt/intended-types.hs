-- Everyday functions over GADTs, each of which gets the type that its author would write.
{-# LANGUAGE GADTs #-}
import Data.List (intercalate)
import Control.Monad
data Z
data S n
data Vec n a where { Nil :: Vec Z a; Cons :: a -> Vec n a -> Vec (S n) a }
data SNat n where { SZ :: SNat Z; SS :: SNat n -> SNat (S n) }
data Fin n where { FZ :: Fin (S n); FS :: Fin n -> Fin (S n) }
data Is a b where { Refl :: Is a a }
data Plus a b c where { PZ :: Plus Z b b; PS :: Plus a b c -> Plus (S a) b (S c) }
data Le a b where { LZ :: Le Z b; LS :: Le a b -> Le (S a) (S b) }
data Rep a where
  RInt :: Rep Int
  RBool :: Rep Bool
  RChar :: Rep Char
  RList :: Rep a -> Rep [a]
  RPair :: Rep a -> Rep b -> Rep (a, b)
data Dyn where { Dyn :: Rep a -> a -> Dyn }
data Base a where { BInt :: Base Int; BBool :: Base Bool }
data HList ts where { HNil :: HList (); HCons :: t -> HList ts -> HList (t, ts) }
data Var e t where { VZ :: Var (t, e) t; VS :: Var e t -> Var (u, e) t }
data Exp e t where
  V :: Var e t -> Exp e t
  Lam :: Exp (a, e) b -> Exp e (a -> b)
  App :: Exp e (a -> b) -> Exp e a -> Exp e b
  N :: Int -> Exp e Int
data Free f a where { Ret :: a -> Free f a; Bind :: Free f x -> (x -> Free f a) -> Free f a; Op :: f a -> Free f a }
data Cmd a where { Get :: Cmd Int; Put :: Int -> Cmd (); Say :: String -> Cmd () }
data Parser a where
  Zero :: Parser ()
  Ch :: Char -> Parser Char
  Seq :: Parser a -> Parser b -> Parser (a, b)
  Alt :: Parser a -> Parser b -> Parser (Either a b)
  Star :: Parser a -> Parser [a]
data Instr i o where
  Push :: a -> Instr s (a, s)
  Add :: Instr (Int, (Int, s)) (Int, s)
  Then :: Instr a b -> Instr b c -> Instr a c
  Nop :: Instr s s
data Path r a b where { Id :: Path r a a; Step :: r a b -> Path r b c -> Path r a c }
data Fmt a where { End :: Fmt String; L :: String -> Fmt a -> Fmt a; D :: Fmt a -> Fmt (Int -> a); Str :: Fmt a -> Fmt (String -> a) }
data Term a where
  I :: Int -> Term Int
  B :: Bool -> Term Bool
  Plus :: Term Int -> Term Int -> Term Int
  Eq :: (Eq a, Show a) => Term a -> Term a -> Term Bool
  If :: Term Bool -> Term a -> Term a -> Term a


-- expect: vhead :: Vec (S a) b -> b
vhead (Cons x _) = x

-- expect: vtail :: Vec (S a) b -> Vec a b
vtail (Cons _ xs) = xs

-- expect: second :: Vec (S (S a)) b -> b
second (Cons _ (Cons x _)) = x

-- expect: vlast :: Vec (S a) b -> b
vlast (Cons x Nil) = x
vlast (Cons _ xs@(Cons _ _)) = vlast xs

-- expect: vinit :: Vec (S a) b -> Vec a b
vinit (Cons _ Nil) = Nil
vinit (Cons x xs@(Cons _ _)) = Cons x (vinit xs)

-- expect: vmap :: (a -> b) -> Vec c a -> Vec c b
vmap _ Nil = Nil
vmap f (Cons x xs) = Cons (f x) (vmap f xs)

-- expect: vzip :: (a -> b -> c) -> Vec d a -> Vec d b -> Vec d c
vzip _ Nil Nil = Nil
vzip f (Cons x xs) (Cons y ys) = Cons (f x y) (vzip f xs ys)

-- expect: vunzip :: Vec a (b, c) -> (Vec a b, Vec a c)
vunzip Nil = (Nil, Nil)
vunzip (Cons (a, b) r) = let (as, bs) = vunzip r in (Cons a as, Cons b bs)

-- expect: vfold :: (a -> b -> b) -> b -> Vec c a -> b
vfold _ z Nil = z
vfold f z (Cons x xs) = f x (vfold f z xs)

-- expect: snoc :: Vec a b -> b -> Vec (S a) b
snoc Nil y = Cons y Nil
snoc (Cons x xs) y = Cons x (snoc xs y)

-- expect: vrev :: Vec a b -> Vec a b
vrev Nil = Nil
vrev (Cons x xs) = snoc (vrev xs) x

-- expect: insert :: Ord a => a -> Vec b a -> Vec (S b) a
insert x Nil = Cons x Nil
insert x (Cons y ys) | x <= y = Cons x (Cons y ys)
                     | otherwise = Cons y (insert x ys)

-- expect: rep :: SNat a -> b -> Vec a b
rep SZ _ = Nil
rep (SS n) x = Cons x (rep n x)

-- expect: vlen :: Vec a b -> SNat a
vlen Nil = SZ
vlen (Cons _ xs) = SS (vlen xs)

-- expect: fromList :: SNat a -> [b] -> Maybe (Vec a b)
fromList SZ [] = Just Nil
fromList (SS n) (x : xs) = Cons x <$> fromList n xs
fromList _ _ = Nothing

-- expect: index :: Fin a -> Vec a b -> b
index FZ (Cons x _) = x
index (FS i) (Cons _ xs) = index i xs

-- expect: update :: Fin a -> b -> Vec a b -> Vec a b
update FZ y (Cons _ xs) = Cons y xs
update (FS i) y (Cons x xs) = Cons x (update i y xs)

weaken :: Fin n -> Fin (S n)
weaken FZ = FZ
weaken (FS i) = FS (weaken i)

-- expect: tabulate :: SNat a -> (Fin a -> b) -> Vec a b
tabulate SZ _ = Nil
tabulate (SS n) f = Cons (f FZ) (tabulate n (f . FS))

-- expect: append :: Plus a b c -> Vec a d -> Vec b d -> Vec c d
append PZ Nil ys = ys
append (PS p) (Cons x xs) ys = Cons x (append p xs ys)

-- expect: vtake :: Le a b -> Vec b c -> Vec a c
vtake LZ _ = Nil
vtake (LS p) (Cons x xs) = Cons x (vtake p xs)

-- expect: leRefl :: SNat a -> Le a a
leRefl SZ = LZ
leRefl (SS n) = LS (leRefl n)

-- expect: leTrans :: Le a b -> Le b c -> Le a c
leTrans LZ _ = LZ
leTrans (LS p) (LS q) = LS (leTrans p q)

-- expect: cmp :: SNat a -> SNat b -> Either (Le a b) (Le b a)
cmp SZ _ = Left LZ
cmp _ SZ = Right LZ
cmp (SS a) (SS b) = case cmp a b of { Left p -> Left (LS p); Right p -> Right (LS p) }

-- expect: plusZ :: SNat a -> Plus a Z a
plusZ SZ = PZ
plusZ (SS n) = PS (plusZ n)

-- expect: transpose :: SNat a -> Vec b (Vec a c) -> Vec a (Vec b c)
transpose m Nil = rep m Nil
transpose m (Cons r rs) = vzip Cons r (transpose m rs)

-- expect: dot :: Num b => Vec a b -> Vec a b -> b
dot Nil Nil = 0
dot (Cons x xs) (Cons y ys) = x * y + dot xs ys

-- expect: sym :: Is a b -> Is b a
sym Refl = Refl

-- expect: trans :: Is a b -> Is b c -> Is a c
trans Refl Refl = Refl

-- expect: castWith :: Is a b -> a -> b
castWith Refl x = x

-- expect: eqNat :: SNat a -> SNat b -> Maybe (Is a b)
eqNat SZ SZ = Just Refl
eqNat (SS a) (SS b) = case eqNat a b of { Just Refl -> Just Refl; Nothing -> Nothing }
eqNat _ _ = Nothing

-- expect: eqRep :: Rep a -> Rep b -> Maybe (Is a b)
eqRep RInt RInt = Just Refl
eqRep RBool RBool = Just Refl
eqRep (RList a) (RList b) = do { Refl <- eqRep a b; return Refl }
eqRep (RPair a b) (RPair c d) = do { Refl <- eqRep a c; Refl <- eqRep b d; return Refl }
eqRep _ _ = Nothing

-- expect: fromDyn :: Rep a -> Dyn -> Maybe a
fromDyn r (Dyn s x) = case eqRep r s of { Just Refl -> Just x; Nothing -> Nothing }

-- expect: gcast :: Rep a -> Rep b -> a -> Maybe b
gcast r s x = case eqRep r s of { Just Refl -> Just x; Nothing -> Nothing }

-- expect: gshow :: Rep a -> a -> String
gshow RInt n = show n
gshow RBool b = show b
gshow RChar c = [c]
gshow (RList r) xs = intercalate "," (map (gshow r) xs)
gshow (RPair a b) (x, y) = gshow a x ++ gshow b y

-- expect: geq :: Rep a -> a -> a -> Bool
geq RInt x y = x == y
geq RBool x y = x == y
geq RChar x y = x == y
geq (RList r) xs ys = length xs == length ys && and (zipWith (geq r) xs ys)
geq (RPair a b) (x, y) (z, w) = geq a x z && geq b y w

-- expect: gdef :: Rep a -> a
gdef RInt = 0
gdef RBool = False
gdef RChar = 'a'
gdef (RList _) = []
gdef (RPair a b) = (gdef a, gdef b)

-- expect: bshow :: Base a -> a -> String
bshow BInt x = show x
bshow BBool x = show x

-- expect: hhead :: HList (a, b) -> a
hhead (HCons x _) = x

-- expect: look :: Var a b -> HList a -> b
look VZ (HCons x _) = x
look (VS v) (HCons _ r) = look v r

-- expect: ev :: Exp a b -> HList a -> b
ev (V v) e = look v e
ev (Lam b) e = \x -> ev b (HCons x e)
ev (App f x) e = ev f e (ev x e)
ev (N n) _ = n

-- expect: runCmd :: Cmd a -> Int -> IO (a, Int)
runCmd Get s = return (s, s)
runCmd (Put n) _ = return ((), n)
runCmd (Say t) s = putStrLn t >> return ((), s)

-- expect: runFree :: Free Cmd a -> Int -> (a, Int)
runFree (Ret x) s = (x, s)
runFree (Bind m k) s = let (x, t) = runFree m s in runFree (k x) t
runFree (Op Get) s = (s, s)
runFree (Op (Put n)) _ = ((), n)
runFree (Op (Say _)) s = ((), s)

-- expect: parse :: Parser a -> String -> [(a, String)]
parse Zero s = [((), s)]
parse (Ch c) (d : s) | c == d = [(c, s)]
parse (Ch _) _ = []
parse (Seq p q) s = [((a, b), u) | (a, t) <- parse p s, (b, u) <- parse q t]
parse (Alt p q) s = [(Left a, t) | (a, t) <- parse p s] ++ [(Right b, t) | (b, t) <- parse q s]
parse (Star p) s = ([], s) : [(a : as, u) | (a, t) <- parse p s, (as, u) <- parse (Star p) t]

-- expect: exec :: Instr a b -> a -> b
exec (Push x) s = (x, s)
exec Add (a, (b, s)) = (a + b, s)
exec (Then f g) s = exec g (exec f s)
exec Nop s = s

-- expect: cat :: Path a b c -> Path a c d -> Path a b d
cat Id q = q
cat (Step e p) q = Step e (cat p q)

-- expect: sprintf :: Fmt a -> String -> a
sprintf End acc = acc
sprintf (L s f) acc = sprintf f (acc ++ s)
sprintf (D f) acc = \n -> sprintf f (acc ++ show n)
sprintf (Str f) acc = \s -> sprintf f (acc ++ s)

-- expect: eval :: Term a -> a
eval (I n) = n
eval (B b) = b
eval (Plus a b) = eval a + eval b
eval (Eq a b) = eval a == eval b
eval (If c a b) = if eval c then eval a else eval b

evalM :: Term a -> Either String a
evalM t = case t of
  I n -> Right n
  B b -> return b
  Plus a b -> liftM2 (+) (evalM a) (evalM b)
  Eq a b -> (==) <$> evalM a <*> evalM b
  If c a b -> do { v <- evalM c; if v then evalM a else evalM b }

-- expect: step :: Term a -> Maybe (Term a)
step (Plus (I a) (I b)) = Just (I (a + b))
step (Plus a b) = fmap (\x -> Plus x b) (step a)
step (If (B c) a b) = Just (if c then a else b)
step _ = Nothing

compile :: Exp e t -> e -> t
compile t = go t where
  go :: Exp e t -> e -> t
  go (N n) = const n
  go (V VZ) = fst
  go (V (VS v)) = go (V v) . snd
  go (Lam b) = \e x -> go b (x, e)
  go (App f x) = \e -> go f e (go x e)

orElse :: Term a -> a -> a
orElse t d = go t where
  go (I n) = n + d
  go (B b) = b && d
  go _ = d

-- expect: repOf :: Term a -> Rep a
repOf (I _) = RInt
repOf (B _) = RBool
repOf (Plus _ _) = RInt
repOf (Eq _ _) = RBool
repOf (If _ a _) = repOf a

-- expect: quote :: Base a -> a -> Term a
quote BInt = I
quote BBool = B
