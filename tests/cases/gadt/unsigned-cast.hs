{-# LANGUAGE GADTs #-}
-- Casting along a proof, and the proof's symmetry.
-- expect: cast :: Equal a b -> a -> b
-- expect: symmetric :: Equal a b -> Equal b a
data Equal a b where
  Refl :: Equal a a

cast Refl x = x

symmetric Refl = Refl

main = print (cast (symmetric Refl) 'a')
