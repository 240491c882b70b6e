-- Defines the functions that make, classify, change and catch an `IOError`.
-- Uses Base, which has the type.

module System.IO.Error (module System.IO.Error, IOError, IOErrorType, userError, ioError) where

import Base

-- * Making errors

mkIOError :: IOErrorType -> String -> Maybe Handle -> Maybe FilePath -> IOError
mkIOError kind location handle file = IOError handle kind file location ""

annotateIOError :: IOError -> String -> Maybe Handle -> Maybe FilePath -> IOError
annotateIOError e location handle file =
  e {errorLocation = location, errorHandle = handle <|> errorHandle e, errorFile = file <|> errorFile e}

alreadyExistsErrorType, doesNotExistErrorType, alreadyInUseErrorType, fullErrorType :: IOErrorType
alreadyExistsErrorType = AlreadyExists
doesNotExistErrorType = NoSuchThing
alreadyInUseErrorType = ResourceBusy
fullErrorType = ResourceExhausted

eofErrorType, illegalOperationErrorType, permissionErrorType, userErrorType :: IOErrorType
eofErrorType = EOF
illegalOperationErrorType = IllegalOperation
permissionErrorType = PermissionDenied
userErrorType = UserError

-- * Classifying errors

isAlreadyExistsError, isDoesNotExistError, isAlreadyInUseError, isFullError :: IOError -> Bool
isAlreadyExistsError e = errorType e == AlreadyExists
isDoesNotExistError e = errorType e == NoSuchThing
isAlreadyInUseError e = errorType e == ResourceBusy
isFullError e = errorType e == ResourceExhausted

isEOFError, isIllegalOperation, isPermissionError, isUserError :: IOError -> Bool
isEOFError e = errorType e == EOF
isIllegalOperation e = errorType e == IllegalOperation
isPermissionError e = errorType e == PermissionDenied
isUserError e = errorType e == UserError

-- * Fields

ioeGetErrorType :: IOError -> IOErrorType
ioeGetErrorType = errorType

ioeGetErrorString, ioeGetLocation :: IOError -> String
ioeGetErrorString e = if isUserError e then errorDetail e else show (errorType e)
ioeGetLocation = errorLocation

ioeGetFileName :: IOError -> Maybe FilePath
ioeGetFileName = errorFile

ioeGetHandle :: IOError -> Maybe Handle
ioeGetHandle = errorHandle

ioeSetHandle :: IOError -> Handle -> IOError
ioeSetHandle e handle = e {errorHandle = Just handle}

ioeSetErrorString, ioeSetLocation, ioeSetFileName :: IOError -> String -> IOError
ioeSetErrorString e detail = e {errorDetail = detail}
ioeSetLocation e location = e {errorLocation = location}
ioeSetFileName e file = e {errorFile = Just file}

-- * Catching errors

catchIOError :: IO a -> (IOError -> IO a) -> IO a
catchIOError = catch

tryIOError :: IO a -> IO (Either IOError a)
tryIOError action = catch (fmap Right action) (return . Left)

modifyIOError :: (IOError -> IOError) -> IO a -> IO a
modifyIOError change action = catch action (ioError . change)

-- * More on the types of errors

resourceVanishedErrorType :: IOErrorType
resourceVanishedErrorType = ResourceVanished

isResourceVanishedErrorType :: IOErrorType -> Bool
isResourceVanishedErrorType = (== ResourceVanished)

isResourceVanishedError :: IOError -> Bool
isResourceVanishedError e = errorType e == ResourceVanished

isAlreadyExistsErrorType, isDoesNotExistErrorType, isAlreadyInUseErrorType, isFullErrorType :: IOErrorType -> Bool
isAlreadyExistsErrorType = (== AlreadyExists)
isDoesNotExistErrorType = (== NoSuchThing)
isAlreadyInUseErrorType = (== ResourceBusy)
isFullErrorType = (== ResourceExhausted)

isEOFErrorType, isIllegalOperationErrorType, isPermissionErrorType, isUserErrorType :: IOErrorType -> Bool
isEOFErrorType = (== EOF)
isIllegalOperationErrorType = (== IllegalOperation)
isPermissionErrorType = (== PermissionDenied)
isUserErrorType = (== UserError)

ioeSetErrorType :: IOError -> IOErrorType -> IOError
ioeSetErrorType e kind = e {errorType = kind}
