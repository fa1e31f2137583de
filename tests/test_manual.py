"""The manual's Python examples run as they are written."""

import re
from pathlib import Path

import pytest

from bridgeseis.examples import example_files

ROOT = Path(__file__).parent.parent
PAGES = {
    page.name: blocks
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
    if (blocks := re.findall(r"```python\n(.*?)```", page.read_text(encoding="utf-8"), re.S))
}


@pytest.mark.parametrize("page", PAGES)
def test_examples_run_and_print(page, write, tmp_path, monkeypatch, capsys):
    for name, content in example_files().items():
        write(content, f"demo/{name}")
    monkeypatch.chdir(tmp_path)
    exec(compile("\n".join(PAGES[page]), page, "exec"), {})
    assert capsys.readouterr().out
