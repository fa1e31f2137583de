"""Print the declared lower bounds of the dependencies as constraints for pip: python tests/lower_bounds.py."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text(encoding="utf-8"))["project"]
extras = [extra for name, extra in project["optional-dependencies"].items() if name not in ("dev", "docs", "peers")]
for requirement in [*project["dependencies"], *(each for extra in extras for each in extra)]:
    if not requirement.startswith(project["name"]):
        name, version = re.fullmatch(r"([\w-]+)>=([\d.]+)", requirement).groups()
        print(f"{name}=={version}")
