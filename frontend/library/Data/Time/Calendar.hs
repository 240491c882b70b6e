-- Defines days, and their dates in the Gregorian calendar, which is extended to all years.
-- Uses Base.

module Data.Time.Calendar
  ( Day (..), DayOfWeek (..), addDays, diffDays, dayOfWeek, isLeapYear, gregorianMonthLength, fromGregorian
  , fromGregorianValid, toGregorian, showGregorian
  ) where

import Base

-- Day 0 is 17 November 1858.
newtype Day = ModifiedJulianDay {toModifiedJulianDay :: Integer} deriving (Eq, Ord, Enum, Ix)

instance Show Day where show = showGregorian

addDays :: Integer -> Day -> Day
addDays count (ModifiedJulianDay day) = ModifiedJulianDay (day + count)

diffDays :: Day -> Day -> Integer
diffDays (ModifiedJulianDay later) (ModifiedJulianDay earlier) = later - earlier

-- * Weeks

data DayOfWeek = Monday | Tuesday | Wednesday | Thursday | Friday | Saturday | Sunday deriving (Eq, Show, Read)

week :: [DayOfWeek]
week = [Monday, Tuesday, Wednesday, Thursday, Friday, Saturday, Sunday]

-- Monday is 1, and the days go round without end.
instance Enum DayOfWeek where
  toEnum number = week !! mod (number - 1) 7
  fromEnum day = 1 + length (takeWhile (/= day) week)
  enumFromTo from to = if from == to then [to] else from : enumFromTo (succ from) to
  enumFromThenTo from next to
    | from == to = [to]
    | otherwise = from : enumFromThenTo next (toEnum (2 * fromEnum next - fromEnum from)) to

dayOfWeek :: Day -> DayOfWeek
dayOfWeek (ModifiedJulianDay day) = toEnum (fromInteger (mod (day + 3) 7))

-- * Dates

isLeapYear :: Integer -> Bool
isLeapYear year = mod year 4 == 0 && (mod year 100 /= 0 || mod year 400 == 0)

gregorianMonthLength :: Integer -> Int -> Int
gregorianMonthLength year month = case clip 12 month of
  2 -> if isLeapYear year then 29 else 28
  other -> if other `elem` [4, 6, 9, 11] then 30 else 31

clip :: Int -> Int -> Int
clip highest = max 1 . min highest

newYear :: Integer -> Day
newYear year = ModifiedJulianDay (365 * past + div past 4 - div past 100 + div past 400 - 678575)
  where past = year - 1

-- A month or a day that is out of range counts as the nearest that is not.
fromGregorian :: Integer -> Int -> Int -> Day
fromGregorian year month day = addDays (toInteger (inEarlierMonths + inThisMonth - 1)) (newYear year)
  where
    inEarlierMonths = sum (map (gregorianMonthLength year) [1 .. clip 12 month - 1])
    inThisMonth = clip (gregorianMonthLength year month) day

fromGregorianValid :: Integer -> Int -> Int -> Maybe Day
fromGregorianValid year month day = if toGregorian date == (year, month, day) then Just date else Nothing
  where date = fromGregorian year month day

toGregorian :: Day -> (Integer, Int, Int)
toGregorian date = inMonth 1 (fromInteger (diffDays date (newYear year)) + 1)
  where
    -- There are 146,097 days in 400 years, which gives the year to within one.
    estimate = div (400 * diffDays date (newYear 1)) 146097 + 1
    year = until (\candidate -> newYear candidate <= date) (subtract 1) (estimate + 1)
    inMonth month day
      | day <= gregorianMonthLength year month = (year, month, day)
      | otherwise = inMonth (month + 1) (day - gregorianMonthLength year month)

showGregorian :: Day -> String
showGregorian date = sign ++ padded 4 (abs year) ++ "-" ++ padded 2 (toInteger month) ++ "-" ++ padded 2 (toInteger day)
  where
    (year, month, day) = toGregorian date
    sign = if year < 0 then "-" else ""
    padded width number = let digits = show number in replicate (width - length digits) '0' ++ digits
