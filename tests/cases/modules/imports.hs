-- prints: (15.0,2.0)
import Shapes.Circle hiding (radius)
import qualified Shapes.Circle as C

main = print (circle 1 <+> circle (-2) <+> 0, C.radius (circle 2))
