-- Defines the derived instances of the built-in list and unit types. Those of tuples are written by build.rs.
--
-- Uses Core, Enum, Read and Show for the classes.
--
-- The compiler knows nothing here by name.

deriving instance Eq a => Eq [a]
deriving instance Ord a => Ord [a]

deriving instance Eq ()
deriving instance Ord ()
deriving instance Show ()
deriving instance Read ()
deriving instance Enum ()
deriving instance Bounded ()
deriving instance Ix ()
