"""Compiled kernels of bridgeseis: SI units, plain arrays, no validation and no I/O."""
