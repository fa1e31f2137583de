"""The checked entry points that other programs call, from Numba directly and from C and Fortran by export.

Start with `spectra`. `status` holds the checks that all share.
"""
