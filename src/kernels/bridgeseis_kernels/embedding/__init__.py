"""The checked entry points that other programs call, from Numba directly and from C and Fortran by export."""
