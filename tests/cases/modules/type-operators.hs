-- Type operators keep their fixities across modules, and a constructor is promoted where it is imported.
{-# LANGUAGE DataKinds, TypeOperators #-}
import Data.Proxy
import Shapes.Sums (type (+) (R))
import qualified Shapes.Sums as S

-- expect: third :: Int + (Bool + Char)
third = R (R 'a') :: Int S.+ Bool + Char

-- expect: sides :: Proxy '[ 'Near, 'Far]
sides = Proxy :: Proxy ['S.Near, S.Far]

-- expect: same :: [Int] -> [Int]
same = id :: [] S.~> []
