{-# LANGUAGE GADTs #-}
data Path r a b where { Here :: Path r a a; Then :: r a b -> Path r b c -> Path r a c }
append Here q = q
append (Then x p) q = Then x (append p q)
run Here = id
run (Then f p) = run p . f
len Here = 0
len (Then _ p) = 1 + len p
p = append (Then show Here) (Then length Here)
main = print (run p (123 :: Int), len p)
