-- The first line must be released as it is counted, although the rest of the text is still referred to.
-- heap: 48M
-- slow: it allocates far more than the heap holds
main = mapM_ (print . length) (lines (take 20000000 (cycle "ab") ++ "\nend"))
