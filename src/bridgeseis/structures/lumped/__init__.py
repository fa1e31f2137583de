"""Lumped masses, joined by springs, dashpots and devices.

Start with `model`. Its `parts` go through `assembly` into a `network`, whose step comes from `timing`. `stepping`
groups the `runs` into a `batch` for the kernel, `free_vibration` decides when they end, and `step_check` repeats some
more finely. The outcome is labelled as `results`.
"""

from bridgeseis_moved import keep_former_names

keep_former_names(globals())
