{-# LANGUAGE Strict, LambdaCase, TupleSections, UnicodeSyntax #-}
-- Under Strict, bindings and fields are evaluated unless they say otherwise.
import Control.Exception

data T = T Int ~Int
newtype N = N Int

defined ∷ IO a → IO ()
defined action = try (action >>= evaluate) >>= putStr . \case { Left (SomeException _) → "_"; Right _ → "v" }

ignore, spare ∷ a → ()
ignore _ = ()
spare ~_ = ()

top ∷ Int
top = undefined

main ∷ IO ()
main = do
  mapM_ (defined . return) [ignore top, spare top, let a = top in (), let ~a = top in (), let (a, _) = (top, 1) in ()]
  mapM_ (defined . return) [T top 1 `seq` (), T 1 top `seq` (), case top of _ → (), (\_ → ()) top, case N top of N _ → ()]
  defined (return (let f x = a where a = top in ()))
  defined (do { x ← return top; return () })
  print (map (, 'a') [1, 2], (1, , 3) 2, [y | y ← [1, 2]])
