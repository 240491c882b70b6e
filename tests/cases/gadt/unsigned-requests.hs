{-# LANGUAGE GADTs #-}
-- Requests that say the type of their answer, in a monad.
-- expect: serve :: Request a -> IO a
data Request a where
  Length :: String -> Request Int
  Echo :: String -> Request ()
  Batch :: Request a -> Request b -> Request (a, b)

serve (Length s) = return (length s)
serve (Echo s) = putStrLn s
serve (Batch a b) = do
  x <- serve a
  y <- serve b
  return (x, y)

main = serve (Batch (Echo "hello") (Length "four")) >>= print
