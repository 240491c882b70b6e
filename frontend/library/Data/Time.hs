-- Exports dates and the clock. There are no time zones, and no formats.
-- Uses Data.Time.Calendar and Data.Time.Clock.

module Data.Time (module Data.Time.Calendar, module Data.Time.Clock) where

import Data.Time.Calendar
import Data.Time.Clock
