{-# LANGUAGE GADTs #-}
-- A door whose state is in its type.
-- expect: undo :: Action a b -> Action b a
-- expect: perform :: Action a b -> IO ()
data Open
data Closed
data Action before after where
  Unlock :: Action Closed Open
  Lock :: Action Open Closed
  Knock :: Action Closed Closed
  Seq :: Action a b -> Action b c -> Action a c

undo Unlock = Lock
undo Lock = Unlock
undo Knock = Knock
undo (Seq a b) = Seq (undo b) (undo a)

perform Unlock = putStrLn "unlock"
perform Lock = putStrLn "lock"
perform Knock = putStrLn "knock"
perform (Seq a b) = perform a >> perform b

main = perform (undo (Seq Knock Unlock))
