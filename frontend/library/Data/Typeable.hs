-- Defines how types are compared, taken apart and shown at run time.
-- Uses Base, from which it also exports `Typeable` and `cast`, and Data.Proxy and Data.Type.Equality.

module Data.Typeable
  ( Typeable, TypeRep, TyCon, (:~:) (..), (:~~:) (..), Proxy (..), typeRep, typeOf, typeOf1, typeOf2, typeOf3, typeOf4
  , typeOf5, typeOf6, typeOf7, cast, eqT, gcast, gcast1, gcast2, funResultTy, mkFunTy, splitTyConApp, typeRepArgs
  , typeRepTyCon, tyConModule, tyConName, showsTypeRep, rnfTyCon, rnfTypeRep
  ) where

import Base
import Data.Proxy
import Data.Type.Equality ((:~~:) (..))

-- * Finding a type

typeOf :: forall a. Typeable a => a -> TypeRep
typeOf _ = typeRep (Proxy :: Proxy a)

typeOf1 :: forall t a. Typeable t => t a -> TypeRep
typeOf1 _ = typeRep (Proxy :: Proxy t)

typeOf2 :: forall t a b. Typeable t => t a b -> TypeRep
typeOf2 _ = typeRep (Proxy :: Proxy t)

typeOf3 :: forall t a b c. Typeable t => t a b c -> TypeRep
typeOf3 _ = typeRep (Proxy :: Proxy t)

typeOf4 :: forall t a b c d. Typeable t => t a b c d -> TypeRep
typeOf4 _ = typeRep (Proxy :: Proxy t)

typeOf5 :: forall t a b c d e. Typeable t => t a b c d e -> TypeRep
typeOf5 _ = typeRep (Proxy :: Proxy t)

typeOf6 :: forall t a b c d e f. Typeable t => t a b c d e f -> TypeRep
typeOf6 _ = typeRep (Proxy :: Proxy t)

typeOf7 :: forall t a b c d e f g. Typeable t => t a b c d e f g -> TypeRep
typeOf7 _ = typeRep (Proxy :: Proxy t)

-- * Casts under a type constructor

gcast :: forall a b c. (Typeable a, Typeable b) => c a -> Maybe (c b)
gcast x = case eqT :: Maybe (a :~: b) of
  Just Refl -> Just x
  Nothing -> Nothing

gcast1 :: forall c t u a. (Typeable t, Typeable u) => c (t a) -> Maybe (c (u a))
gcast1 x = case eqT :: Maybe (t :~: u) of
  Just Refl -> Just x
  Nothing -> Nothing

gcast2 :: forall c t u a b. (Typeable t, Typeable u) => c (t a b) -> Maybe (c (u a b))
gcast2 x = case eqT :: Maybe (t :~: u) of
  Just Refl -> Just x
  Nothing -> Nothing

-- * Taking types apart

splitTyConApp :: TypeRep -> (TyCon, [TypeRep])
splitTyConApp (TypeRep con arguments) = (con, arguments)

typeRepTyCon :: TypeRep -> TyCon
typeRepTyCon (TypeRep con _) = con

typeRepArgs :: TypeRep -> [TypeRep]
typeRepArgs (TypeRep _ arguments) = arguments

tyConModule, tyConName :: TyCon -> String
tyConModule (TyCon home _) = home
tyConName (TyCon _ name) = name

arrow :: TyCon
arrow = typeRepTyCon (typeRep (Proxy :: Proxy (->)))

mkFunTy :: TypeRep -> TypeRep -> TypeRep
mkFunTy parameter result = TypeRep arrow [parameter, result]

funResultTy :: TypeRep -> TypeRep -> Maybe TypeRep
funResultTy (TypeRep con [parameter, result]) argument | con == arrow && parameter == argument = Just result
funResultTy _ _ = Nothing

rnfTyCon :: TyCon -> ()
rnfTyCon (TyCon home name) = foldr seq () (home ++ name)

rnfTypeRep :: TypeRep -> ()
rnfTypeRep (TypeRep con arguments) = foldr (seq . rnfTypeRep) (rnfTyCon con) arguments

-- * Instances

deriving instance Eq TyCon
deriving instance Ord TyCon
deriving instance Eq TypeRep
deriving instance Ord TypeRep

instance Show TyCon where
  showsPrec _ con = showString (tyConName con)

instance Show TypeRep where
  showsPrec level (TypeRep con arguments) = case (tyConName con, arguments) of
    ("[]", [element]) -> showChar '[' . shows element . showChar ']'
    (_, [parameter, result]) | con == arrow ->
      showParen (level > 8) (showsPrec 9 parameter . showString " -> " . showsPrec 8 result)
    ('(' : rest@(',' : _), first : others) | length rest == length arguments ->
      showChar '(' . showsPrec 10 first . each ',' others . showChar ')'
    (name, []) -> prefixForm name
    (name, _) -> showParen (level > 9) (prefixForm name . each ' ' arguments)
    where
      each separator types rest = foldr (\part -> showChar separator . showsPrec 10 part) rest types
      prefixForm name = showParen (head name `elem` "!#$%&*+./<=>?@\\^|-~:") (showString name)

showsTypeRep :: TypeRep -> ShowS
showsTypeRep = shows
