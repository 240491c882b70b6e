//! Negation-type inference over Kontra's IR.
