"""Lumped masses. Start with `integrator`, which moves them, and takes its forces from `links`."""

from bridgeseis_moved import keep_former_names

keep_former_names(globals())
