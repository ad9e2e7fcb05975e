//! The pages of the manual, so that `cargo test` runs their Rust examples.
