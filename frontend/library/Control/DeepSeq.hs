-- Defines the classes of the types whose values can be evaluated in full, and their instances for the types of `base`
-- and `array`. A container or a string from another package has its instance in its own module.
-- Uses Base, and the modules of the types that have an instance.

module Control.DeepSeq
  (NFData (..), NFData1 (..), NFData2 (..), deepseq, force, ($!!), (<$!!>), rwhnf, rnf1, rnf2) where

import Base
import GHC.Generics
import Control.Applicative (ZipList (..))
import Control.Concurrent.MVar (MVar)
import Control.Exception (MaskingState)
import Data.Array (Array, bounds, elems)
import Data.Complex (Complex (..))
import Data.Fixed (Fixed)
import Data.Functor.Compose
import Data.Functor.Const
import Data.Functor.Identity
import Data.Int
import Data.Monoid
import Data.Ord (Down (..))
import Data.Proxy (Proxy)
import Data.STRef (STRef)
import qualified Data.Semigroup as Semigroup
import Data.Unique (Unique)
import Data.Version (Version (..))
import Data.Void (Void)
import Data.Word
import GHC.Stack (CallStack, SrcLoc (..), getCallStack)
import Numeric.Natural

infixr 0 `deepseq`, $!!
infixl 4 <$!!>

-- * Classes

class NFData a where
  rnf :: a -> ()
  -- GHC's default is generic. No type here is, so an instance that relies on it is refused with that reason.
  default rnf :: Generic a => a -> ()
  rnf = rwhnf

class NFData1 f where
  liftRnf :: (a -> ()) -> f a -> ()

class NFData2 p where
  liftRnf2 :: (a -> ()) -> (b -> ()) -> p a b -> ()

-- * Functions

deepseq :: NFData a => a -> b -> b
deepseq x result = rnf x `seq` result

force :: NFData a => a -> a
force x = x `deepseq` x

($!!) :: NFData a => (a -> b) -> a -> b
f $!! x = x `deepseq` f x

(<$!!>) :: (Monad m, NFData b) => (a -> b) -> m a -> m b
f <$!!> action = action >>= \x -> return $!! f x

rwhnf :: a -> ()
rwhnf !_ = ()

rnf1 :: (NFData1 f, NFData a) => f a -> ()
rnf1 items = liftRnf rnf items

rnf2 :: (NFData2 p, NFData a, NFData b) => p a b -> ()
rnf2 both = liftRnf2 rnf rnf both

-- Evaluates each element of a container in turn.
eachElement :: Foldable t => (a -> ()) -> t a -> ()
eachElement each items = foldr (\x rest -> each x `seq` rest) () items

-- * Types with nothing lazy inside

instance NFData Int where rnf = rwhnf
instance NFData Int8 where rnf = rwhnf
instance NFData Int16 where rnf = rwhnf
instance NFData Int32 where rnf = rwhnf
instance NFData Int64 where rnf = rwhnf
instance NFData Word where rnf = rwhnf
instance NFData Word8 where rnf = rwhnf
instance NFData Word16 where rnf = rwhnf
instance NFData Word32 where rnf = rwhnf
instance NFData Word64 where rnf = rwhnf
instance NFData Integer where rnf = rwhnf
instance NFData Natural where rnf = rwhnf
instance NFData Float where rnf = rwhnf
instance NFData Double where rnf = rwhnf
instance NFData Char where rnf = rwhnf
instance NFData Bool where rnf = rwhnf
instance NFData Ordering where rnf = rwhnf
instance NFData () where rnf = rwhnf
instance NFData Void where rnf = rwhnf
instance NFData All where rnf = rwhnf
instance NFData Any where rnf = rwhnf
instance NFData MaskingState where rnf = rwhnf
instance NFData Unique where rnf = rwhnf
instance NFData (Fixed a) where rnf = rwhnf
instance NFData (MVar a) where rnf = rwhnf
instance NFData (Proxy a) where rnf = rwhnf
instance NFData (a -> b) where rnf = rwhnf
instance NFData (IORef a) where rnf = rwhnf
instance NFData (STRef s a) where rnf = rwhnf

-- * Containers

instance NFData1 [] where liftRnf = eachElement
instance NFData1 Maybe where liftRnf = eachElement
instance NFData1 NonEmpty where liftRnf = eachElement
instance NFData1 ZipList where liftRnf = eachElement
instance NFData1 Identity where liftRnf = eachElement
instance NFData1 Down where liftRnf = eachElement
instance NFData1 Sum where liftRnf = eachElement
instance NFData1 Product where liftRnf = eachElement
instance NFData1 Dual where liftRnf = eachElement
instance NFData1 First where liftRnf = eachElement
instance NFData1 Last where liftRnf = eachElement
instance NFData1 Proxy where liftRnf _ = rwhnf
instance NFData1 Semigroup.Min where liftRnf = eachElement
instance NFData1 Semigroup.Max where liftRnf = eachElement
instance NFData1 Semigroup.First where liftRnf = eachElement
instance NFData1 Semigroup.Last where liftRnf = eachElement
instance NFData1 Fixed where liftRnf _ = rwhnf
instance NFData1 IORef where liftRnf _ = rwhnf
instance NFData1 MVar where liftRnf _ = rwhnf
instance NFData1 (STRef s) where liftRnf _ = rwhnf
instance NFData1 Semigroup.Option where liftRnf = eachElement
instance NFData1 Semigroup.WrappedMonoid where liftRnf each = each . Semigroup.unwrapMonoid
instance NFData1 Ratio where liftRnf each (n :% d) = each n `seq` each d

instance NFData a => NFData [a] where rnf = rnf1
instance NFData a => NFData (Maybe a) where rnf = rnf1
instance NFData a => NFData (NonEmpty a) where rnf = rnf1
instance NFData a => NFData (ZipList a) where rnf = rnf1
instance NFData a => NFData (Identity a) where rnf = rnf1
instance NFData a => NFData (Down a) where rnf = rnf1
instance NFData a => NFData (Sum a) where rnf = rnf1
instance NFData a => NFData (Product a) where rnf = rnf1
instance NFData a => NFData (Dual a) where rnf = rnf1
instance NFData a => NFData (First a) where rnf = rnf1
instance NFData a => NFData (Last a) where rnf = rnf1
instance NFData a => NFData (Semigroup.Min a) where rnf = rnf1
instance NFData a => NFData (Semigroup.Max a) where rnf = rnf1
instance NFData a => NFData (Semigroup.First a) where rnf = rnf1
instance NFData a => NFData (Semigroup.Last a) where rnf = rnf1
instance NFData a => NFData (Ratio a) where rnf = rnf1
instance NFData a => NFData (Complex a) where rnf = eachElement rnf

instance NFData2 Either where liftRnf2 = either
instance NFData2 Const where liftRnf2 each _ = each . getConst
instance NFData2 (,) where liftRnf2 first second (x, y) = first x `seq` second y
instance NFData2 Array where
  liftRnf2 eachIndex each table = liftRnf2 eachIndex eachIndex (bounds table) `seq` liftRnf each (elems table)

instance NFData a => NFData1 (Either a) where liftRnf = liftRnf2 rnf
instance NFData a => NFData1 (Const a) where liftRnf = liftRnf2 rnf
instance NFData a => NFData1 ((,) a) where liftRnf = liftRnf2 rnf
instance NFData i => NFData1 (Array i) where liftRnf = liftRnf2 rnf

instance (NFData a, NFData b) => NFData (Either a b) where rnf = rnf2
instance NFData a => NFData (Const a b) where rnf = rnf . getConst
instance (NFData i, NFData a) => NFData (Array i a) where rnf = rnf2

instance NFData2 Semigroup.Arg where liftRnf2 first second (Semigroup.Arg key x) = first key `seq` second x
instance NFData a => NFData1 (Semigroup.Arg a) where liftRnf = liftRnf2 rnf
instance (NFData a, NFData b) => NFData (Semigroup.Arg a b) where rnf = rnf2
instance NFData a => NFData (Semigroup.WrappedMonoid a) where rnf = rnf1
instance NFData a => NFData (Semigroup.Option a) where rnf = rnf1

instance (NFData1 f, NFData1 g) => NFData1 (Compose f g) where liftRnf each = liftRnf (liftRnf each) . getCompose
instance (NFData1 f, NFData1 g, NFData a) => NFData (Compose f g a) where rnf = rnf1

instance NFData Version where rnf (Version branch tags) = rnf (branch, tags)
instance NFData CallStack where rnf = rnf . getCallStack
instance NFData SrcLoc where
  rnf (SrcLoc package name file line column endLine endColumn) =
    rnf ([package, name, file], [line, column, endLine, endColumn])
instance NFData ExitCode where rnf code = case code of { ExitSuccess -> (); ExitFailure status -> rnf status }

-- * Tuples

instance (NFData a, NFData b) => NFData (a, b) where rnf = rnf2
instance (NFData a, NFData b, NFData c) => NFData (a, b, c) where
  rnf (a, b, c) = rnf a `seq` rnf (b, c)
instance (NFData a, NFData b, NFData c, NFData d) => NFData (a, b, c, d) where
  rnf (a, b, c, d) = rnf a `seq` rnf (b, c, d)
instance (NFData a, NFData b, NFData c, NFData d, NFData e) => NFData (a, b, c, d, e) where
  rnf (a, b, c, d, e) = rnf a `seq` rnf (b, c, d, e)
instance (NFData a, NFData b, NFData c, NFData d, NFData e, NFData f) => NFData (a, b, c, d, e, f) where
  rnf (a, b, c, d, e, f) = rnf a `seq` rnf (b, c, d, e, f)
instance (NFData a, NFData b, NFData c, NFData d, NFData e, NFData f, NFData g) => NFData (a, b, c, d, e, f, g) where
  rnf (a, b, c, d, e, f, g) = rnf a `seq` rnf (b, c, d, e, f, g)
instance (NFData a, NFData b, NFData c, NFData d, NFData e, NFData f, NFData g, NFData h)
    => NFData (a, b, c, d, e, f, g, h) where
  rnf (a, b, c, d, e, f, g, h) = rnf a `seq` rnf (b, c, d, e, f, g, h)
instance (NFData a, NFData b, NFData c, NFData d, NFData e, NFData f, NFData g, NFData h, NFData i)
    => NFData (a, b, c, d, e, f, g, h, i) where
  rnf (a, b, c, d, e, f, g, h, i) = rnf a `seq` rnf (b, c, d, e, f, g, h, i)

instance NFData a => NFData2 ((,,) a) where
  liftRnf2 first second (a, b, c) = rnf a `seq` first b `seq` second c
instance (NFData a, NFData b) => NFData1 ((,,) a b) where
  liftRnf = liftRnf2 rnf
instance (NFData a, NFData b) => NFData2 ((,,,) a b) where
  liftRnf2 first second (a, b, c, d) = rnf (a, b) `seq` first c `seq` second d
instance (NFData a, NFData b, NFData c) => NFData1 ((,,,) a b c) where
  liftRnf = liftRnf2 rnf
instance (NFData a, NFData b, NFData c) => NFData2 ((,,,,) a b c) where
  liftRnf2 first second (a, b, c, d, e) = rnf (a, b, c) `seq` first d `seq` second e
instance (NFData a, NFData b, NFData c, NFData d) => NFData1 ((,,,,) a b c d) where
  liftRnf = liftRnf2 rnf
instance (NFData a, NFData b, NFData c, NFData d) => NFData2 ((,,,,,) a b c d) where
  liftRnf2 first second (a, b, c, d, e, f) = rnf (a, b, c, d) `seq` first e `seq` second f
instance (NFData a, NFData b, NFData c, NFData d, NFData e) => NFData1 ((,,,,,) a b c d e) where
  liftRnf = liftRnf2 rnf
instance (NFData a, NFData b, NFData c, NFData d, NFData e) => NFData2 ((,,,,,,) a b c d e) where
  liftRnf2 first second (a, b, c, d, e, f, g) = rnf (a, b, c, d, e) `seq` first f `seq` second g
instance (NFData a, NFData b, NFData c, NFData d, NFData e, NFData f) => NFData1 ((,,,,,,) a b c d e f) where
  liftRnf = liftRnf2 rnf
instance (NFData a, NFData b, NFData c, NFData d, NFData e, NFData f) => NFData2 ((,,,,,,,) a b c d e f) where
  liftRnf2 first second (a, b, c, d, e, f, g, h) = rnf (a, b, c, d, e, f) `seq` first g `seq` second h
instance (NFData a, NFData b, NFData c, NFData d, NFData e, NFData f, NFData g)
    => NFData1 ((,,,,,,,) a b c d e f g) where
  liftRnf = liftRnf2 rnf
instance (NFData a, NFData b, NFData c, NFData d, NFData e, NFData f, NFData g)
    => NFData2 ((,,,,,,,,) a b c d e f g) where
  liftRnf2 first second (a, b, c, d, e, f, g, h, i) = rnf (a, b, c, d, e, f, g) `seq` first h `seq` second i
instance (NFData a, NFData b, NFData c, NFData d, NFData e, NFData f, NFData g, NFData h)
    => NFData1 ((,,,,,,,,) a b c d e f g h) where
  liftRnf = liftRnf2 rnf
