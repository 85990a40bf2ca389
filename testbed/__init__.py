"""Cases and data readers that the tests and the benchmarks share. It is not shipped."""
