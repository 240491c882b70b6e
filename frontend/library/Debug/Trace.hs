-- Defines the functions that write messages to the standard error from pure code.
-- Uses Base.

module Debug.Trace (module Debug.Trace) where

import Base

traceIO, putTraceMsg :: String -> IO ()
traceIO = hPutStrLn stderr
putTraceMsg = traceIO

trace, traceStack :: String -> a -> a
trace message x = unsafePerformIO (traceIO message >> return x)
traceStack = trace

traceId :: String -> String
traceId message = trace message message

traceShow :: Show a => a -> b -> b
traceShow shown = trace (show shown)

traceShowId :: Show a => a -> a
traceShowId x = traceShow x x

traceM :: Applicative f => String -> f ()
traceM message = trace message (pure ())

traceShowM :: (Show a, Applicative f) => a -> f ()
traceShowM shown = traceM (show shown)

-- These write to GHC's event log if a program is run with one, and a program of Kontra's never is.
traceEvent, traceMarker :: String -> a -> a
traceEvent _ x = x
traceMarker = traceEvent

traceEventIO, traceMarkerIO :: String -> IO ()
traceEventIO _ = return ()
traceMarkerIO = traceEventIO
