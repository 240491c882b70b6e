//! Kontra's front ends: λ-terms and Haskell.
