//! Benchmarks of pvd beside its peers
