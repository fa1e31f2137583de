"""Motions that fit a design spectrum.

Start with `scaling`, `matching` or `simulation`. The last two set a `goal`, and reach it with `spectrum_adjuster`.
"""
