//! Kontra's IR: a continuation calculus, its text form and its reference interpreter.
