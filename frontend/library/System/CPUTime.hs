-- Defines `getCPUTime` and its precision.
-- Uses Base, and C's `clock`.

module System.CPUTime (getCPUTime, cpuTimePrecision) where

import Base

foreign import ccall "clock" microseconds :: IO Int

-- The time and its precision are both in picoseconds.
getCPUTime :: IO Integer
getCPUTime = fmap (\count -> toInteger count * cpuTimePrecision) microseconds

cpuTimePrecision :: Integer
cpuTimePrecision = 1000000
