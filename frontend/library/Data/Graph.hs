-- Defines directed graphs, and the algorithms that are built on depth-first search (King and Launchbury, "Structuring
-- Depth-First Search Algorithms in Haskell").
-- Uses Base, Data.Array.Base, Data.List and Data.Tree.

module Data.Graph
  ( Graph, Table, Vertex, Edge, Bounds, SCC (..), Tree (..), Forest, buildG, transposeG, graphFromEdges, graphFromEdges'
  , vertices, edges, outdegree, indegree, dfs, dff, reachable, path, topSort, reverseTopSort, components, scc, bcc
  , flattenSCC, flattenSCCs, stronglyConnComp, stronglyConnCompR
  ) where

import Base
import Data.Array.Base
import Data.List (sortOn)
import Data.Tree

type Vertex = Int
type Edge = (Vertex, Vertex)
type Bounds = (Vertex, Vertex)
type Table a = Array Vertex a

-- A graph has the successors of each vertex.
type Graph = Array Vertex [Vertex]

-- * Building graphs

-- The successors of a vertex are in the opposite order to its edges.
buildG :: Bounds -> [Edge] -> Graph
buildG = accumArray (flip (:)) []

transposeG :: Graph -> Graph
transposeG graph = buildG (bounds graph) (reversedEdges graph)

reversedEdges :: Graph -> [Edge]
reversedEdges graph = [(to, from) | (from, to) <- edges graph]

-- The vertices are numbered in the order of their keys. An edge to a key that no node has is left out.
graphFromEdges :: Ord key => [(node, key, [key])] -> (Graph, Vertex -> (node, key, [key]), key -> Maybe Vertex)
graphFromEdges nodes = (fmap successors table, (table !), vertexOf)
  where
    final = length nodes - 1
    table = tableFrom (0, final) (sortOn keyOf nodes)
    keyOf (_, key, _) = key
    successors (_, _, keys) = [vertex | Just vertex <- map vertexOf keys]
    vertexOf key = search 0 final
      where
        search low high
          | low > high = Nothing
          | otherwise = let middle = quot (low + high) 2 in case compare key (keyOf (table ! middle)) of
              LT -> search low (middle - 1)
              EQ -> Just middle
              GT -> search (middle + 1) high

tableFrom :: Bounds -> [a] -> Table a
tableFrom = listArray

graphFromEdges' :: Ord key => [(node, key, [key])] -> (Graph, Vertex -> (node, key, [key]))
graphFromEdges' nodes = let (graph, nodeOf, _) = graphFromEdges nodes in (graph, nodeOf)

-- * Queries

vertices :: Graph -> [Vertex]
vertices = indices

edges :: Graph -> [Edge]
edges graph = [(from, to) | (from, successors) <- assocs graph, to <- successors]

outdegree, indegree :: Graph -> Array Vertex Int
outdegree = fmap length
indegree graph = outdegree (transposeG graph)

-- * Searching

dfs :: Graph -> [Vertex] -> Forest Vertex
dfs graph roots = runST (newArray (bounds graph) False >>= \seen -> explore graph seen [] roots)

-- Searches from each of some vertices that has not been seen. `found` has the trees so far, with the latest first.
explore :: Graph -> STUArray s Vertex Bool -> Forest Vertex -> [Vertex] -> ST s (Forest Vertex)
explore _ _ found [] = return $! reverse found
explore graph seen found (vertex : later) = do
  isSeen <- readArray seen vertex
  if isSeen then explore graph seen found later else do
    writeArray seen vertex True
    below <- explore graph seen [] (graph ! vertex)
    explore graph seen (Node vertex below : found) later

dff :: Graph -> Forest Vertex
dff graph = dfs graph (vertices graph)

reachable :: Graph -> Vertex -> [Vertex]
reachable graph start = concatMap flatten (dfs graph [start])

path :: Graph -> Vertex -> Vertex -> Bool
path graph from to = to `elem` reachable graph from

-- A vertex comes before all those that the search finished with earlier.
topSort, reverseTopSort :: Graph -> [Vertex]
topSort graph = foldl' finish [] (dff graph)
  where finish earlier (Node vertex below) = let !finished = foldl' finish earlier below in vertex : finished
reverseTopSort graph = reverse (topSort graph)

-- * Components

components, scc :: Graph -> Forest Vertex
components graph = dff (buildG (bounds graph) (edges graph ++ reversedEdges graph))
scc graph = dfs graph (topSort (transposeG graph))

data SCC vertex = AcyclicSCC vertex | CyclicSCC [vertex] deriving (Eq, Show, Read, Functor, Foldable, Traversable)

flattenSCC :: SCC vertex -> [vertex]
flattenSCC = toList

flattenSCCs :: [SCC a] -> [a]
flattenSCCs = concatMap flattenSCC

stronglyConnComp :: Ord key => [(node, key, [key])] -> [SCC node]
stronglyConnComp nodes = map (fmap (\(node, _, _) -> node)) (stronglyConnCompR nodes)

stronglyConnCompR :: Ord key => [(node, key, [key])] -> [SCC (node, key, [key])]
stronglyConnCompR nodes = map (fmap nodeOf . classify) (scc graph)
  where
    (graph, nodeOf) = graphFromEdges' nodes
    classify (Node vertex []) | vertex `notElem` (graph ! vertex) = AcyclicSCC vertex
    classify tree = CyclicSCC (flatten tree)

-- This describes the biconnected component that holds the edge into a subtree of the search. It has the least number,
-- in the order of the search, that an edge from the subtree leads to. Then come the component's vertices in the subtree
-- and the components that hang from those, each as a function that puts them in front of a list.
data Block = Block !Int ([Vertex] -> [Vertex]) (Forest [Vertex] -> Forest [Vertex])

bcc :: Graph -> Forest [Vertex]
bcc graph = [close root (blockOf subtree) | Node root subtrees <- forest, subtree <- subtrees]
  where
    forest = dff graph
    number = array (bounds graph) (zip (concatMap flatten forest) [0 ..]) :: UArray Vertex Int
    close top (Block _ members hanging) = Node (top : members []) (hanging [])
    blockOf (Node vertex subtrees) = foldl' absorb alone (map blockOf subtrees)
      where
        alone = Block (minimum (map (number !) (vertex : graph ! vertex))) (vertex :) id
        -- A subtree belongs to the same component if it has an edge that leads above this vertex.
        absorb (Block low members hanging) child@(Block childLow childMembers childHanging)
          | childLow < number ! vertex = Block (min low childLow) (members . childMembers) (hanging . childHanging)
          | otherwise = Block low members (hanging . (close vertex child :))
