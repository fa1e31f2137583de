import re
from pathlib import Path

from tests.compatibility import interface


def test_the_interface_is_the_pinned_one():
    pinned, present = set(interface.PINNED.read_text(encoding="utf-8").splitlines()), set(interface.lines())
    assert sorted(pinned - present) == [], "users' programs depend on these"
    assert sorted(present - pinned) == [], "to release these for good: python -m tests.compatibility.interface"


def test_the_reference_names_everything_public():
    pages = (Path(__file__).parents[2] / "docs" / page for page in ("api.md", "embedding.md"))
    words = set(re.findall(r"\w+", "".join(page.read_text(encoding="utf-8") for page in pages)))
    assert {name for module in interface.MODULES for name in module.__all__} - words == set()
