"""One sheet and its key, with no exam around them."""

from contextlib import suppress
from pathlib import Path

from stepmark.documents.engines import Engine, Rendered, make_pdfs
from stepmark.documents.papers import Cover, key, sheet
from stepmark.errors import Fault
from stepmark.solutions.prose import Teller
from stepmark.solutions.solution import Solution

_WATCHED = {
    ".yaml",
    ".yml",
    ".csv",
    ".tsv",
    ".xlsx",
    ".xls",
    ".ods",
    ".png",
    ".jpg",
    ".jpeg",
    ".pdf",
}


def sheet_and_key(solution: Solution, language: str, engine: Engine) -> list[Rendered]:
    template = solution.template
    cover = Cover(Teller(solution, language).text(template.title), language)
    exercises = [(template.id, solution)]
    return make_pdfs([sheet(cover, exercises), key(cover, exercises)], engine)


def missing_letters(solution: Solution, documents: list[Rendered]) -> list[Fault]:
    letters = sorted({letter for document in documents for letter in document.missing})
    message = f"The fonts lack {' '.join(letters)}, so their codes are printed instead."
    return [Fault(message, "Write them another way.", solution.template.source.name)] * bool(
        letters
    )


def write_preview(
    solution: Solution, language: str, engine: Engine, folder: Path
) -> tuple[list[Path], list[Fault]]:
    documents = sheet_and_key(solution, language, engine)
    folder.mkdir(parents=True, exist_ok=True)
    paths = [folder / f"{solution.template.id}-{kind}.pdf" for kind in ("sheet", "key")]
    for path, document in zip(paths, documents, strict=True):
        path.write_bytes(document.pdf)
    return paths, missing_letters(solution, documents)


def changes(template: Path, output: Path) -> dict[Path, int]:
    """When the template, and each file that it could use, was last written."""
    written = {}
    for path in (template, *template.parent.glob("*.*"), *template.parent.glob("*/*.*")):
        is_preview = path.suffix == ".pdf" and path.parent.resolve() == output.resolve()
        if path.suffix.lower() in _WATCHED and not is_preview:
            with suppress(OSError):
                written[path] = path.stat().st_mtime_ns
    return written
