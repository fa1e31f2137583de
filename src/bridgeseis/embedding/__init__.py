"""Building the kernels into a library for C and Fortran."""

from .export import export_c

__all__ = ["export_c"]
