-- The instances of the built-in list and unit. The build script writes those of tuples.

deriving instance Eq a => Eq [a]
deriving instance Ord a => Ord [a]

deriving instance Eq ()
deriving instance Ord ()
deriving instance Show ()
deriving instance Read ()
deriving instance Enum ()
deriving instance Bounded ()
deriving instance Ix ()
