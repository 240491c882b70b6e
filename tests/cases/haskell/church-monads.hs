-- Actions that are polymorphic functions, in loops that run the next turn at the same result type or at another.
{-# LANGUAGE RankNTypes #-}
import Control.Exception

newtype Counter a = Counter { runCounter :: forall r. (a -> Int -> r) -> Int -> r }

andThen :: Counter a -> Counter b -> Counter b
andThen (Counter first) (Counter second) = Counter (\next -> first (\_ -> second next))

ticks :: Int -> Counter ()
ticks 0 = Counter (\next -> next ())
ticks n = Counter (\next count -> next () $! count + n) `andThen` ticks (n - 1)

-- Each turn asks the next for a string, whatever it is asked for itself.
digits :: Int -> Counter ()
digits 0 = Counter (\next -> next ())
digits n = Counter (\next count -> next () (n + length (runCounter (digits (n - 1)) (\_ -> show) (count * 10))))

-- The operations are polymorphic too, and each turn hands them on.
newtype Program = Program (forall m. (forall a b. m a -> m b -> m b) -> (Int -> m ()) -> m ())

countdown :: Int -> Program
countdown 0 = Program (\_ say -> say 0)
countdown n = case countdown (n - 1) of
  Program rest -> Program (\before say -> say n `before` rest before say)

newtype Lazy = Lazy (forall a. a -> a)
data Strict = Strict !(forall a. a -> a)

tighten :: Lazy -> Strict
tighten (Lazy function) = Strict function

main :: IO ()
main = do
  print (runCounter (ticks 100) (\_ count -> count) 0)
  putStrLn (runCounter (digits 3) (\_ -> show) 7)
  case countdown 2 of Program run -> run (>>) print
  case countdown 3 of Program run -> print (fst (run (*>) (\n -> ([n], ()))))
  outcome <- try (evaluate (tighten undefined))
  putStrLn (either (\(ErrorCall _) -> "forced") (const "not forced") outcome)
