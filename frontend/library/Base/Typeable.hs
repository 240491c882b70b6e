-- Defines the constraints that the compiler solves by itself: `~`, `Coercible` and `Typeable`.
--
-- Uses Core and List.
--
-- The compiler knows `~`, `equality`, `Refl`, `Coercible`, `coerce`, `Typeable` with its methods, and `Shape`. Derived
-- code also uses `TypeRep` and `TyCon`.

infix 4 :~:

-- * Equal types

type (:~:) :: k -> k -> *
data a :~: b where
  Refl :: a :~: a

class (~) a b | a -> b, b -> a where
  equality :: a :~: b

instance a ~ a where
  equality = Refl

-- * Types with the same values

-- Its dictionaries are the IR's coercions, and its instances are their axioms.
class Coercible a b where
  coerce :: a -> b

-- * Types at run time

-- The module and the name of a type constructor.
data TyCon = TyCon String String

-- A type constructor and its arguments.
data TypeRep = TypeRep TyCon [TypeRep]

-- The outermost form of a type. For each type constructor `T` that a program asks about, the compiler adds a
-- constructor of type `Shape T`. Matching that yields a witness, so `cast` needs nothing that the IR cannot check.
type Shape :: k -> *
data Shape a where
  Applied :: (Typeable f, Typeable x) => Shape (f x)
  -- Nothing matches this, so every match keeps an arm for the constructors that are added after it is converted.
  Unmatched :: Shape a

type Typeable :: k -> Constraint
class Typeable a where
  shapeOfType :: Shape a
  hasShape :: Shape b -> Maybe (a :~: b)
  typeRep :: proxy a -> TypeRep

instance (Typeable f, Typeable x) => Typeable (f x) where
  shapeOfType = Applied
  hasShape other = case other of
    Applied -> sameApplication
    _ -> Nothing
  typeRep _ = case typeRep (Unmatched :: Shape f) of
    TypeRep con arguments -> TypeRep con (arguments ++ [typeRep (Unmatched :: Shape x)])

sameApplication :: forall f x g y. (Typeable f, Typeable x, Typeable g, Typeable y) => Maybe (f x :~: g y)
sameApplication = case (eqT :: Maybe (f :~: g), eqT :: Maybe (x :~: y)) of
  (Just Refl, Just Refl) -> Just Refl
  _ -> Nothing

eqT :: (Typeable a, Typeable b) => Maybe (a :~: b)
eqT = hasShape shapeOfType

cast :: forall a b. (Typeable a, Typeable b) => a -> Maybe b
cast x = case eqT :: Maybe (a :~: b) of
  Just Refl -> Just x
  Nothing -> Nothing
