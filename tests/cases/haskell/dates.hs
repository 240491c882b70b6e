-- The calendar, and arithmetic on moments.
import Data.Time
import Data.Time.Clock.POSIX

main :: IO ()
main = do
  print [fromGregorian 1858 11 17, fromGregorian 2000 2 30, fromGregorian 1900 14 0, ModifiedJulianDay (-700000)]
  print [toGregorian (ModifiedJulianDay day) | day <- [-678576, -678575, 51603, 51604, 51909, 51910]]
  print (map (fromGregorianValid 2100 2) [28, 29], dayOfWeek (fromGregorian 1969 7 20), [Saturday .. Tuesday])
  let moment = posixSecondsToUTCTime 1234567890.25
  print (moment, addUTCTime (-3e8) moment, diffUTCTime moment (UTCTime (fromGregorian 2009 2 14) 1))
  print (UTCTime (fromGregorian 2016 12 31) 86400.5, secondsToDiffTime 5, realToFrac nominalDay :: Double)
