-- Defines the class `Data`, so that a package can write an instance for its abstract type. Generics are not supported,
-- so a type that asks to derive it gets no instance, and the library has only those that such a package builds on.
-- Uses Base, Data.Functor.Const, Data.Functor.Identity, and Data.Typeable, which it also exports.

module Data.Data
  ( Data (..), DataType, DataRep (..), Constr, ConstrRep (..), ConIndex, Fixity (..), mkDataType, mkIntType, mkFloatType
  , mkCharType, mkNoRepType, dataTypeName, dataTypeRep, dataTypeConstrs, isAlgType, isNorepType, indexConstr
  , maxConstrIndex, mkConstr, mkIntegralConstr, mkRealConstr, mkCharConstr, constrType, constrRep, constrFields
  , constrFixity, constrIndex, showConstr, readConstr, repConstr, fromConstr, fromConstrB, fromConstrM, tyconModule
  , tyconUQname, module Data.Typeable
  ) where

import Base
import Data.Functor.Const
import Data.Functor.Identity
import Data.Typeable

-- * The class

class Typeable a => Data a where
  gfoldl :: (forall d b. Data d => c (d -> b) -> d -> c b) -> (forall g. g -> c g) -> a -> c a
  gunfold :: (forall b r. Data b => c (b -> r) -> c r) -> (forall r. r -> c r) -> Constr -> c a
  toConstr :: a -> Constr
  dataTypeOf :: a -> DataType
  dataCast1 :: Typeable t => (forall d. Data d => c (t d)) -> Maybe (c a)
  dataCast2 :: Typeable t => (forall d e. (Data d, Data e) => c (t d e)) -> Maybe (c a)
  gmapT :: (forall b. Data b => b -> b) -> a -> a
  gmapQ :: (forall d. Data d => d -> u) -> a -> [u]
  gmapQl :: (r -> u -> r) -> r -> (forall d. Data d => d -> u) -> a -> r
  gmapQr :: (u -> r -> r) -> r -> (forall d. Data d => d -> u) -> a -> r
  gmapQi :: Int -> (forall d. Data d => d -> u) -> a -> u
  gmapM :: Monad m => (forall d. Data d => d -> m d) -> a -> m a
  gmapMp, gmapMo :: MonadPlus m => (forall d. Data d => d -> m d) -> a -> m a
  gfoldl _ start x = start x
  dataCast1 _ = Nothing
  dataCast2 _ = Nothing
  gmapT f x = runIdentity (gmapM (\field -> Identity (f field)) x)
  gmapQ f x = reverse (getConst (gfoldl (\(Const earlier) field -> Const (f field : earlier)) (\_ -> Const []) x))
  gmapQl combine start f x = foldl combine start (gmapQ f x)
  gmapQr combine end f x = foldr combine end (gmapQ f x)
  gmapQi position f x = gmapQ f x !! position
  gmapM f x = gfoldl (\applied field -> applied <*> f field) return x
  gmapMp f x = changingSome True f x
  gmapMo f x = changingSome False f x

-- This is a constructor with some of its fields, and whether any of them has been changed.
newtype Partly m a = Partly (m (a, Bool))

-- Changes the fields for which a function succeeds, and fails if there are none. Unless the first argument is true, it
-- changes only the first of them.
changingSome :: forall a m. (Data a, MonadPlus m) => Bool -> (forall d. Data d => d -> m d) -> a -> m a
changingSome goesOn change x = case gfoldl next (\constructor -> Partly (return (constructor, False))) x of
  Partly whole -> whole >>= \(result, isChanged) -> if isChanged then return result else mzero
  where
    next :: Data d => Partly m (d -> b) -> d -> Partly m b
    next (Partly earlier) field = Partly $ earlier >>= \(applied, isChanged) ->
      let kept = return (applied field, isChanged)
      in if isChanged && not goesOn then kept else fmap (\new -> (applied new, True)) (change field) `mplus` kept

-- * Building values

fromConstr :: Data a => Constr -> a
fromConstr constructor = fromConstrB (errorWithoutStackTrace "Data.Data.fromConstr") constructor

fromConstrB :: Data a => (forall d. Data d => d) -> Constr -> a
fromConstrB field constructor = runIdentity (fromConstrM (Identity field) constructor)

fromConstrM :: (Monad m, Data a) => (forall d. Data d => m d) -> Constr -> m a
fromConstrM field constructor = gunfold (\applied -> applied <*> field) return constructor

-- * Types

data DataType = DataType {dataTypeName :: String, dataTypeRep :: DataRep}

data DataRep = AlgRep [Constr] | IntRep | FloatRep | CharRep | NoRep deriving (Eq, Show)

instance Show DataType where
  showsPrec level (DataType name rep) = showParen (level > 10) $
    showString "DataType {tycon = " . shows name . showString ", datarep = " . shows rep . showChar '}'

mkDataType :: String -> [Constr] -> DataType
mkDataType name constructors = DataType name (AlgRep constructors)

mkIntType, mkFloatType, mkCharType, mkNoRepType :: String -> DataType
mkIntType name = DataType name IntRep
mkFloatType name = DataType name FloatRep
mkCharType name = DataType name CharRep
mkNoRepType name = DataType name NoRep

isAlgType, isNorepType :: DataType -> Bool
isAlgType ty = case dataTypeRep ty of { AlgRep _ -> True; _ -> False }
isNorepType ty = dataTypeRep ty == NoRep

dataTypeConstrs :: DataType -> [Constr]
dataTypeConstrs ty = case dataTypeRep ty of
  AlgRep constructors -> constructors
  _ -> errorWithoutStackTrace ("Data.Data: " ++ dataTypeName ty ++ " is not an algebraic type")

indexConstr :: DataType -> ConIndex -> Constr
indexConstr ty position = dataTypeConstrs ty !! (position - 1)

maxConstrIndex :: DataType -> ConIndex
maxConstrIndex = length . dataTypeConstrs

-- These two give the parts of a qualified name before and after its last dot.
tyconModule, tyconUQname :: String -> String
tyconModule name = reverse (drop 1 (dropWhile (/= '.') (reverse name)))
tyconUQname name = reverse (takeWhile (/= '.') (reverse name))

-- * Constructors

data Constr = Constr
  { constrType :: DataType
  , showConstr :: String
  , constrFields :: [String]
  , constrFixity :: Fixity
  , constrRep :: ConstrRep
  }

data ConstrRep = AlgConstr ConIndex | IntConstr Integer | FloatConstr Rational | CharConstr Char deriving (Eq, Show)

-- This counts from 1.
type ConIndex = Int

data Fixity = Prefix | Infix deriving (Eq, Show)

instance Eq Constr where a == b = constrRep a == constrRep b
instance Show Constr where show = showConstr

-- The type lists its constructors, so the position is looked up only when it is needed.
mkConstr :: DataType -> String -> [String] -> Fixity -> Constr
mkConstr ty name fields fixity = Constr ty name fields fixity (AlgConstr position)
  where position = 1 + length (takeWhile ((/= name) . showConstr) (dataTypeConstrs ty))

mkIntegralConstr :: (Integral a, Show a) => DataType -> a -> Constr
mkIntegralConstr ty n = Constr ty (show n) [] Prefix (IntConstr (toInteger n))

mkRealConstr :: (Real a, Show a) => DataType -> a -> Constr
mkRealConstr ty x = Constr ty (show x) [] Prefix (FloatConstr (toRational x))

mkCharConstr :: DataType -> Char -> Constr
mkCharConstr ty c = Constr ty (show c) [] Prefix (CharConstr c)

repConstr :: DataType -> ConstrRep -> Constr
repConstr ty rep = case rep of
  AlgConstr position -> indexConstr ty position
  IntConstr n -> mkIntegralConstr ty n
  FloatConstr x -> mkRealConstr ty x
  CharConstr c -> mkCharConstr ty c

readConstr :: DataType -> String -> Maybe Constr
readConstr ty text = case dataTypeRep ty of
  AlgRep constructors -> lookup text [(showConstr constructor, constructor) | constructor <- constructors]
  IntRep -> literal IntConstr
  FloatRep -> literal (\x -> FloatConstr (toRational (x :: Double)))
  CharRep -> literal CharConstr
  NoRep -> errorWithoutStackTrace ("Data.Data: " ++ dataTypeName ty ++ " has no constructors to read")
  where
    literal :: Read a => (a -> ConstrRep) -> Maybe Constr
    literal rep = either (const Nothing) (Just . Constr ty text [] Prefix . rep) (readEither text)

constrIndex :: Constr -> ConIndex
constrIndex constructor = case constrRep constructor of
  AlgConstr position -> position
  _ -> wrongConstr "an algebraic type" constructor

wrongConstr :: String -> Constr -> a
wrongConstr what constructor =
  errorWithoutStackTrace ("Data.Data: " ++ show constructor ++ " is not a constructor of " ++ what)

-- * Numbers and characters

integralOf :: Num a => Constr -> a
integralOf constructor = case constrRep constructor of
  IntConstr n -> fromInteger n
  _ -> wrongConstr "an integral type" constructor

instance Data Int where
  gunfold _ start = start . integralOf
  toConstr n = mkIntegralConstr (dataTypeOf n) n
  dataTypeOf _ = mkIntType "Prelude.Int"

instance Data Integer where
  gunfold _ start = start . integralOf
  toConstr n = mkIntegralConstr (dataTypeOf n) n
  dataTypeOf _ = mkIntType "Prelude.Integer"

instance Data Double where
  gunfold _ start constructor = case constrRep constructor of
    FloatConstr x -> start (fromRational x)
    _ -> wrongConstr "Double" constructor
  toConstr x = mkRealConstr (dataTypeOf x) x
  dataTypeOf _ = mkFloatType "Prelude.Double"

instance Data Char where
  gunfold _ start constructor = case constrRep constructor of
    CharConstr c -> start c
    _ -> wrongConstr "Char" constructor
  toConstr c = mkCharConstr (dataTypeOf c) c
  dataTypeOf _ = mkCharType "Prelude.Char"

-- * Algebraic types

algebraic :: String -> [(String, Fixity)] -> DataType
algebraic name constructors = ty
  where ty = mkDataType name [mkConstr ty constructor [] fixity | (constructor, fixity) <- constructors]

instance Data Bool where
  gunfold _ start constructor = start (constrIndex constructor == 2)
  toConstr b = indexConstr (dataTypeOf b) (if b then 2 else 1)
  dataTypeOf _ = algebraic "GHC.Types.Bool" [("False", Prefix), ("True", Prefix)]

instance Data a => Data (Maybe a) where
  gfoldl apply start = maybe (start Nothing) (apply (start Just))
  gunfold apply start constructor = if constrIndex constructor == 1 then start Nothing else apply (start Just)
  toConstr x = indexConstr (dataTypeOf x) (if null x then 1 else 2)
  dataTypeOf _ = algebraic "GHC.Maybe.Maybe" [("Nothing", Prefix), ("Just", Prefix)]
  dataCast1 x = gcast1 x

instance Data a => Data [a] where
  gfoldl _ start [] = start []
  gfoldl apply start (x : xs) = start (:) `apply` x `apply` xs
  gunfold apply start constructor = if constrIndex constructor == 1 then start [] else apply (apply (start (:)))
  toConstr list = indexConstr (dataTypeOf list) (if null list then 1 else 2)
  dataTypeOf _ = algebraic "Prelude.[]" [("[]", Prefix), ("(:)", Infix)]
  dataCast1 list = gcast1 list

instance (Data a, Data b) => Data (a, b) where
  gfoldl apply start (x, y) = start (,) `apply` x `apply` y
  gunfold apply start _ = apply (apply (start (,)))
  toConstr pair = indexConstr (dataTypeOf pair) 1
  dataTypeOf _ = algebraic "Prelude.(,)" [("(,)", Infix)]
  dataCast2 pair = gcast2 pair
