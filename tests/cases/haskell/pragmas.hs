-- Each cell is made once, and no two are merged.
-- prints: [3,1,3,3,3,3]
import Data.IORef
import System.IO.Unsafe

{-# NOINLINE first #-}
first, second :: IORef Int
first = unsafePerformIO (newIORef 0)
second = unsafePerformIO (newIORef 0)
{-# notinline [1] second #-}

class Counted a where
  own, inherited :: a -> IORef Int
  inherited _ = unsafePerformIO (newIORef 3)
  {-# OPAQUE inherited #-}

instance Counted () where
  {-# NOINLINE own #-}
  own _ = first

{-# INLINE CONLIKE [~1] (+=) #-}
(+=) :: IORef Int -> Int -> IO ()
cell += n = modifyIORef cell (+ n)

tick :: IO Int
tick = mapM_ (cell +=) [1] >> readIORef cell
  where
    cell = unsafePerformIO (newIORef 0)
    {-# NOINLINE cell #-}

main = do
  let {-# NOINLINE local #-}
      local = unsafePerformIO (newIORef 0)
  mapM_ (\n -> first += n >> local += n) [1, 2]
  second += 1
  counts <- mapM readIORef [first, second, local, own (), inherited ()]
  ticks <- tick >> tick >> tick
  print (counts ++ [ticks])
-- ----
-- A pragma that is misplaced, dangling or malformed is a comment.
-- prints: 3
{-# INLINE early #-}
import Data.List {-# NOINLINE sort #-}
f 0 = 1
{-# INLINE f #-}
f n = {-# NOINLINE n #-} n
   {-# INLINE #-} {-# NOINLINE [ #-} {-# INLINE ( #-} {-# NOINLINE Just #-}
main = do
{-# NOINLINE missing #-}
  print (f 0 + f 2)
