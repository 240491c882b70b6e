-- Defines moments as the seconds since 1970.
-- Uses Base, Data.Time.Calendar and Data.Time.Clock.

module Data.Time.Clock.POSIX
  (POSIXTime, posixDayLength, posixSecondsToUTCTime, utcTimeToPOSIXSeconds, getPOSIXTime, getCurrentTime) where

import Base
import Data.Time.Calendar
import Data.Time.Clock

type POSIXTime = NominalDiffTime

epoch :: UTCTime
epoch = UTCTime (fromGregorian 1970 1 1) 0

posixDayLength :: NominalDiffTime
posixDayLength = nominalDay

posixSecondsToUTCTime :: POSIXTime -> UTCTime
posixSecondsToUTCTime seconds = addUTCTime seconds epoch

utcTimeToPOSIXSeconds :: UTCTime -> POSIXTime
utcTimeToPOSIXSeconds moment = diffUTCTime moment epoch

getPOSIXTime :: IO POSIXTime
getPOSIXTime = fmap utcTimeToPOSIXSeconds getCurrentTime
