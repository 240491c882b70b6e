{-# LANGUAGE GADTs #-}
-- The combinators S, K and I, run and printed.
-- expect: run :: Comb a -> a
-- expect: reduce :: Comb a -> Comb a
data Comb a where
  S :: Comb ((a -> b -> c) -> (a -> b) -> a -> c)
  K :: Comb (a -> b -> a)
  I :: Comb (a -> a)
  (:@) :: Comb (a -> b) -> Comb a -> Comb b

run S = \f g x -> f x (g x)
run K = const
run I = id
run (f :@ x) = run f (run x)

reduce (I :@ x) = x
reduce ((K :@ x) :@ _) = x
reduce (((S :@ f) :@ g) :@ x) = (f :@ x) :@ (g :@ x)
reduce other = other

main = print (run (reduce (((S :@ K) :@ K) :@ I)) 3)
