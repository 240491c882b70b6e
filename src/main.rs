//! The `kontra` command.

mod cli;

/// A build makes many small vectors, and a large one touches much new memory. This allocator is quicker at both.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    cli::main()
}
