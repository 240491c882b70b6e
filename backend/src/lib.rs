//! Kontra's back end: Cranelift lowering, linking and the runtime.
