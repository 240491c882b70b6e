{-# LANGUAGE TypeApplications #-}
inferred x = x
a = inferred @Int -- ERROR no type variable left
b = id @Int @Int -- ERROR no type variable left
c = id @Maybe -- ERROR has kind
d = id @Int 'c' -- ERROR `Char`
e = id @t -- ERROR `t` is not in scope
-- ----
{-# LANGUAGE RecordWildCards, ViewPatterns #-}
data T = T { x :: Int }
f t = t {x = 1, ..} -- ERROR an update cannot have
g T {..} x = x -- ERROR defined twice
h (k -> y) k = y -- ERROR `k` is not in scope
i = (id -> 1) -- ERROR can only be a pattern
