-- Defines the instance of `Category` for `:~:`.
-- It is loaded once all that it imports has been.

module Instances.Category.Equality () where

import Control.Category
import Data.Type.Equality

instance Category (:~:) where
  id = Refl
  later . earlier = trans earlier later
