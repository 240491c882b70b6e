{-# LANGUAGE GADTs #-}
-- A monad of programs, given meaning by an interpreter.
-- expect: run :: Program a -> Int -> (a, Int)
data Program a where
  Return :: a -> Program a
  Bind :: Program a -> (a -> Program b) -> Program b
  Get :: Program Int
  Put :: Int -> Program ()

run (Return x) s = (x, s)
run (Bind m f) s = case run m s of (x, t) -> run (f x) t
run Get s = (s, s)
run (Put t) _ = ((), t)

main = print (run (Get `Bind` \n -> Put (n + 1) `Bind` \_ -> Return 'x') 1)
