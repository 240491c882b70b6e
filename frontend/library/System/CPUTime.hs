module System.CPUTime (getCPUTime, cpuTimePrecision) where

import Base

foreign import ccall "clock" microseconds :: IO Int

-- Both are in picoseconds.
getCPUTime :: IO Integer
getCPUTime = fmap (\count -> toInteger count * cpuTimePrecision) microseconds

cpuTimePrecision :: Integer
cpuTimePrecision = 1000000
