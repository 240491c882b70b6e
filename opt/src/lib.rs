//! Kontra's optimiser, and the tools that test a pass.
