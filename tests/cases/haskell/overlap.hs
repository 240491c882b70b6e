{-# LANGUAGE FlexibleInstances, FlexibleContexts #-}

class Describe a where describe :: a -> String
instance {-# OVERLAPPABLE #-} Describe a where describe _ = "something"
instance Describe a => Describe [a] where describe = unwords . map describe
instance {-# OVERLAPPING #-} Describe String where describe = show
instance Describe Bool where describe = show

-- The choice waits for the caller.
twice x = describe [x, x]

main = putStrLn (unwords [describe (), describe [True], describe ["a"], twice 'x', twice False])
-- prints: something True "a" "xx" False False
