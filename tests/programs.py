"""Other people's programs, in which tests open what we write."""

import os
import shutil

import pytest


def program(*names):
    """The first that is installed. Without any the test is skipped, unless BRIDGESEIS_NO_SKIPS is set."""
    found = next(filter(None, map(shutil.which, names)), None)
    if found is None:
        (pytest.fail if os.environ.get("BRIDGESEIS_NO_SKIPS") else pytest.skip)(f"{names[0]} is not installed")
    return found
