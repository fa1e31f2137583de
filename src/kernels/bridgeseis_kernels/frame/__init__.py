"""Plane frames. Start with `members`, their forces and tangents. `skyline` solves, and `lanczos` finds modes."""

from bridgeseis_moved import keep_former_names

keep_former_names(globals())
