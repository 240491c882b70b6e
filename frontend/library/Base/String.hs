-- Defines the class `IsString`, and its instance for lists.
--
-- Uses Core for `String`.
--
-- The compiler knows `IsString` and `fromString` by name.

class IsString a where
  fromString :: String -> a

-- The instance fits a list of any type, and then decides that its elements are characters.
instance SameElements Char a => IsString [a] where fromString = sameElements

class SameElements a b | a -> b where
  sameElements :: [a] -> [b]

instance SameElements a a where sameElements list = list
