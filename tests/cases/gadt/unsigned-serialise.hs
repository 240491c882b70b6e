{-# LANGUAGE GADTs #-}
data Rep a where { RI :: Rep Int; RC :: Rep Char; RU :: Rep (); RP :: Rep a -> Rep b -> Rep (a, b); RL :: Rep a -> Rep [a]; RS :: Rep a -> Rep b -> Rep (Either a b) }
enc RI n = [n]
enc RC c = [fromEnum c]
enc RU _ = []
enc (RP a b) (x, y) = enc a x ++ enc b y
enc (RL a) xs = length xs : concatMap (enc a) xs
enc (RS a _) (Left x) = 0 : enc a x
enc (RS _ b) (Right x) = 1 : enc b x
dec RI (n : r) = (n, r)
dec RC (n : r) = (toEnum n, r)
dec RU r = ((), r)
dec (RP a b) r = let { (x, s) = dec a r; (y, t) = dec b s } in ((x, y), t)
dec (RL a) (n : r) = many n r where many 0 s = ([], s)
                                    many k s = let { (x, t) = dec a s; (xs, u) = many (k - 1) t } in (x : xs, u)
dec (RS a b) (t : r) | t == 0 = let (x, s) = dec a r in (Left x, s)
                     | otherwise = let (x, s) = dec b r in (Right x, s)
cmp RI a b = compare a b
cmp RC a b = compare a b
cmp RU _ _ = EQ
cmp (RP r s) (a, b) (c, d) = cmp r a c <> cmp s b d
cmp (RL r) xs ys = mconcat (zipWith (cmp r) xs ys)
cmp (RS _ _) _ _ = EQ
everywhere f RI n = f n
everywhere f (RP a b) (x, y) = (everywhere f a x, everywhere f b y)
everywhere f (RL a) xs = map (everywhere f a) xs
everywhere _ _ x = x
r = RL (RP RI (RS RC RU))
main = print (dec r (enc r [(1, Left 'a'), (2, Right ())]), cmp (RL RI) [1] [2], everywhere succ r [(1, Left 'a')])
