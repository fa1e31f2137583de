"""Finding the table of numbers in plain text or CSV: where it starts, and how its fields are written."""

import itertools
import re
from typing import NamedTuple

from ...errors import NotARecord
from .source import Line, Numbers, Source

_FIELD = r"[-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eEdD][-+]?\d+)?"
_IS_NUMBER = re.compile(rf"{_FIELD}(?:(?=[-+]){_FIELD})*")
_IS_MISSING = re.compile(r"[-+]?(?:nan|inf\w*|n/?a|null|none|#[A-Z/0]+[!?]?|\*{3,})", re.I)
_SAMPLE_LINES = 200


class Sheet(NamedTuple):
    header: list[Line]
    delimiter: str
    numbers: Numbers


def _words(text: str) -> list[str]:
    return [word for word in re.split(r'[\s,;|"]+', re.sub(r"\s#\s.*", "", text[:2000])) if word]


def _is_data(line: Line) -> bool:
    """A row with a missing value, or with one damaged among good ones, is data too: it must not pass for a title."""
    words = _words(line.text)[:20]
    numeric = [bool(_IS_NUMBER.fullmatch(word) or _IS_MISSING.fullmatch(word)) for word in words]
    if words and all(numeric):
        return set(line.text) != {"*"}
    damaged = [word for word, good in zip(words, numeric, strict=True) if not good]
    if len(words) > 1 and (len(damaged) == 1 or numeric[1]) and re.fullmatch(r"0|[-+]?\d*\.\d+", words[0]):
        return not damaged[0].isalpha() or damaged[0].lower() not in ("s", "sec", "g", "gal", "hz")
    return len(damaged) == 1 and bool(re.fullmatch(r"[-+]?\d*\.\d*\w?\d+\S*(?<![a-zA-Z])", damaged[0]))


def _dialect(source: Source, rows: list[Line]) -> tuple[str, str]:
    """The delimiter and the decimal mark."""
    texts = [re.sub(r"#.*", "", row.text) for row in rows]
    sample = "\n".join(texts)
    comma_is_decimal = "." not in sample and bool(re.search(r"\d,\d", sample))
    with_commas = [word for word in re.split(r'[\s;|"]+', sample) if "," in word]
    if comma_is_decimal and all(re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", word) for word in with_commas):
        raise source.error(
            f"the comma of {with_commas[0]!r} could mark decimals or thousands; save the numbers without it",
            next(row.number for row in rows if with_commas[0] in row.text),
        )
    for delimiter in ";|\t":
        if delimiter in sample and not (delimiter == "\t" and re.search(r",\t|\t,|\t\t|\t \t", sample)):
            return delimiter, "," if comma_is_decimal else "."
    if comma_is_decimal and re.search(r'"[-+]?\d*,\d', sample):
        return ";", ","
    if comma_is_decimal and re.search(r"\d +[-+]?\d", sample):
        return " ", ","
    if (
        comma_is_decimal
        and source.layout is None
        and all(re.fullmatch(r"[-+]?\d+(,\d+([eE][-+]?\d+)?)?|", t) for t in texts)
    ):
        # Either one column with decimal commas or two of integers. A leading zero or an exponent settles it.
        if re.search(r",0\d|\d[eE]", sample):
            return " ", ","
        raise source.error(
            f"{rows[0].text!r} could be one number with a decimal comma, or two integers; "
            "change the commas to points, or give layout='channels' (--layout) for two columns",
            rows[0].number,
        )
    return ("," if "," in sample else " "), "."


def _without_remarks(titles: Line, body: bytes, delimiter: str) -> tuple[Line, bytes]:
    """Drop the last column if it has a title and holds words in place of numbers all the way down."""
    mark, kept = delimiter.encode(), titles.text.count(delimiter)
    first = body[: body.index(b"\n")].split(mark, kept)
    if kept == 0 or len(first) <= kept or not re.match(rb"\s*[^\s\d.+,;-]", first[kept]):
        return titles, body
    rows = [row.split(mark, kept) for row in body.split(b"\n")]
    if any(len(row) > kept and _IS_NUMBER.fullmatch(row[kept].decode().strip()) for row in rows):
        return titles, body
    return titles._replace(text=titles.text.rpartition(delimiter)[0]), b"\n".join(mark.join(row[:kept]) for row in rows)


def find_sheet(source: Source) -> Sheet:
    """The prose at the top of the file, and all the numbers below it."""
    lines = source.lines()
    header: list[Line] = []
    for line in lines:
        if _is_data(line):
            break
        header.append(line)
    else:
        # Prose is plainly no record, but a table that could not be read may be one.
        numeric = sum(map(source.text.count, b"0123456789")) > len(source.text) / 2
        problem = source.error("no rows of numbers were found; this is not a known accelerogram format")
        raise problem if numeric else NotARecord(str(problem))
    rows = [line, *itertools.islice(lines, _SAMPLE_LINES)]
    delimiter, point = _dialect(source, rows)

    body = source.text[line.start :]
    if b'"' in body:
        if empty := re.search(rb'(?m)^""\s*$', body):
            raise source.error(
                "a value is missing: there is an empty field", line.number + body.count(b"\n", 0, empty.start())
            )
        if point == "," and b";" not in body and delimiter == ";":  # "0,01","0,5": only bare commas part the fields
            body = re.sub(rb'("[^"\n]*")|,', lambda found: found[1] or b";", body)
        body = body.replace(b'"', b" ")
    if b"\n#" in body:  # comments that the scanner would take for a spreadsheet's errors
        body = re.sub(rb"(?m)^#(?![A-Z/0]+[!?]|N/A)", b"# ", body)
    mark = delimiter.encode()
    if delimiter != " " and re.match(rb" *" + re.escape(mark), body) and not re.search(rb"(?m)^ *[-+.\d]", body):
        # Empty columns to the left of the table.
        body = re.sub(rb"(?m)^(?: *" + re.escape(mark) + rb")+", b"", body)
        header = [above._replace(text=above.text.lstrip(delimiter + " ")) for above in header]
    if delimiter != " " and header:
        header[-1], body = _without_remarks(header[-1], body, delimiter)
    source.text = source.text[: line.start] + body
    return Sheet(header, delimiter, source.numbers(line.start, line.number, delimiter, point))
