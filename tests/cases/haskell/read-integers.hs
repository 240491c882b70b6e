-- An integer's reader takes prefixes, signs and parentheses, and refuses a fraction or an exponent.
import Data.Char

main = do
  mapM_ (\text -> print (text, reads text :: [(Int, String)]))
    [ "", "7", " 42 x", "-3", "( - 3 )", "((1))", "(1", "0x1fg", "0X1F", "0o178", "0O7", "0x", "0xg", "0o8", "00", "0b1"
    , "1.", "1.5", "1.x", "1e", "1e3", "1E3", "1e+", "1e+3", "1e-3", "1e-x", "0x1.5", "0x1e3", "0o7e1", "--1", "+1"
    , "\x3000\&12", "9a" ]
  mapM_ (\text -> print (text, reads text :: [(Double, String)])) ["0x10", "0o10.5", "0x", "1.5e1", "0e0"]
  print (map ord (filter isSpace ['\0' .. '\x3001']))
  print (map digitToInt "09afAF")
