"""Yielding. Start with `hysteresis`, the rules; `oscillators` runs them through a record."""

from bridgeseis_moved import keep_former_names

keep_former_names(globals())
