{-# LANGUAGE GADTs #-}
data Key a where { Name :: Key String; Age :: Key Int; Flags :: Key [Bool] }
data Cfg = Cfg { name :: String, age :: Int, flags :: [Bool] } deriving Show
data Set where (:=) :: Key a -> a -> Set
get Name = name
get Age = age
get Flags = flags
set k v c = case k of { Name -> c { name = v }; Age -> c { age = v }; Flags -> c { flags = v } }
modify k f c = set k (f (get k c)) c
apply (k := v) = set k v
render k v = prefix ++ body k v
  where prefix = "> "
        body Name s = s
        body Age n = show (n + 0 :: Int)
        body Flags b = show (and b)
parse Name s = Just s
parse Age s = case reads s of { [(n, "")] -> Just n; _ -> Nothing }
parse Flags s = Just (map (== 'y') s)
main = print (modify Age succ (foldr apply (Cfg "" 0 []) [Name := "x", Age := 2]), render Age 3, render Name "n", parse Age "4", parse Flags "y")
