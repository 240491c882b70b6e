-- Defines every type of array, the classes `MArray` and `IArray`, and the functions on them. The other modules of
-- arrays export parts of this one.
-- Uses Base, and Data.Int and Data.Word for the elements of unboxed arrays.

module Data.Array.Base
  ( Array, UArray, IOArray, IOUArray, STArray, STUArray, MArray (..), IArray (bounds, numElements, unsafeAt)
  , arrayBounds, safeRangeSize, safeIndex, readArray, writeArray, newListArray, getElems, getAssocs, mapArray
  , mapIndices, freeze, unsafeFreeze, thaw, unsafeThaw, runSTArray, runSTUArray
  , (!), listArray, array, (//), accum, accumArray, indices, elems, assocs, amap, ixmap
  , unsafeArray, unsafeReplace, unsafeAccum, unsafeAccumArray, unsafeNewArray_, unsafeFreezeSTUArray, unsafeThawSTUArray
  , freezeSTUArray, thawSTUArray, flattened, withBoundsOf, asMutable, asImmutable, copyBoxed, castSTUArray
  , castIOUArray, freezeIOArray, unsafeFreezeIOArray, thawIOArray, unsafeThawIOArray, listArrayST, listUArrayST
  , ListUArray, unsafeReplaceST, unsafeAccumST, unsafeAccumArrayST, unsafeArrayUArray, unsafeReplaceUArray
  , unsafeAccumUArray, unsafeAccumArrayUArray, arrEleBottom, eqUArray, cmpUArray, cmpIntUArray, showsIArray, readIArray
  ) where

import Base
import Data.Int
import Data.Word

infixl 9 !, //

-- * Storage

foreign import prim "array.new" newSlots :: Int -> e -> IO (Slots e)
foreign import prim "array.get" readSlot :: Slots e -> Int -> IO e
-- This reads outside `IO`, so it is only for an array that will not change.
foreign import prim "array.get" slotAt :: Slots e -> Int -> e
foreign import prim "array.set" writeSlot :: Slots e -> Int -> e -> IO ()
foreign import prim "array.clone" copySlots :: Slots e -> IO (Slots e)
foreign import prim "array.same" sameSlots :: Slots e -> Slots e -> Bool

-- An array has its bounds, its number of elements, and their storage. A mutable array is a newtype over an immutable
-- one, so `runSTArray` need not copy it.
-- No coercion may change the order of the indices, the size of an unboxed element, or the thread of a state.
type role Array nominal _
type role UArray nominal nominal
type role STArray nominal _ _
type role STUArray nominal _ _

data Array i e = Array !i !i !Int !(Slots e)
data UArray i e = UArray !i !i !Int !Bytes

newtype IOArray i e = IOArray (Array i e)
newtype IOUArray i e = IOUArray (UArray i e)
newtype STArray s i e = STArray (IOArray i e)
newtype STUArray s i e = STUArray (IOUArray i e)

instance Eq (IOArray i e) where IOArray (Array _ _ _ a) == IOArray (Array _ _ _ b) = sameSlots a b
instance Eq (STArray s i e) where STArray a == STArray b = a == b
instance Eq (STUArray s i e) where STUArray a == STUArray b = a == b

-- No primitive compares the identities of bytes. So this changes the first byte of one array for a moment, and sees
-- whether that of the other changes too. Even an empty array has a byte.
instance Eq (IOUArray i e) where
  IOUArray (UArray _ _ _ a) == IOUArray (UArray _ _ _ b) = unsafePerformIO $ do
    own <- readByte a 0
    before <- readByte b 0
    after <- writeByte a 0 (complement own) >> readByte b 0
    writeByte a 0 own
    return $! before /= after

-- * Unboxed elements

-- An element of an unboxed array takes one bit, one byte, or a quarter, a half or the whole of a word of 8 bytes. The
-- layout is GHC's, which a cast shows.
data Size = Bit | Byte | Quarter | Half | Whole

-- Gives the logarithm of the number of bits.
logBits :: Size -> Int
logBits size = case size of { Bit -> 0; Byte -> 3; Quarter -> 4; Half -> 5; Whole -> 6 }

foreign import prim "bytes.get16" readQuarter :: Bytes -> Int -> IO Int
foreign import prim "bytes.set16" writeQuarter :: Bytes -> Int -> Int -> IO ()
foreign import prim "bytes.get32" readHalf :: Bytes -> Int -> IO Int
foreign import prim "bytes.set32" writeHalf :: Bytes -> Int -> Int -> IO ()

-- These are the types that an unboxed array can hold. `sizeOf` does not look at its argument.
class Unboxed e where
  sizeOf :: e -> Size
  toBits :: e -> Int
  fromBits :: Int -> e
  sizeOf _ = Whole

instance Unboxed Int where { toBits n = n; fromBits n = n }
instance Unboxed Bool where { sizeOf _ = Bit; toBits b = if b then 1 else 0; fromBits n = n /= 0 }
instance Unboxed Char where { sizeOf _ = Half; toBits = ord; fromBits = unsafeChr }
instance Unboxed Double where { toBits = doubleToBits; fromBits = bitsToDouble }
instance Unboxed Float where { sizeOf _ = Half; toBits = floatToBits; fromBits = bitsToFloat }
instance Unboxed Word where { toBits = fromIntegral; fromBits = fromIntegral }
instance Unboxed Int8 where { sizeOf _ = Byte; toBits = fromIntegral; fromBits = fromIntegral }
instance Unboxed Int16 where { sizeOf _ = Quarter; toBits = fromIntegral; fromBits = fromIntegral }
instance Unboxed Int32 where { sizeOf _ = Half; toBits = fromIntegral; fromBits = fromIntegral }
instance Unboxed Int64 where { toBits = fromIntegral; fromBits = fromIntegral }
instance Unboxed Word8 where { sizeOf _ = Byte; toBits = fromIntegral; fromBits = fromIntegral }
instance Unboxed Word16 where { sizeOf _ = Quarter; toBits = fromIntegral; fromBits = fromIntegral }
instance Unboxed Word32 where { sizeOf _ = Half; toBits = fromIntegral; fromBits = fromIntegral }
instance Unboxed Word64 where { toBits = fromIntegral; fromBits = fromIntegral }

-- * Mutable arrays

-- `unsafeRead` and `unsafeWrite` take a position that counts from 0, and do not check it.
class Monad m => MArray a e m where
  getBounds :: Ix i => a i e -> m (i, i)
  getNumElements :: Ix i => a i e -> m Int
  newArray :: Ix i => (i, i) -> e -> m (a i e)
  newArray_ :: Ix i => (i, i) -> m (a i e)
  unsafeRead :: Ix i => a i e -> Int -> m e
  unsafeWrite :: Ix i => a i e -> Int -> e -> m ()

instance MArray IOArray e IO where
  getBounds (IOArray (Array low high _ _)) = return (low, high)
  getNumElements (IOArray (Array _ _ count _)) = return count
  newArray limits@(low, high) x =
    let !count = safeRangeSize limits in newSlots count x >>= \slots -> return $! IOArray (Array low high count slots)
  newArray_ limits = newArray limits arrEleBottom
  unsafeRead (IOArray (Array _ _ _ slots)) at = readSlot slots at
  unsafeWrite (IOArray (Array _ _ _ slots)) at x = writeSlot slots at x

instance Unboxed e => MArray IOUArray e IO where
  getBounds (IOUArray (UArray low high _ _)) = return (low, high)
  getNumElements (IOUArray (UArray _ _ count _)) = return count
  newArray limits x = do
    filled <- newArray_ limits
    count <- getNumElements filled
    -- New bytes are all zero already.
    when (toBits x /= 0) (mapM_ (\at -> unsafeWrite filled at x) [0 .. count - 1])
    return filled
  newArray_ limits@(low, high) = do
    let !count = safeRangeSize limits
        !bits = leftInt count (logBits (sizeOf (undefined :: e)))
    bytes <- newBytes (8 * max 1 (rightInt (bits + 63) 6))
    return $! IOUArray (UArray low high count bytes)
  unsafeRead (IOUArray (UArray _ _ _ bytes)) at = case sizeOf (undefined :: e) of
    Bit -> readByte bytes (rightInt at 3) >>= \bits -> return $! fromBits (rightInt bits (at .&. 7) .&. 1)
    Byte -> readByte bytes at >>= \bits -> return $! fromBits bits
    Whole -> readWord bytes at >>= \bits -> return $! fromBits bits
    Half -> readHalf bytes at >>= \bits -> return $! fromBits bits
    Quarter -> readQuarter bytes at >>= \bits -> return $! fromBits bits
  unsafeWrite (IOUArray (UArray _ _ _ bytes)) at x = case sizeOf x of
    Bit -> let !new = toBits x in readByte bytes (rightInt at 3) >>= \bits ->
      writeByte bytes (rightInt at 3) (bits .&. complement (leftInt 1 (at .&. 7)) .|. leftInt new (at .&. 7))
    Byte -> writeByte bytes at (toBits x)
    Whole -> writeWord bytes at (toBits x)
    Half -> writeHalf bytes at (toBits x)
    Quarter -> writeQuarter bytes at (toBits x)

instance MArray (STArray s) e (ST s) where
  getBounds (STArray a) = ST (getBounds a)
  getNumElements (STArray a) = ST (getNumElements a)
  newArray limits x = ST (newArray limits x >>= \a -> return $! STArray a)
  newArray_ limits = ST (newArray_ limits >>= \a -> return $! STArray a)
  unsafeRead (STArray a) at = ST (unsafeRead a at)
  unsafeWrite (STArray a) at x = ST (unsafeWrite a at x)

instance Unboxed e => MArray (STUArray s) e (ST s) where
  getBounds (STUArray a) = ST (getBounds a)
  getNumElements (STUArray a) = ST (getNumElements a)
  newArray limits x = ST (newArray limits x >>= \a -> return $! STUArray a)
  newArray_ limits = ST (newArray_ limits >>= \a -> return $! STUArray a)
  unsafeRead (STUArray a) at = ST (unsafeRead a at)
  unsafeWrite (STUArray a) at x = ST (unsafeWrite a at x)

arrEleBottom :: a
arrEleBottom = errorWithoutStackTrace "(Array.!): undefined array element"

-- These two check again what `Ix` has computed. That keeps memory safe from a wrong instance, and from a size in bytes
-- that overflows.
safeRangeSize :: Ix i => (i, i) -> Int
safeRangeSize limits =
  let count = rangeSize limits in if lessUnsigned count (bit 56) then count else error "Negative range size"

safeIndex :: Ix i => (i, i) -> Int -> i -> Int
safeIndex limits count i = let at = index limits i in if lessUnsigned at count then at else indexOutOfRange

unsafeNewArray_ :: (MArray a e m, Ix i) => (i, i) -> m (a i e)
unsafeNewArray_ = newArray_

readArray :: (MArray a e m, Ix i) => a i e -> i -> m e
readArray a i = getBounds a >>= \limits -> getNumElements a >>= \count -> unsafeRead a $! safeIndex limits count i

writeArray :: (MArray a e m, Ix i) => a i e -> i -> e -> m ()
writeArray a i x =
  getBounds a >>= \limits -> getNumElements a >>= \count -> let !at = safeIndex limits count i in unsafeWrite a at x

newListArray :: (MArray a e m, Ix i) => (i, i) -> [e] -> m (a i e)
newListArray limits list = do
  a <- newArray_ limits
  count <- getNumElements a
  let fill at rest | at < count, x : xs <- rest = unsafeWrite a at x >> fill (at + 1) xs
                   | otherwise = return a
  fill 0 list

getElems :: (MArray a e m, Ix i) => a i e -> m [e]
getElems a = getNumElements a >>= \count -> gather (count - 1) []
  where gather at later = if at < 0 then return later else unsafeRead a at >>= \x -> gather (at - 1) (x : later)

getAssocs :: (MArray a e m, Ix i) => a i e -> m [(i, e)]
getAssocs a = liftA2 (zip . range) (getBounds a) (getElems a)

mapArray :: (MArray a e m, MArray a f m, Ix i) => (e -> f) -> a i e -> m (a i f)
mapArray f a = getBounds a >>= \limits -> getElems a >>= newListArray limits . map f

mapIndices :: (MArray a e m, Ix i, Ix j) => (i, i) -> (i -> j) -> a j e -> m (a i e)
mapIndices limits f a = mapM (readArray a . f) (range limits) >>= newListArray limits

freeze, unsafeFreeze :: (Ix i, MArray a e m, IArray b e) => a i e -> m (b i e)
freeze a = getBounds a >>= \limits -> getElems a >>= \list -> return $! listArray limits list
unsafeFreeze = freeze

thaw, unsafeThaw :: (Ix i, IArray a e, MArray b e m) => a i e -> m (b i e)
thaw a = newListArray (bounds a) (elems a)
unsafeThaw = thaw

runSTArray :: (forall s. ST s (STArray s i e)) -> Array i e
runSTArray build = case unsafePerformIO (stToIO build) of STArray (IOArray a) -> a

runSTUArray :: (forall s. ST s (STUArray s i e)) -> UArray i e
runSTUArray build = case unsafePerformIO (stToIO build) of STUArray (IOUArray a) -> a

-- These two share the storage.
asImmutable :: STArray s i e -> Array i e
asImmutable (STArray (IOArray a)) = a

asMutable :: Array i e -> STArray s i e
asMutable a = STArray (IOArray a)

unsafeFreezeSTUArray, freezeSTUArray :: STUArray s i e -> ST s (UArray i e)
unsafeFreezeSTUArray = freezeSTUArray
freezeSTUArray (STUArray (IOUArray a)) = ST (copyUnboxed a)

unsafeThawSTUArray, thawSTUArray :: UArray i e -> ST s (STUArray s i e)
unsafeThawSTUArray = thawSTUArray
thawSTUArray a = ST (fmap (STUArray . IOUArray) (copyUnboxed a))

unsafeFreezeIOArray, freezeIOArray :: IOArray i e -> IO (Array i e)
unsafeFreezeIOArray = freezeIOArray
freezeIOArray (IOArray a) = copyBoxed a

unsafeThawIOArray, thawIOArray :: Array i e -> IO (IOArray i e)
unsafeThawIOArray = thawIOArray
thawIOArray a = fmap IOArray (copyBoxed a)

-- These two share the storage and keep the bounds. If the elements get wider, the caller must keep within the bytes.
castIOUArray :: IOUArray i a -> IO (IOUArray i b)
castIOUArray (IOUArray (UArray low high count bytes)) = return (IOUArray (UArray low high count bytes))

castSTUArray :: STUArray s i a -> ST s (STUArray s i b)
castSTUArray (STUArray a) = ST (fmap STUArray (castIOUArray a))

copyBoxed :: Array i e -> IO (Array i e)
copyBoxed (Array low high count slots) = copySlots slots >>= \copy -> return $! Array low high count copy

copyUnboxed :: UArray i e -> IO (UArray i e)
copyUnboxed (UArray low high count bytes) = copyBytes bytes >>= \copy -> return $! UArray low high count copy

-- * Immutable arrays

-- An immutable array is made by writing to a new one, or to a copy, before anything else can see it. The last four
-- methods are for that, and are not exported.
class IArray a e where
  bounds :: Ix i => a i e -> (i, i)
  numElements :: Ix i => a i e -> Int
  unsafeAt :: Ix i => a i e -> Int -> e
  unsafeNew :: Ix i => (i, i) -> [e] -> IO (a i e)
  unsafeCopy :: a i e -> IO (a i e)
  unsafePeek :: Ix i => a i e -> Int -> IO e
  unsafePoke :: Ix i => a i e -> Int -> e -> IO ()

arrayBounds :: Array i e -> (i, i)
arrayBounds (Array low high _ _) = (low, high)

instance IArray Array e where
  bounds = arrayBounds
  numElements (Array _ _ count _) = count
  unsafeAt (Array _ _ _ slots) at = slotAt slots at
  unsafeNew limits list = newListArray limits list >>= \(IOArray a) -> return a
  unsafeCopy = copyBoxed
  unsafePeek a at = unsafeRead (IOArray a) at
  unsafePoke a at x = unsafeWrite (IOArray a) at x

instance Unboxed e => IArray UArray e where
  bounds (UArray low high _ _) = (low, high)
  numElements (UArray _ _ count _) = count
  unsafeAt a at = unsafePerformIO (unsafePeek a at)
  unsafeNew limits list = newListArray limits list >>= \(IOUArray a) -> return a
  unsafeCopy = copyUnboxed
  unsafePeek a at = unsafeRead (IOUArray a) at
  unsafePoke a at x = unsafeWrite (IOUArray a) at x

-- Makes an array with `fresh`, and then applies `change` at the position of each index in a list. It is pure, because
-- nothing else has the array until it is finished.
altered :: (IArray a e, Ix i) => (a i e -> Int -> x -> IO ()) -> IO (a i e) -> [(i, x)] -> a i e
altered change fresh changes = unsafePerformIO $ fresh >>= \ !a ->
  mapM_ (\(i, x) -> let !at = safeIndex (bounds a) (numElements a) i in change a at x) changes >> return a

combining :: (IArray a e, Ix i) => (e -> x -> e) -> a i e -> Int -> x -> IO ()
combining f a at x = unsafePeek a at >>= \old -> unsafePoke a at $! f old x

(!) :: (IArray a e, Ix i) => a i e -> i -> e
a ! i = unsafeAt a $! safeIndex (bounds a) (numElements a) i

listArray :: (IArray a e, Ix i) => (i, i) -> [e] -> a i e
listArray limits list = unsafePerformIO (unsafeNew limits list)

array :: (IArray a e, Ix i) => (i, i) -> [(i, e)] -> a i e
array limits entries = altered unsafePoke (unsafeNew limits []) entries

(//) :: (IArray a e, Ix i) => a i e -> [(i, e)] -> a i e
a // changes = altered unsafePoke (unsafeCopy a) changes

accum :: (IArray a e, Ix i) => (e -> x -> e) -> a i e -> [(i, x)] -> a i e
accum f a changes = altered (combining f) (unsafeCopy a) changes

accumArray :: (IArray a e, Ix i) => (e -> x -> e) -> e -> (i, i) -> [(i, x)] -> a i e
accumArray f start limits changes = altered (combining f) (unsafeNew limits (repeat start)) changes

-- These four take positions that count from 0, and do not check them.
unsafeArray :: (IArray a e, Ix i) => (i, i) -> [(Int, e)] -> a i e
unsafeArray limits entries = alteredAt unsafePoke (unsafeNew limits []) entries

unsafeReplace :: (IArray a e, Ix i) => a i e -> [(Int, e)] -> a i e
unsafeReplace a changes = alteredAt unsafePoke (unsafeCopy a) changes

unsafeAccum :: (IArray a e, Ix i) => (e -> x -> e) -> a i e -> [(Int, x)] -> a i e
unsafeAccum f a changes = alteredAt (combining f) (unsafeCopy a) changes

unsafeAccumArray :: (IArray a e, Ix i) => (e -> x -> e) -> e -> (i, i) -> [(Int, x)] -> a i e
unsafeAccumArray f start limits changes = alteredAt (combining f) (unsafeNew limits (repeat start)) changes

alteredAt :: (a -> Int -> x -> IO ()) -> IO a -> [(Int, x)] -> a
alteredAt change fresh changes = unsafePerformIO (fresh >>= \ !a -> a <$ mapM_ (uncurry (change a)) changes)

indices :: (IArray a e, Ix i) => a i e -> [i]
indices a = range (bounds a)

-- Each element is fetched when its cell of the list is made, so that it does not keep the array alive.
elems :: (IArray a e, Ix i) => a i e -> [e]
elems a =
  go 0 where go at = if at == numElements a then [] else unsafePerformIO (fmap (: go (at + 1)) (unsafePeek a at))

assocs :: (IArray a e, Ix i) => a i e -> [(i, e)]
assocs a = zip (indices a) (elems a)

amap :: (IArray a e, IArray a f, Ix i) => (e -> f) -> a i e -> a i f
amap f a = listArray (bounds a) (map f (elems a))

ixmap :: (IArray a e, Ix i, Ix j) => (i, i) -> (i -> j) -> a j e -> a i e
ixmap limits f a = listArray limits [a ! f i | i <- range limits]

-- * Making arrays in `ST`

type ListUArray e = forall i. Ix i => (i, i) -> [e] -> UArray i e

listArrayST :: Ix i => (i, i) -> [e] -> ST s (STArray s i e)
listArrayST = newListArray

listUArrayST :: (MArray (STUArray s) e (ST s), Ix i) => (i, i) -> [e] -> ST s (STUArray s i e)
listUArrayST = newListArray

-- The rest take positions that count from 0, and do not check them.
unsafeReplaceST :: (IArray a e, Ix i) => a i e -> [(Int, e)] -> ST s (STArray s i e)
unsafeReplaceST a changes = thaw a >>= replacedAt changes

unsafeAccumST :: (IArray a e, Ix i) => (e -> x -> e) -> a i e -> [(Int, x)] -> ST s (STArray s i e)
unsafeAccumST f a changes = thaw a >>= combinedAt f changes

unsafeAccumArrayST :: Ix i => (e -> x -> e) -> e -> (i, i) -> [(Int, x)] -> ST s (STArray s i e)
unsafeAccumArrayST f start limits changes = newArray limits start >>= combinedAt f changes

unsafeArrayUArray :: (MArray (STUArray s) e (ST s), Ix i) => (i, i) -> [(Int, e)] -> e -> ST s (UArray i e)
unsafeArrayUArray limits entries start = newArray limits start >>= replacedAt entries >>= freezeSTUArray

unsafeReplaceUArray :: (MArray (STUArray s) e (ST s), Ix i) => UArray i e -> [(Int, e)] -> ST s (UArray i e)
unsafeReplaceUArray a changes = thawSTUArray a >>= replacedAt changes >>= freezeSTUArray

unsafeAccumUArray
  :: (MArray (STUArray s) e (ST s), Ix i) => (e -> x -> e) -> UArray i e -> [(Int, x)] -> ST s (UArray i e)
unsafeAccumUArray f a changes = thawSTUArray a >>= combinedAt f changes >>= freezeSTUArray

unsafeAccumArrayUArray
  :: (MArray (STUArray s) e (ST s), Ix i) => (e -> x -> e) -> e -> (i, i) -> [(Int, x)] -> ST s (UArray i e)
unsafeAccumArrayUArray f start limits changes = newArray limits start >>= combinedAt f changes >>= freezeSTUArray

replacedAt :: (MArray a e m, Ix i) => [(Int, e)] -> a i e -> m (a i e)
replacedAt changes a = a <$ mapM_ (uncurry (unsafeWrite a)) changes

combinedAt :: (MArray a e m, Ix i) => (e -> x -> e) -> [(Int, x)] -> a i e -> m (a i e)
combinedAt f changes a = a <$ mapM_ (\(at, x) -> unsafeRead a at >>= \old -> unsafeWrite a at $! f old x) changes

-- * Instances

showsIArray :: (IArray a e, Ix i, Show i, Show e) => Int -> a i e -> ShowS
showsIArray level a =
  showParen (level > 9) (showString "array " . showsPrec 11 (bounds a) . showChar ' ' . showsPrec 11 (assocs a))

readIArray :: (IArray a e, Ix i, Read i, Read e) => ReadPrec (a i e)
readIArray = ReadPrec readsArray

readsArray :: (IArray a e, Ix i, Read i, Read e) => Int -> ReadS (a i e)
readsArray level = readParen (level > 10) $ \s ->
  [(array limits entries, s) | s <- readText "array" s, (limits, s) <- readsPrec 11 s, (entries, s) <- readsPrec 11 s]

-- Gives the same storage with bounds that count from 0, for the instances that have no `Ix` constraint.
flattened :: Array i e -> Array Int e
flattened (Array _ _ count slots) = Array 0 (count - 1) count slots

-- Makes an array with the bounds of another and the elements of a list, also without `Ix`.
refilled :: Array i e -> [f] -> Array i f
refilled a list = withBoundsOf a (listArray (bounds (flattened a)) list)

-- Gives the second array the bounds of the first, which must be as long.
withBoundsOf :: Array i e -> Array Int f -> Array i f
withBoundsOf (Array low high _ _) (Array _ _ count slots) = Array low high count slots

instance (Ix i, Eq e) => Eq (Array i e) where a == b = assocs a == assocs b
instance (Ix i, Ord e) => Ord (Array i e) where compare a b = compare (assocs a) (assocs b)
instance (Ix i, Show i, Show e) => Show (Array i e) where showsPrec = showsIArray
instance (Ix i, Read i, Read e) => Read (Array i e) where readsPrec = readsArray
instance Functor (Array i) where fmap f a = refilled a (map f (toList a))
instance Foldable (Array i) where
  foldr f end a = foldr f end (toList a)
  toList a = elems (flattened a)
  length a = numElements (flattened a)
instance Traversable (Array i) where traverse f a = fmap (refilled a) (traverse f (toList a))

eqUArray :: (IArray UArray e, Ix i, Eq e) => UArray i e -> UArray i e -> Bool
eqUArray a b = assocs a == assocs b

cmpUArray :: (IArray UArray e, Ix i, Ord e) => UArray i e -> UArray i e -> Ordering
cmpUArray a b = compare (assocs a) (assocs b)

cmpIntUArray :: (IArray UArray e, Ord e) => UArray Int e -> UArray Int e -> Ordering
cmpIntUArray = cmpUArray

instance (Ix i, Eq e, Unboxed e) => Eq (UArray i e) where (==) = eqUArray
instance (Ix i, Ord e, Unboxed e) => Ord (UArray i e) where compare = cmpUArray
instance (Ix i, Show i, Show e, Unboxed e) => Show (UArray i e) where showsPrec = showsIArray
instance (Ix i, Read i, Read e, Unboxed e) => Read (UArray i e) where readsPrec = readsArray
