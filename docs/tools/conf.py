"""Sphinx's settings. The pages are plain Markdown, and what only the site needs is added to them here."""

import re
import sys
from pathlib import Path

from docutils import nodes
from latex2mathml.converter import convert
from pygments.lexers import TextLexer

import bridgeseis

sys.path.insert(0, str(Path(__file__).parent))
import reference

DOCS = Path(__file__).parents[1]

project, version = "bridgeseis", bridgeseis.__version__
html_title, html_theme, html_show_copyright = f"bridgeseis {version}", "furo", False
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
root_doc, default_role = "index", "literal"
myst_enable_extensions, myst_heading_anchors, myst_dmath_allow_space = ["dollarmath"], 3, False
html_math_renderer = "mathml"
autodoc_typehints, autodoc_member_order = "none", "bysource"
napoleon_use_param, napoleon_use_rtype, napoleon_use_ivar = False, False, True


def _contents(caption, pages):
    return f"\n```{{toctree}}\n:hidden:\n{f':caption: {caption}' * bool(caption)}\n\n" + "\n".join(pages) + "\n```\n"


def _gather(app):
    """Fill the folder that Sphinx reads, in which the README is the front page."""
    source, manual = Path(app.srcdir), (DOCS / "README.md").read_text(encoding="utf-8")
    files = {path.relative_to(DOCS.parent).as_posix(): path.read_bytes() for path in _shown_files()}
    files = {name.replace("README.md", "index.md"): content for name, content in files.items()}
    texts = {name: content.decode().replace("README.md", "index.md") for name, content in files.items() if name.endswith(".md")}  # fmt: skip
    texts["index.md"] += _contents("", ["docs/index"])
    for section in manual.split("\n## ")[1:]:
        pages = [f"docs/{page}" for page in re.findall(r"^\| \[.*?\]\((\S+)\.md\)", section, re.M)]
        texts["index.md"] += _contents(section.partition("\n")[0], pages)
    made = {f"docs/reference/{name}.rst": text for name, text in reference.python_pages().items()}
    made["docs/reference/commands.md"] = reference.commands_page()
    texts["docs/api.md"] += _contents("", [name.removeprefix("docs/") for name in made]).replace(":hidden:", ":maxdepth: 1")  # fmt: skip
    for name, content in (files | {name: text.encode() for name, text in (texts | made).items()}).items():
        (source / name).parent.mkdir(parents=True, exist_ok=True)
        (source / name).write_bytes(content)


def _shown_files():
    root = DOCS.parent
    return [root / "README.md", *DOCS.glob("**/*.md"), *DOCS.glob("pictures/*"), *root.glob("examples/embed.*")]


def _writer(display):
    """Equations become MathML, which browsers draw without a script from the network."""

    def write(translator, node):
        mathml = convert(node.astext(), display=display)
        translator.body.append(
            mathml if display == "inline" else f'<div style="overflow-x: auto"><p>{mathml}</p></div>'
        )
        raise nodes.SkipNode

    return write, None


def setup(app):
    app.add_html_math_renderer("mathml", _writer("inline"), _writer("block"))
    app.add_lexer("csv", TextLexer)
    app.connect("builder-inited", _gather)
    app.connect("autodoc-skip-member", lambda _app, _kind, name, *_: name in reference.PLUMBING or None)
