-- Defines moments in UTC, the spans between them, and the system's clock.
-- Uses Base, Data.Fixed, Data.Time.Calendar and C's `clock_gettime`.

module Data.Time.Clock
  ( UTCTime (..), NominalDiffTime, DiffTime, getCurrentTime, addUTCTime, diffUTCTime, nominalDay
  , nominalDiffTimeToSeconds, secondsToNominalDiffTime, secondsToDiffTime, picosecondsToDiffTime, diffTimeToPicoseconds
  ) where

import Base
import Data.Fixed
import Data.Time.Calendar

foreign import ccall "clock_gettime" readClock :: Status -> Bytes -> IO Status

-- * Spans of time

-- In this one, every day has 86,400 seconds.
newtype NominalDiffTime = NominalDiffTime Pico deriving (Eq, Ord, Enum, Num, Real, Fractional, RealFrac)

newtype DiffTime = DiffTime Pico deriving (Eq, Ord, Enum, Num, Real, Fractional, RealFrac)

instance Show NominalDiffTime where show (NominalDiffTime seconds) = showFixed True seconds ++ "s"
instance Show DiffTime where show (DiffTime seconds) = showFixed True seconds ++ "s"

nominalDay :: NominalDiffTime
nominalDay = 86400

nominalDiffTimeToSeconds :: NominalDiffTime -> Pico
nominalDiffTimeToSeconds (NominalDiffTime seconds) = seconds

secondsToNominalDiffTime :: Pico -> NominalDiffTime
secondsToNominalDiffTime = NominalDiffTime

secondsToDiffTime, picosecondsToDiffTime :: Integer -> DiffTime
secondsToDiffTime = fromInteger
picosecondsToDiffTime count = DiffTime (MkFixed count)

diffTimeToPicoseconds :: DiffTime -> Integer
diffTimeToPicoseconds (DiffTime (MkFixed count)) = count

-- * Moments

data UTCTime = UTCTime {utctDay :: Day, utctDayTime :: DiffTime} deriving (Eq, Ord)

instance Show UTCTime where
  show (UTCTime day (DiffTime time)) = show day ++ " " ++ whole hour ++ ":" ++ whole minute ++ ":" ++ seconds ++ " UTC"
    where
      -- A leap second belongs to the last minute of its day.
      minutes = min (24 * 60 - 1) (floor (time / 60))
      (hour, minute) = divMod minutes 60
      whole = twoDigits . fromInteger
      seconds = twoDigits (time - fromInteger (60 * minutes))

twoDigits :: Pico -> String
twoDigits number = (if number < 10 then "0" else "") ++ showFixed True number

-- The time since the start of the day, in which a leap second does not count.
sinceMidnight :: UTCTime -> NominalDiffTime
sinceMidnight (UTCTime _ (DiffTime time)) = min nominalDay (NominalDiffTime time)

addUTCTime :: NominalDiffTime -> UTCTime -> UTCTime
addUTCTime change moment = UTCTime (addDays days (utctDay moment)) (DiffTime time)
  where (days, NominalDiffTime time) = divMod' (sinceMidnight moment + change) nominalDay

diffUTCTime :: UTCTime -> UTCTime -> NominalDiffTime
diffUTCTime later earlier =
  fromInteger (diffDays (utctDay later) (utctDay earlier)) * nominalDay + sinceMidnight later - sinceMidnight earlier

getCurrentTime :: IO UTCTime
getCurrentTime = do
  -- A `timespec` is two words. Clock 0 is the real time, which every system has, so the call cannot fail.
  timespec <- newBytes 16
  _ <- readClock (Status 0) timespec
  seconds <- readWord timespec 0
  nanoseconds <- readWord timespec 1
  let elapsed = fromIntegral seconds + NominalDiffTime (MkFixed (1000 * toInteger nanoseconds))
  return (addUTCTime elapsed (UTCTime (fromGregorian 1970 1 1) 0))
