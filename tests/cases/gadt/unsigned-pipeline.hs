{-# LANGUAGE GADTs #-}
-- A sequence of functions whose types line up.
-- expect: apply :: Chain a b -> a -> b
-- expect: append :: Chain a b -> Chain b c -> Chain a c
data Chain a b where
  Done :: Chain a a
  Step :: (a -> b) -> Chain b c -> Chain a c

apply Done x = x
apply (Step f rest) x = apply rest (f x)

append Done other = other
append (Step f rest) other = Step f (append rest other)

main = print (apply (append (Step show Done) (Step length (Step even Done))) 1234)
