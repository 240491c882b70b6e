module Shapes.Circle (Circle (radius), circle, module Shapes.Class) where

import Shapes.Class

data Circle = Circle {radius :: Double}

circle :: Double -> Circle
circle = Circle . abs

instance Shape Circle where area c = 3 * radius c ^ 2
