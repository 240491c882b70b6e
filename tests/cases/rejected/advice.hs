main = putStrLn (revers "abc") -- ERROR did you mean `reverse`
-- ----
f = \case { _ -> () } -- ERROR LambdaCase
-- ----
{-# LANGUAGE TypeFamilies #-} -- ERROR `TypeFamilies` is not supported
-- ----
import Data.Text -- ERROR not supported
-- ----
{-# LANGUAGE GADTs #-}
data T a where { I :: T Int; B :: T Bool }
f I = 'a' -- ERROR give `f` a signature
f B = "b" -- ERROR give `f` a signature
