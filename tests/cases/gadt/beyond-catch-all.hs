-- The clause that refines nothing gives the principal type, which GHC finds too.
-- expect: extend :: Sequence a => a (Path b) c d -> Path b d e -> a (Path b) c e
{-# LANGUAGE GADTs #-}
module Paths where

data Path edge from to where
  Here :: Path edge a a
  Step :: edge a b -> Path edge b c -> Path edge a c

class Sequence s where push :: s edge a b -> edge b c -> s edge a c

extend paths Here = paths
extend paths path = push paths path
