-- Defines the functions that take paths apart and put them together. None of them looks at the file system.
-- Uses Base, Data.List, and System.Environment for `getSearchPath`.

module System.FilePath.Posix (module System.FilePath.Posix, FilePath) where

import Base
import Data.List (dropWhileEnd, isSuffixOf, stripPrefix)
import System.Environment (getEnv)

infixr 7 <.>, -<.>
infixr 5 </>

-- * Separators

pathSeparator, searchPathSeparator, extSeparator :: Char
pathSeparator = '/'
searchPathSeparator = ':'
extSeparator = '.'

pathSeparators :: [Char]
pathSeparators = [pathSeparator]

isPathSeparator, isSearchPathSeparator, isExtSeparator :: Char -> Bool
isPathSeparator = (== pathSeparator)
isSearchPathSeparator = (== searchPathSeparator)
isExtSeparator = (== extSeparator)

-- An empty entry stands for the current folder.
splitSearchPath :: String -> [FilePath]
splitSearchPath text = (if null entry then "." else entry) : if null rest then [] else splitSearchPath (tail rest)
  where (entry, rest) = break isSearchPathSeparator text

getSearchPath :: IO [FilePath]
getSearchPath = fmap splitSearchPath (getEnv "PATH")

-- Splits a text just after the last character that passes a test, or at its start if there is none.
_splitAfterLast :: (Char -> Bool) -> String -> (String, String)
_splitAfterLast test text = let (back, front) = break test (reverse text) in (reverse front, reverse back)

-- Splits a path into its folders, which may be empty, and its last name.
_splitName :: FilePath -> (String, String)
_splitName = _splitAfterLast isPathSeparator

-- * Extensions

splitExtension, splitExtensions :: FilePath -> (String, String)
splitExtension path = case _splitAfterLast isExtSeparator name of
    ([], _) -> (path, "")
    (stem, extension) -> (folder ++ init stem, extSeparator : extension)
  where (folder, name) = _splitName path
splitExtensions path = (folder ++ stem, extensions)
  where
    (folder, name) = _splitName path
    (stem, extensions) = break isExtSeparator name

takeExtension, takeExtensions, dropExtension, dropExtensions :: FilePath -> String
takeExtension = snd . splitExtension
takeExtensions = snd . splitExtensions
dropExtension = fst . splitExtension
dropExtensions = fst . splitExtensions

addExtension, (<.>), replaceExtension, (-<.>), replaceExtensions :: FilePath -> String -> FilePath
addExtension path extension = path ++ _dotted extension
(<.>) = addExtension
replaceExtension path extension = dropExtension path <.> extension
(-<.>) = replaceExtension
replaceExtensions path extension = dropExtensions path <.> extension

-- Puts a dot in front of an extension that is not empty and has none.
_dotted :: String -> String
_dotted extension = if all isExtSeparator (take 1 extension) then extension else extSeparator : extension

hasExtension :: FilePath -> Bool
hasExtension path = not (null (takeExtension path))

isExtensionOf :: String -> FilePath -> Bool
isExtensionOf extension path = (if null extension then "." else _dotted extension) `isSuffixOf` takeExtensions path

stripExtension :: String -> FilePath -> Maybe FilePath
stripExtension extension path = fmap reverse (stripPrefix (reverse (_dotted extension)) (reverse path))

-- * Names and folders

splitFileName :: FilePath -> (String, String)
splitFileName path = let (folder, name) = _splitName path in (if null folder then "./" else folder, name)

takeFileName, dropFileName, takeBaseName, takeDirectory :: FilePath -> String
takeFileName = snd . splitFileName
dropFileName = fst . splitFileName
takeBaseName = dropExtension . takeFileName
takeDirectory = dropTrailingPathSeparator . dropFileName

replaceFileName, replaceBaseName, replaceDirectory :: FilePath -> String -> FilePath
replaceFileName path name = fst (_splitName path) </> name
replaceBaseName path stem = joinDrive (fst (_splitName path)) (stem <.> takeExtension path)
replaceDirectory path folder = joinDrive folder (takeFileName path)

combine, (</>) :: FilePath -> FilePath -> FilePath
combine folder path = if isAbsolute path then path else joinDrive folder path
(</>) = combine

-- Each part keeps the separators that follow it.
splitPath, splitDirectories :: FilePath -> [FilePath]
splitPath [] = []
splitPath path = (name ++ separators) : splitPath rest
  where
    (name, afterName) = break isPathSeparator path
    (separators, rest) = span isPathSeparator afterName
splitDirectories path = map dropTrailingPathSeparator (splitPath path)

joinPath :: [FilePath] -> FilePath
joinPath = foldr combine ""

-- * Drives
--
-- The drive of a path is the run of separators at its start.

splitDrive :: FilePath -> (FilePath, FilePath)
splitDrive = span isPathSeparator

-- Puts a separator between two parts, unless one is empty or the first ends in a separator.
joinDrive :: FilePath -> FilePath -> FilePath
joinDrive front back = if null front || null back then front ++ back else addTrailingPathSeparator front ++ back

takeDrive, dropDrive :: FilePath -> FilePath
takeDrive = fst . splitDrive
dropDrive = snd . splitDrive

hasDrive, isDrive, isAbsolute, isRelative :: FilePath -> Bool
hasDrive path = any isPathSeparator (take 1 path)
isDrive path = hasDrive path && null (dropDrive path)
isAbsolute = hasDrive
isRelative = not . isAbsolute

-- * Trailing separators

hasTrailingPathSeparator :: FilePath -> Bool
hasTrailingPathSeparator = isSuffixOf pathSeparators

addTrailingPathSeparator, dropTrailingPathSeparator :: FilePath -> FilePath
addTrailingPathSeparator path = if hasTrailingPathSeparator path then path else path ++ pathSeparators
dropTrailingPathSeparator path = if isDrive path then path else dropWhileEnd isPathSeparator path

-- * Whole paths

-- This drops each `.` and each repeated separator. It keeps `..`, whose meaning depends on symbolic links.
normalise :: FilePath -> FilePath
normalise path = if namesFolder then addTrailingPathSeparator plain else plain
  where
    names = filter (/= ".") (splitDirectories (dropDrive path))
    plain = if isRelative path && null names then "." else take 1 (takeDrive path) ++ joinPath names
    namesFolder = hasTrailingPathSeparator path || "/." `isSuffixOf` path

equalFilePath :: FilePath -> FilePath -> Bool
equalFilePath a b = dropTrailingPathSeparator (normalise a) == dropTrailingPathSeparator (normalise b)

-- Gives the path as it is, unless it lies under the root.
makeRelative :: FilePath -> FilePath -> FilePath
makeRelative root path
  | equalFilePath root path = "."
  | takeDrive root /= takeDrive path = path
  | otherwise = go (dropDrive root) (dropDrive path)
  where
    firstName text = fmap dropDrive (break isPathSeparator text)
    go [] rest = rest
    go folders rest = case (firstName folders, firstName rest) of
      ((folder, deeper), (name, below)) -> if equalFilePath folder name then go deeper below else path

isValid :: FilePath -> Bool
isValid path = not (null path) && '\0' `notElem` path

makeValid :: FilePath -> FilePath
makeValid path = if null path then "_" else map (\c -> if c == '\0' then '_' else c) path
