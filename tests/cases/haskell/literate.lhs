Both styles of literate source. The lines that the test reads are commentary here.

-- prints: 42

> import Data.List (sort)

\begin{code}
  main = print (answer * head (sort [2, 1]))
\end{code}

> answer = 42
