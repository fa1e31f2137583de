"""The import paths of version 0.1.0, which programs and pickles still use, and where their names live now.

Both `bridgeseis` and `bridgeseis_kernels` import this module, since neither may need the other to be loaded.

- A path that no longer has a file is served by `_Finder`. With one home, it is another name for that module.
- A module or package that still exists, but has lost names or submodules, calls `keep_former_names`.
"""

import contextlib
import importlib
import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any

#: For each package: its former modules, each with the modules that now hold its names.
_TABLE = {
    "bridgeseis": {
        "arguments": "support.arguments",
        "batch.cases": "studies.cases",
        "batch.jobs": "support.files support.fingerprints",
        "batch.loading": "batch.result_files",
        "batch.sweeps": "studies.sweeps",
        "bridges.cable_stayed": "bridges.cable_stayed.bridge bridges.cable_stayed.parts",
        "bridges.collapse": "bridges.cable_stayed.ultimate",
        "bridges.dead_load": "bridges.cable_stayed.dead_load",
        "bridges.drawing": "bridges.cable_stayed.drawing",
        "bridges.girder": "bridges.girder.bridge bridges.girder.parts",
        "bridges.loading": "bridges.model_files",
        "bridges.mesh": "bridges.cable_stayed.mesh",
        "bridges.model": "describing.checked_fields bridges.rules_and_spectra",
        "bridges.parts": "bridges.cable_stayed.parts",
        "bridges.quantities": "describing.quantities",
        "bridges.required": "bridges.girder.required_ductility",
        "bridges.simplified": "bridges.cable_stayed.estimated_sway bridges.cable_stayed.required_spring",
        "bridges.studies": "bridges.girder.analyses bridges.girder.response bridges.lumped_studies",
        "bridges.sway": "bridges.cable_stayed.linear_sway",
        "bridges.sway_tables": "bridges.cable_stayed.sway_tables",
        "bridges.tower": "bridges.tower.bridge bridges.tower.cables bridges.tower.results",
        "bridges.ultimate": "bridges.cable_stayed.ultimate bridges.cable_stayed.collapse "
        "bridges.cable_stayed.yielding_model bridges.cable_stayed.estimated_strength",
        "cli.cable_stayed": "cli.sway",
        "cli.tables": "reports.content",
        "containers": "support.archives",
        "design.adjusting": "design.motions.spectrum_adjuster",
        "design.codes": "design.codes.other_codes",
        "design.coefficients": "design.coefficients.members",
        "design.dynamic": "design.coefficients.dynamic_coefficients",
        "design.envelope": "design.coefficients.design_curves",
        "design.fit": "design.motions.fitted_range",
        "design.matching": "design.motions.matching",
        "design.named": "design.spectra_by_name",
        "design.road": "design.codes.highway_bridges",
        "design.scaling": "design.motions.scaling",
        "design.simulation": "design.motions.simulation",
        "errors": "support.spelling",
        "extras": "support.extras",
        "files": "support.files",
        "limits": "support.limits",
        "records.formats.sheet": "records.formats.plain_text.sheet",
        "records.formats.text": "records.formats.plain_text.reader",
        "records.formats.titles": "records.formats.plain_text.titles",
        "records.formats.uneven": "records.formats.plain_text.uneven",
        "results.labelled": "results.result",
        "results.statistics": "results.result",
        "results.storage": "results.restoring",
        "rows": "support.small_tables",
        "spectra.kinds": "spectra.base_results",
        "spectra.loops": "spectra.yielding_history",
        "spectra.strength": "spectra.strength_search.exhaustive",
        "structures.frame": "structures.frame.linear",
        "structures.lumped": "structures.lumped.model structures.lumped.parts structures.lumped.results",
        "structures.modal": "structures.modal_response",
        "structures.motions": "structures.support_motions",
        "structures.path": "structures.frame.load_path",
        "structures.stepping": "structures.lumped.stepping structures.lumped.network structures.lumped.runs",
        "structures.yielding_frame": "structures.frame.yielding",
        "threads": "support.threads",
    },
    "bridgeseis_kernels": {
        "between": "elastic.between",
        "blocks": "elastic.blocks",
        "bounds": "elastic.bounds",
        "crests": "elastic.crests",
        "elastic": "elastic.spectrum",
        "frame": "frame.members",
        "hull": "elastic.hull",
        "hysteresis": "inelastic.hysteresis inelastic.rules",
        "inelastic": "inelastic.oscillators inelastic.scheme",
        "lanczos": "frame.lanczos",
        "loads": "elastic.loads",
        "lumped": "lumped.integrator lumped.links lumped.histories",
        "oscillator": "elastic.oscillator",
        "powers": "text.powers",
        "printing": "text.printing",
        "rotated": "elastic.rotated elastic.rotated_work",
        "scan": "text.scan",
        "skyline": "frame.skyline",
        "substeps": "inelastic.substeps",
    },
}
MOVED = {
    f"{package}.{former}": [f"{package}.{home}" for home in homes.split()]
    for package, modules in _TABLE.items()
    for former, homes in modules.items()
}


def _former_name(namespace: dict[str, Any], name: str) -> Any:
    module = namespace["__name__"]
    if f"{module}.{name}" in MOVED:
        return importlib.import_module(f"{module}.{name}")
    if name == "__all__" and module in MOVED:  # for `import *`
        return _public_names(namespace)
    if not name.startswith("__") and not _is_submodule(namespace, name):
        for home in map(importlib.import_module, MOVED.get(module, ())):
            if name in vars(home):
                return vars(home)[name]
    raise AttributeError(f"module {module!r} has no attribute {name!r}")


def _is_submodule(namespace: dict[str, Any], name: str) -> bool:
    """`from package import submodule` first asks for an attribute, which must not start loading the other homes."""
    return "__path__" in namespace and PathFinder.find_spec(name, namespace["__path__"]) is not None


def _public_names(namespace: dict[str, Any]) -> list[str]:
    homes = map(importlib.import_module, MOVED[namespace["__name__"]])
    names = {name for home in homes for name in vars(home)} | namespace.keys()
    return sorted(name for name in names if not name.startswith("_"))


def keep_former_names(namespace: dict[str, Any]) -> None:
    """Given a module's `globals()`, make it give the names and submodules that it has lost, loading them on demand."""
    own = namespace.get("__getattr__")

    def attribute(name: str) -> Any:
        if own is not None:
            with contextlib.suppress(AttributeError):
                return own(name)
        return _former_name(namespace, name)

    namespace["__getattr__"] = attribute
    if namespace["__name__"] in MOVED:
        namespace["__dir__"] = lambda: [*{*namespace, *_public_names(namespace)}]


class _Finder:
    """Python asks it last, so only for paths that have no file."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        homes = MOVED[module.__name__]
        if len(homes) == 1:
            sys.modules[module.__name__] = importlib.import_module(homes[0])
        else:
            keep_former_names(vars(module))


sys.meta_path.append(_Finder())
