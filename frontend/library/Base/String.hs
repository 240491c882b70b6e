-- Defines the class `IsString`, and its instance for lists.
--
-- Uses Core for `String`.
--
-- The compiler knows `IsString` and `fromString` by name.

class IsString a where
  fromString :: String -> a

-- The instance fits a list of any type, and then decides that its elements are characters.
instance a ~ Char => IsString [a] where fromString text = text
