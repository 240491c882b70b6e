-- Defines the functions that test `Maybe` values, take them apart, and convert them to and from lists.
-- Uses Base, from which it also exports the type.

module Data.Maybe (module Data.Maybe, Maybe (..), maybe) where

import Base

isJust, isNothing :: Maybe a -> Bool
isJust = maybe False (const True)
isNothing = maybe True (const False)

fromJust :: Maybe a -> a
fromJust m = fromMaybe (error "Maybe.fromJust: Nothing") m

fromMaybe :: a -> Maybe a -> a
fromMaybe fallback m = maybe fallback id m

listToMaybe :: [a] -> Maybe a
listToMaybe list = case list of { [] -> Nothing; x : _ -> Just x }

maybeToList :: Maybe a -> [a]
maybeToList = toList

catMaybes :: [Maybe a] -> [a]
catMaybes list = mapMaybe id list

mapMaybe :: (a -> Maybe b) -> [a] -> [b]
mapMaybe f list = foldr (\x rest -> maybe rest (: rest) (f x)) [] list
