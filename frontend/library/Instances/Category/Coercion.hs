-- Defines the instance of `Category` for `Coercion`.
-- It is loaded once all that it imports has been.

module Instances.Category.Coercion () where

import Control.Category
import Data.Type.Coercion

instance Category Coercion where
  id = Coercion
  later . earlier = trans earlier later
