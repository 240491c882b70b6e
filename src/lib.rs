//! A compiler middle-end whose continuation-passing IR is checked by type inference.
