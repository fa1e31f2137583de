"""Printed values beside computed ones. `python -m validation` writes docs/validation.md; tests check its rows."""
