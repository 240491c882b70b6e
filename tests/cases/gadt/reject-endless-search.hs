{-# LANGUAGE GADTs #-}
-- The search could take this function's type apart for ever.
data Path r a b where { Here :: Path r a a; Then :: r a b -> Path r b c -> Path r a c }
run Here = id
run (Then f p) = Then p . f -- ERROR the rest of the definition
