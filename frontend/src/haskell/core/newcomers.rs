//! Advice for a name that is not in scope because it comes from another language, or needs an import.

use super::Namespace;

/// The commonest names that the Prelude lacks, by the module that has them.
const IMPORTED_VALUES: [(&str, &str); 9] = [
    ("Control.Monad", "filterM foldM forM forM_ forever guard replicateM replicateM_ unless void when"),
    ("Data.Char", "chr digitToInt intToDigit isAlpha isAlphaNum isDigit isLower isSpace isUpper ord toLower toUpper"),
    (
        "Data.List",
        "find foldl' group groupBy intercalate intersperse isInfixOf isPrefixOf isSuffixOf maximumBy minimumBy nub \
         partition permutations sort sortBy sortOn tails transpose \\\\",
    ),
    ("Data.Maybe", "catMaybes fromJust fromMaybe isJust isNothing listToMaybe mapMaybe"),
    ("Data.IORef", "modifyIORef newIORef readIORef writeIORef"),
    ("Data.Ord", "comparing"),
    ("System.Environment", "getArgs"),
    ("System.IO", "hFlush hPutStrLn hSetBuffering stderr stdin stdout"),
    ("Text.Printf", "printf"),
];

pub(super) fn advice_for_name(namespace: Namespace, name: &str) -> Option<String> {
    if namespace == Namespace::Type {
        return advice_for_type(name).map(String::from);
    }
    for (module, names) in IMPORTED_VALUES {
        if names.split(' ').any(|known| known == name) {
            return Some(format!("`import {module}` provides it"));
        }
    }
    advice_for_value(name).map(String::from)
}

fn advice_for_value(name: &str) -> Option<&'static str> {
    Some(match name {
        "!=" | "!==" | "~=" | "=/=" => "\"not equal\" is written `/=`",
        "===" => "\"equal\" is written `==`",
        "=<" => "\"less or equal\" is written `<=`",
        "!" => "negation is `not`, the element of a list is `xs !! i`, and `Data.Array` has `!` for arrays",
        "%" => "the remainder is `mod x y`; `Data.Ratio` has `%` for fractions",
        "//" => "a comment starts with `--`, and whole numbers are divided by `div x y`",
        "#" => "a comment starts with `--`",
        "/*" | "*/" => "a comment is written between `{-` and `-}`",
        "&" => "\"and\" is written `&&`; `Data.Bits` has `.&.`, and `Data.Function` has `&`",
        "<<" => "`Data.Bits` has `shiftL`",
        "|>" => "`Data.Function` has this operator as `&`",
        "?" => "a choice is written `if c then x else y`",
        "+=" | "-=" | "*=" | ":=" => "a variable never changes: give the new value a new name with `let`",
        "nil" | "none" | "None" | "Null" | "NULL" => "an absent value is `Nothing`, and the empty list is `[]`",
        "Some" => "a value that is present is `Just x`",
        "len" => "the length of a list is `length xs`",
        "str" | "toString" => "`show` turns a value into a string",
        "int" | "float" | "parseInt" => {
            "`read` turns a string into a number, and `fromIntegral` converts a whole number"
        }
        "println" | "puts" | "echo" | "printLn" => "`putStrLn` writes a string, and `print` writes any other value",
        "input" | "readLine" => "`getLine` reads a line",
        "range" => "a range is written `[first .. last]`",
        "reduce" => "a list is reduced by `foldl` or `foldr`",
        "pow" => "a power is `x ^ n`, or `x ** y` for fractions",
        "for" | "foreach" | "while" => "a loop is written with recursion, `map` or `mapM_`",
        "elif" | "elsif" | "elseif" => "write `else if`",
        "lambda" | "fun" | "fn" => "a function without a name is written `\\x -> …`",
        _ => return None,
    })
}

fn advice_for_type(name: &str) -> Option<&'static str> {
    Some(match name {
        "List" => "the type of lists of `a` is written `[a]`",
        "Tuple" | "Pair" => "the type of pairs is written `(a, b)`",
        "Boolean" => "the type of truth values is `Bool`",
        "Str" => "the type of strings is `String`",
        "Unit" => "the type with one value is written `()`",
        "Option" | "Optional" => "the type of optional values is `Maybe a`",
        "Number" | "Long" => "the usual types of numbers are `Int`, `Integer` and `Double`",
        _ => return None,
    })
}
