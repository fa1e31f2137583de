"""Print the validation page: python -m validation [RECORDS] > docs/validation.md. Exits with 1 if a value disagrees."""

import os
import sys
from pathlib import Path

import numpy as np

from . import konishi, murakawa, nagai, spectra, takada, yoneda

PAPERS = {
    "Design coefficients": takada,
    "Required ductility of piers": murakawa,
    "Suspension towers": konishi,
    "Sway of cable-stayed bridges": yoneda,
    "Ultimate strength of cable-stayed bridges": nagai,
}
INTRODUCTION = """# Validation

Printed against computed values. `make validation` writes this page, and the tests hold every row to its tolerance.
The published spectra need the folder of real records, named by `BRIDGESEIS_RECORDS`.
"""


def number(value):
    return f"{value:,.0f}" if abs(value) >= 10_000 else f"{value:.4g}"


def row_line(row):
    expected = row.printed if row.corrected is None else row.corrected
    printed = number(row.printed) + ("" if row.corrected is None else f" (misprint for {number(row.corrected)})")
    difference = f"{round(100 * (row.computed / expected - 1), 1) + 0.0:+.1f} %" + ("" if row.agrees else " **fails**")
    return f"| {row.label} | {printed} | {number(row.computed)} | {difference} |"


def published_spectra(folder):
    """Prints the section, and returns whether all is as the tests expect."""
    print("## Published spectra\n")
    if not folder:
        print("Not compared: no folder of records was named.\n")
        return True
    print("| Publisher | `peaks=` | Values | Median difference | Largest | Tolerance | Beyond it |")
    print("|---|---|--:|--:|--:|--:|--:|")
    agrees = True
    for each in spectra.SETS:
        found = np.abs(spectra.differences(Path(folder), each))
        beyond = np.count_nonzero(found >= each.tolerance)
        shares = " | ".join(f"{100 * share:.3f} %" for share in (np.median(found), found.max(), each.tolerance))
        print(f"| {each.publisher} | {each.peaks} | {found.size} | {shares} | {beyond} |")
        agrees &= beyond <= each.beyond
    print(f"\n{spectra.NOTE}\n")
    return agrees


def main():
    sys.stdout.reconfigure(encoding="utf-8")
    print(INTRODUCTION)
    agrees = published_spectra(sys.argv[1] if sys.argv[1:] else os.environ.get("BRIDGESEIS_RECORDS"))
    for topic, paper in PAPERS.items():
        print(f"## {topic}\n\n{' '.join(paper.__doc__.split())}\n")
        for table in paper.tables():
            print(f"### {table.title}\n\n{table.note}\n")
            print(f"| | {table.reference} | Computed | Difference |\n|---|--:|--:|--:|")
            print(*map(row_line, table.rows), "", sep="\n")
            agrees &= all(row.agrees for row in table.rows)
    return 0 if agrees else 1


sys.exit(main())
