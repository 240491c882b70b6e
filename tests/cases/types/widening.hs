{-# LANGUAGE ClosedOverloading #-}

data Turns a b = Over | Turn a (Turns b a)

moves Over = 0 :: Int
moves (Turn _ rest) = 1 + moves rest

-- No use needs more than the type of Haskell 2010.
kept Over = True
kept (Turn _ rest) = not (kept rest)

shown Over = ""
shown (Turn x rest) = show x ++ shown rest

firsts Over = []
firsts (Turn x rest) = show x : seconds rest
seconds Over = []
seconds (Turn _ rest) = firsts rest ++ seconds rest

count step turns = go turns
  where
    go Over = step 0
    go (Turn _ rest) = step (go rest)

depth Over = 0 :: Int
depth (Turn _ rest) = 1 + depth rest

weight Over = 0 :: Int
weight (Turn _ rest) = 2 + weight rest

overload size (turns, ()) = weight turns
overload size b = fromEnum (b :: Bool)

game = Turn 'x' (Turn True (Turn 'y' Over))

data Match = Match

instance Show Match where
  show _ = show (depth game, len game)
    where
      len Over = 0 :: Int
      len (Turn _ rest) = 1 + len rest

main = do
  let local Over = 0 :: Int
      local (Turn _ rest) = 1 + local rest
  print (moves game, kept (Turn 'a' Over), shown game, firsts game)
  print (count (+ 1) game :: Int, local game, Match, size (game, ()))

-- expect: moves :: Turns a b -> Int
-- expect: kept :: Turns a a -> Bool
-- expect: depth :: Turns a b -> Int
-- expect: weight :: Turns a b -> Int
-- prints: (3,False,"'x'True'y'",["'x'","'y'"])
-- prints: (4,3,(3,3),6)
