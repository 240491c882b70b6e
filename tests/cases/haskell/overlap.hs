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
-- ----
{-# LANGUAGE FlexibleInstances, OverlappingInstances #-}

class Describe a where describe :: a -> String
instance Describe [a] where describe _ = "a list"
instance Describe String where describe = id

both = describe "text" ++ describe [True]
-- expect: both :: String
