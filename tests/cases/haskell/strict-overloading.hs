-- An overloaded binding is a function of its dictionaries, so being strict does not evaluate it.
{-# LANGUAGE Strict #-}
-- prints: (1,2,3)
main = print (a, b, c)
a = let { q :: Num a => a; q = error "forced" } in 1
b = let { q :: Monad m => m (); q = error "forced" } in 2
c = 3 where { q :: Show a => [a]; q = error "forced" }
-- ----
{-# LANGUAGE BangPatterns, NoMonomorphismRestriction #-}
-- prints: 1
main = print (let !q = error "forced" + 1 in 1)
-- ----
-- One that is polymorphic and not overloaded is evaluated.
{-# LANGUAGE Strict #-}
-- fails: forced
main = print (let { q :: a; q = error "forced" } in 1)
