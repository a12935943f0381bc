"""Look through an xlsx or ods file before it is loaded.

The loader makes room for every cell up to the furthest one, so sizes are checked first. It also
hides percent formats and error values, which change what an answer means.
"""

import posixpath
import re
from collections import defaultdict
from collections.abc import Callable
from xml.parsers import expat
from zipfile import ZipFile

from stepmark.tables.model import Kind, check_size

Marks = dict[tuple[int, int], tuple[Kind, str]]
"""Percent and error cells by row and column from 0, with the text of an error."""

_BUILT_IN_PERCENT = {"9", "10"}
_LITERALS = re.compile(r'"[^"]*"|[\\_*].')
_REFERENCE = re.compile(r"([A-Z]+)(\d+)")


def _walk(
    archive: ZipFile,
    member: str,
    start: Callable[[str, dict[str, str]], None],
    end: Callable[[str, str], None] | None = None,
) -> None:
    """Call `start` with each tag and its attributes, and `end` with each tag and its text."""
    text: list[str] = []

    def opened(tag: str, attributes: dict[str, str]) -> None:
        text.clear()
        start(tag.rpartition(":")[2], attributes)

    parser = expat.ParserCreate()
    parser.StartElementHandler = opened
    if end:
        parser.CharacterDataHandler = text.append
        parser.EndElementHandler = lambda tag: end(tag.rpartition(":")[2], "".join(text))
    with archive.open(member) as file:
        parser.ParseFile(file)


def _elements(archive: ZipFile, member: str) -> list[tuple[str, dict[str, str]]]:
    found: list[tuple[str, dict[str, str]]] = []
    if member in archive.namelist():
        _walk(archive, member, lambda tag, attributes: found.append((tag, attributes)))
    return found


def survey_xlsx(archive: ZipFile, sheet: str, name: str) -> Marks:
    link = next(
        value
        for tag, attributes in _elements(archive, "xl/workbook.xml")
        if tag == "sheet" and attributes["name"] == sheet
        for key, value in attributes.items()
        if key.endswith(":id")
    )
    target = next(
        attributes["Target"]
        for _, attributes in _elements(archive, "xl/_rels/workbook.xml.rels")
        if attributes.get("Id") == link
    )
    survey = _XlsxSheet(_percent_styles(archive), name)
    member = posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")
    _walk(archive, member, survey.start, survey.end)
    return survey.marks


def _percent_styles(archive: ZipFile) -> set[str]:
    formats = set(_BUILT_IN_PERCENT)
    styles: list[str] = []
    for tag, attributes in _elements(archive, "xl/styles.xml"):
        if tag == "numFmt" and "%" in _LITERALS.sub("", attributes.get("formatCode", "")):
            formats.add(attributes["numFmtId"])
        elif tag == "cellXfs":
            styles.clear()
        elif tag == "xf":
            styles.append(attributes.get("numFmtId", "0"))
        elif tag in ("cellStyles", "dxfs"):
            break
    return {str(index) for index, number in enumerate(styles) if number in formats}


class _XlsxSheet:
    def __init__(self, percent_styles: set[str], name: str) -> None:
        self.percent_styles, self.name = percent_styles, name
        self.marks: Marks = {}
        self.row = self.column = self.height = self.width = 0
        self.cell: dict[str, str] = {}

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 1)), 0
        elif tag == "c":
            self.cell = attributes
            self.column += 1
            if reference := _REFERENCE.fullmatch(attributes.get("r", "")):
                self.row, self.column = int(reference[2]), 0
                for letter in reference[1]:
                    self.column = self.column * 26 + ord(letter) - ord("A") + 1

    def end(self, tag: str, text: str) -> None:
        if tag not in ("v", "is", "f"):
            return
        if self.row > self.height or self.column > self.width:
            self.height, self.width = max(self.height, self.row), max(self.width, self.column)
            check_size(self.height, self.width, self.name)
        place = (self.row - 1, self.column - 1)
        if tag == "f":
            self.marks[place] = ("error", f"={text}")  # until its computed value turns up
        elif self.cell.get("t") == "e":
            self.marks[place] = ("error", text)
        elif text and self.cell.get("s") in self.percent_styles:
            self.marks[place] = ("percent", "")
        elif text or self.cell.get("t") == "str":
            self.marks.pop(place, None)


def survey_ods(archive: ZipFile, name: str) -> dict[str, Marks]:
    survey = _OdsContent(name)
    _walk(archive, "content.xml", survey.start, survey.end)
    return survey.marks


class _OdsContent:
    def __init__(self, name: str) -> None:
        self.name = name
        self.marks: dict[str, Marks] = defaultdict(dict)
        self.sheet = ""
        self.rows = self.columns = range(0)
        self.width = 0
        self.failed = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table":
            self.sheet, self.rows, self.width = attributes.get("table:name", ""), range(0), 0
        elif tag == "table-row":
            repeats = int(attributes.get("table:number-rows-repeated", 1))
            self.rows, self.columns = range(self.rows.stop, self.rows.stop + repeats), range(0)
        elif tag in ("table-cell", "covered-table-cell"):
            repeats = int(attributes.get("table:number-columns-repeated", 1))
            self.columns = range(self.columns.stop, self.columns.stop + repeats)
            self.failed = attributes.get("calcext:value-type") == "error"
            if kind := attributes.get("office:value-type"):
                self.width = max(self.width, self.columns.stop)
                check_size(self.rows.stop, self.width, self.name)
            if kind == "percentage":
                self._mark("percent", "")

    def end(self, tag: str, text: str) -> None:
        if tag == "p" and self.failed:
            check_size(self.rows.stop, self.columns.stop, self.name)
            self._mark("error", text)

    def _mark(self, kind: Kind, text: str) -> None:
        for row in self.rows:
            for column in self.columns:
                self.marks[self.sheet][row, column] = (kind, text)
