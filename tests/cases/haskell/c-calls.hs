-- A `Bool` is a whole word, and a call may have more arguments than there are registers.
-- prints: (True,False,True,1,0)
-- prints: True
import Foreign.C.Types

foreign import ccall "isalpha" isLetter :: CInt -> Bool
foreign import ccall "labs" isNotZero :: Int -> Bool
foreign import ccall "labs" fromBool :: Bool -> Int
foreign import ccall "syscall" systemCall :: Int -> Int -> Int -> Int -> Int -> Int -> Int -> IO Int

main = do
  print (isLetter 65, isLetter 48, isNotZero (2 ^ 32), fromBool True, fromBool False)
  -- This is `getpid`.
  process <- systemCall 39 0 0 0 0 0 0
  print (process > 0)
