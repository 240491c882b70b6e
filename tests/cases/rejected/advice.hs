main = putStrLn (revers "abc") -- ERROR did you mean `reverse`
-- ----
f = \case { _ -> () } -- ERROR LambdaCase
-- ----
{-# LANGUAGE TemplateHaskell #-} -- ERROR `TemplateHaskell` is not supported
-- ----
import Data.Text -- ERROR not supported
-- ----
{-# LANGUAGE GADTs #-}
data T a where { I :: T Int; B :: T Bool }
f I = 'a'
f B = "b" -- ERROR the rest of the definition suggests
