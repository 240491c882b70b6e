{-# LANGUAGE GADTs #-}
data Regex a where
  Eps :: Regex ()
  Chr :: Char -> Regex Char
  Seq :: Regex a -> Regex b -> Regex (a, b)
  Alt :: Regex a -> Regex b -> Regex (Either a b)
  Star :: Regex a -> Regex [a]
match Eps s = [((), s)]
match (Chr c) s = [(x, r) | x : r <- [s], x == c]
match (Seq a b) s = [((x, y), r2) | (x, r) <- match a s, (y, r2) <- match b r]
match (Alt a b) s = [(Left x, r) | (x, r) <- match a s] ++ [(Right y, r) | (y, r) <- match b s]
match (Star a) s = [(x : xs, r2) | (x, r) <- match a s, (xs, r2) <- match (Star a) r] ++ [([], s)]
flatten Eps () = ""
flatten (Chr _) c = [c]
flatten (Seq a b) (x, y) = flatten a x ++ flatten b y
flatten (Alt a b) e = either (flatten a) (flatten b) e
flatten (Star a) xs = concatMap (flatten a) xs
r = Star (Alt (Chr 'a') (Seq (Chr 'b') Eps))
main = print (fst (head (match r "abx")), flatten r [Left 'a'])
