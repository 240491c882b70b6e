{-# LANGUAGE GADTs #-}
data Free f a where { Pure :: a -> Free f a; Bind :: f x -> (x -> Free f a) -> Free f a }
data Op a where { Get :: Op Int; Put :: Int -> Op (); Say :: String -> Op () }
bind (Pure x) k = k x
bind (Bind o c) k = Bind o (\x -> bind (c x) k)
send o = Bind o Pure
interp s (Pure x) = (x, s, [])
interp s (Bind Get k) = interp s (k s)
interp _ (Bind (Put s) k) = interp s (k ())
interp s (Bind (Say m) k) = let (x, t, l) = interp s (k ()) in (x, t, m : l)
io Get = return 1
io (Put n) = print n
io (Say s) = putStrLn s
runIO (Pure x) = return x
runIO (Bind o k) = io o >>= runIO . k
prog = send Get `bind` \n -> send (Put (n + 1)) `bind` \_ -> send (Say "hi") `bind` \_ -> Pure n
main = print (interp 5 prog) >> runIO prog >>= print
