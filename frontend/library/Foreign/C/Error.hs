-- Defines C's `errno` with its numbers on Linux, and the functions that turn a failed call into an `IOError`.
-- Uses Base, Foreign.C.Types and the C library.

module Foreign.C.Error (module Foreign.C.Error) where

import Base
import Foreign.C.Types

foreign import ccall "__errno_location" _errnoAddress :: IO Int
foreign import ccall "memset" _fill :: Int -> Status -> Int -> IO ()

newtype Errno = Errno CInt

-- An error that the system does not have equals none, not even itself.
instance Eq Errno where errno@(Errno a) == Errno b = isValidErrno errno && a == b

isValidErrno :: Errno -> Bool
isValidErrno (Errno code) = code /= -1

getErrno :: IO Errno
getErrno = do
  word <- newBytes 8
  address <- _errnoAddress
  copyIn word address 4
  fmap (Errno . fromIntegral) (readWord word 0)

resetErrno :: IO ()
resetErrno = _errnoAddress >>= \address -> _fill address (Status 0) 4

-- * Making an `IOError`

errnoToIOError :: String -> Errno -> Maybe Handle -> Maybe String -> IOError
errnoToIOError location errno@(Errno code) handle file =
  IOError handle (_kindOf errno) file location (describeError (fromIntegral code))

_kindOf :: Errno -> IOErrorType
_kindOf errno@(Errno code) =
  head ([kind | (kind, errors) <- _rarerKinds, errno `elem` errors] ++ [errorKind (fromIntegral code)])

-- These are the errors that Base leaves unclassified.
_rarerKinds :: [(IOErrorType, [Errno])]
_rarerKinds =
  [ (AlreadyExists, [eISCONN, eALREADY, eINPROGRESS])
  , (NoSuchThing, [eSRCH, eCHILD, eNOMSG, eNODATA, eNONET, eNETUNREACH, eCONNREFUSED, eHOSTDOWN, eHOSTUNREACH])
  , (ResourceBusy, [eADDRINUSE])
  , (ResourceExhausted, [e2BIG, eAGAIN, eMLINK, eNOLCK, eNOSR, eUSERS, eMSGSIZE, eNOBUFS, eTOOMANYREFS])
  , (IllegalOperation, [eNOTTY, eREMOTE, eSHUTDOWN])
  , (InappropriateType, [eBADMSG])
  , (InvalidArgument, [eNOEXEC, eNOTBLK, eDOM, eNOSTR, eNOTSOCK, eDESTADDRREQ, eNOTCONN])
  , (ResourceVanished, [eIDRM, eNOLINK, eCOMM, eREMCHG, eNETDOWN, eNETRESET, eSTALE])
  , (OtherError "interrupted", [eINTR])
  , (OtherError "protocol error", [ePROTO, ePROTOTYPE, ePROTONOSUPPORT])
  , (OtherError "timeout", [eTIME, eTIMEDOUT])
  , (OtherError "unsatisfied constraints", [eNOTEMPTY, eSRMNT])
  , ( OtherError "unsupported operation"
    , [ eXDEV, eNODEV, eSPIPE, eRANGE, eNOSYS, eMULTIHOP, eNOPROTOOPT, eSOCKTNOSUPPORT, eOPNOTSUPP, ePFNOSUPPORT
      , eAFNOSUPPORT, eADDRNOTAVAIL ] )
  ]

-- * Throwing

throwErrno :: String -> IO a
throwErrno location = getErrno >>= \errno -> ioError (errnoToIOError location errno Nothing Nothing)

throwErrnoPath :: String -> FilePath -> IO a
throwErrnoPath location path = getErrno >>= \errno -> ioError (errnoToIOError location errno Nothing (Just path))

-- Makes a call, and runs the second argument instead of giving a result that stands for a failure.
_unlessFailed :: (a -> Bool) -> IO a -> IO a -> IO a
_unlessFailed hasFailed onFailure call = call >>= \result -> if hasFailed result then onFailure else return result

throwErrnoIf, throwErrnoIfRetry :: (a -> Bool) -> String -> IO a -> IO a
throwErrnoIf hasFailed location = _unlessFailed hasFailed (throwErrno location)
throwErrnoIfRetry hasFailed location call = _unlessFailed hasFailed (getErrno >>= recover) call
  where recover errno = if errno == eINTR then throwErrnoIfRetry hasFailed location call else throwErrno location

-- The last argument runs before another try at a call that would have blocked.
throwErrnoIfRetryMayBlock :: (a -> Bool) -> String -> IO a -> IO b -> IO a
throwErrnoIfRetryMayBlock hasFailed location call wait = attempt
  where
    attempt = _unlessFailed hasFailed (getErrno >>= recover) call
    recover errno | errno == eINTR = attempt
                  | errno == eWOULDBLOCK = wait >> attempt
                  | otherwise = throwErrno location

throwErrnoPathIf :: (a -> Bool) -> String -> FilePath -> IO a -> IO a
throwErrnoPathIf hasFailed location path = _unlessFailed hasFailed (throwErrnoPath location path)

-- * The same, for a call that gives -1 when it fails

throwErrnoIfMinus1, throwErrnoIfMinus1Retry :: (Eq a, Num a) => String -> IO a -> IO a
throwErrnoIfMinus1 = throwErrnoIf (== -1)
throwErrnoIfMinus1Retry = throwErrnoIfRetry (== -1)

throwErrnoIfMinus1RetryMayBlock :: (Eq a, Num a) => String -> IO a -> IO b -> IO a
throwErrnoIfMinus1RetryMayBlock = throwErrnoIfRetryMayBlock (== -1)

throwErrnoPathIfMinus1 :: (Eq a, Num a) => String -> FilePath -> IO a -> IO a
throwErrnoPathIfMinus1 = throwErrnoPathIf (== -1)

-- * The same, without the result

throwErrnoIf_, throwErrnoIfRetry_ :: (a -> Bool) -> String -> IO a -> IO ()
throwErrnoIf_ hasFailed location call = () <$ throwErrnoIf hasFailed location call
throwErrnoIfRetry_ hasFailed location call = () <$ throwErrnoIfRetry hasFailed location call

throwErrnoIfRetryMayBlock_ :: (a -> Bool) -> String -> IO a -> IO b -> IO ()
throwErrnoIfRetryMayBlock_ hasFailed location call wait = () <$ throwErrnoIfRetryMayBlock hasFailed location call wait

throwErrnoPathIf_ :: (a -> Bool) -> String -> FilePath -> IO a -> IO ()
throwErrnoPathIf_ hasFailed location path call = () <$ throwErrnoPathIf hasFailed location path call

throwErrnoIfMinus1_, throwErrnoIfMinus1Retry_ :: (Eq a, Num a) => String -> IO a -> IO ()
throwErrnoIfMinus1_ = throwErrnoIf_ (== -1)
throwErrnoIfMinus1Retry_ = throwErrnoIfRetry_ (== -1)

throwErrnoIfMinus1RetryMayBlock_ :: (Eq a, Num a) => String -> IO a -> IO b -> IO ()
throwErrnoIfMinus1RetryMayBlock_ = throwErrnoIfRetryMayBlock_ (== -1)

throwErrnoPathIfMinus1_ :: (Eq a, Num a) => String -> FilePath -> IO a -> IO ()
throwErrnoPathIfMinus1_ = throwErrnoPathIf_ (== -1)

-- * The numbers

eOK, ePERM, eNOENT, eSRCH, eINTR, eIO, eNXIO, e2BIG, eNOEXEC, eBADF, eCHILD, eAGAIN, eWOULDBLOCK, eNOMEM, eACCES,
  eFAULT, eNOTBLK, eBUSY, eEXIST, eXDEV, eNODEV, eNOTDIR, eISDIR, eINVAL, eNFILE, eMFILE, eNOTTY, eTXTBSY, eFBIG,
  eNOSPC, eSPIPE, eROFS, eMLINK, ePIPE, eDOM, eRANGE :: Errno
eOK = Errno 0
ePERM = Errno 1
eNOENT = Errno 2
eSRCH = Errno 3
eINTR = Errno 4
eIO = Errno 5
eNXIO = Errno 6
e2BIG = Errno 7
eNOEXEC = Errno 8
eBADF = Errno 9
eCHILD = Errno 10
eAGAIN = Errno 11
eWOULDBLOCK = Errno 11
eNOMEM = Errno 12
eACCES = Errno 13
eFAULT = Errno 14
eNOTBLK = Errno 15
eBUSY = Errno 16
eEXIST = Errno 17
eXDEV = Errno 18
eNODEV = Errno 19
eNOTDIR = Errno 20
eISDIR = Errno 21
eINVAL = Errno 22
eNFILE = Errno 23
eMFILE = Errno 24
eNOTTY = Errno 25
eTXTBSY = Errno 26
eFBIG = Errno 27
eNOSPC = Errno 28
eSPIPE = Errno 29
eROFS = Errno 30
eMLINK = Errno 31
ePIPE = Errno 32
eDOM = Errno 33
eRANGE = Errno 34

eDEADLK, eNAMETOOLONG, eNOLCK, eNOSYS, eNOTEMPTY, eLOOP, eNOMSG, eIDRM, eNOSTR, eNODATA, eTIME, eNOSR, eNONET, eREMOTE,
  eNOLINK, eADV, eSRMNT, eCOMM, ePROTO, eMULTIHOP, eBADMSG, eREMCHG, eILSEQ, eUSERS :: Errno
eDEADLK = Errno 35
eNAMETOOLONG = Errno 36
eNOLCK = Errno 37
eNOSYS = Errno 38
eNOTEMPTY = Errno 39
eLOOP = Errno 40
eNOMSG = Errno 42
eIDRM = Errno 43
eNOSTR = Errno 60
eNODATA = Errno 61
eTIME = Errno 62
eNOSR = Errno 63
eNONET = Errno 64
eREMOTE = Errno 66
eNOLINK = Errno 67
eADV = Errno 68
eSRMNT = Errno 69
eCOMM = Errno 70
ePROTO = Errno 71
eMULTIHOP = Errno 72
eBADMSG = Errno 74
eREMCHG = Errno 78
eILSEQ = Errno 84
eUSERS = Errno 87

eNOTSOCK, eDESTADDRREQ, eMSGSIZE, ePROTOTYPE, eNOPROTOOPT, ePROTONOSUPPORT, eSOCKTNOSUPPORT, eNOTSUP, eOPNOTSUPP,
  ePFNOSUPPORT, eAFNOSUPPORT, eADDRINUSE, eADDRNOTAVAIL, eNETDOWN, eNETUNREACH, eNETRESET, eCONNABORTED, eCONNRESET,
  eNOBUFS, eISCONN, eNOTCONN, eSHUTDOWN, eTOOMANYREFS, eTIMEDOUT, eCONNREFUSED, eHOSTDOWN, eHOSTUNREACH, eALREADY,
  eINPROGRESS, eSTALE, eDQUOT :: Errno
eNOTSOCK = Errno 88
eDESTADDRREQ = Errno 89
eMSGSIZE = Errno 90
ePROTOTYPE = Errno 91
eNOPROTOOPT = Errno 92
ePROTONOSUPPORT = Errno 93
eSOCKTNOSUPPORT = Errno 94
eNOTSUP = Errno 95
eOPNOTSUPP = Errno 95
ePFNOSUPPORT = Errno 96
eAFNOSUPPORT = Errno 97
eADDRINUSE = Errno 98
eADDRNOTAVAIL = Errno 99
eNETDOWN = Errno 100
eNETUNREACH = Errno 101
eNETRESET = Errno 102
eCONNABORTED = Errno 103
eCONNRESET = Errno 104
eNOBUFS = Errno 105
eISCONN = Errno 106
eNOTCONN = Errno 107
eSHUTDOWN = Errno 108
eTOOMANYREFS = Errno 109
eTIMEDOUT = Errno 110
eCONNREFUSED = Errno 111
eHOSTDOWN = Errno 112
eHOSTUNREACH = Errno 113
eALREADY = Errno 114
eINPROGRESS = Errno 115
eSTALE = Errno 116
eDQUOT = Errno 122

-- Linux has no numbers for these.
eBADRPC, eDIRTY, eFTYPE, ePROCLIM, ePROCUNAVAIL, ePROGMISMATCH, ePROGUNAVAIL, eRPCMISMATCH, eRREMOTE :: Errno
eBADRPC = Errno (-1)
eDIRTY = Errno (-1)
eFTYPE = Errno (-1)
ePROCLIM = Errno (-1)
ePROCUNAVAIL = Errno (-1)
ePROGMISMATCH = Errno (-1)
ePROGUNAVAIL = Errno (-1)
eRPCMISMATCH = Errno (-1)
eRREMOTE = Errno (-1)
