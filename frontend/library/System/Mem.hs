-- Defines the actions that collect garbage. Each is a major collection.
-- Uses Base.

module System.Mem (module System.Mem) where

import Base

performGC, performMajorGC, performMinorGC :: IO ()
performGC = collectGarbage
performMajorGC = collectGarbage
performMinorGC = collectGarbage
