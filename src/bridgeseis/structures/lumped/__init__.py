"""Masses on a line, joined by springs, dashpots and gaps.

Start with `model`. It turns `parts` into a `network`, which `stepping` integrates, and labels the outcome as `results`.
"""

from bridgeseis_moved import keep_former_names

keep_former_names(globals())
