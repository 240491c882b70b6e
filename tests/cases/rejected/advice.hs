main = putStrLn (revers "abc") -- ERROR did you mean `reverse`
-- ----
f = \case { _ -> () } -- ERROR LambdaCase
-- ----
{-# LANGUAGE TemplateHaskell #-} -- ERROR `TemplateHaskell` is not supported
-- ----
import Data.Vector -- ERROR not supported
-- ----
{-# LANGUAGE GADTs #-}
data T a where { I :: T Int; B :: T Bool }
f I = 'a'
f B = "b" -- ERROR the rest of the definition suggests
-- ----
-- The insides of packed strings check no index, so only the library may see them.
import Packed.Text -- ERROR not supported
