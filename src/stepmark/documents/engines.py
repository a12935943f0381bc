"""Documents in, finished PDFs out, with either engine."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from stepmark.documents.model import Document
from stepmark.documents.page_writer import PageWriter
from stepmark.documents.pdf_form import finish_pdf
from stepmark.documents.pdf_objects import SourcePdf

if TYPE_CHECKING:
    from stepmark.documents.latex_writer import LatexWriter

Engine = Literal["typst", "latex"]

_DOCUMENTS_PER_RUN = 100


@dataclass(frozen=True, slots=True)
class Rendered:
    """`missing` holds the letters that were printed as stand-ins such as `[U+738B]`."""

    pdf: bytes
    pages: int
    missing: tuple[str, ...]


def make_pdfs(documents: Sequence[Document], engine: Engine = "typst") -> list[Rendered]:
    """A PDF for each document, in order. The same call always gives the same bytes.

    Both engines gain from some tens of documents at a time. With latex these share one subset of
    each font, so a document looks the same in any company, but its bytes differ.
    """
    run = _with_latex if engine == "latex" else _with_typst
    starts = range(0, len(documents), _DOCUMENTS_PER_RUN)
    return [pdf for n in starts for pdf in run(documents[n : n + _DOCUMENTS_PER_RUN])]


def check_engine(engine: Engine) -> None:
    """Raise an `InputError` that says what to install, unless the engine can make a PDF."""
    make_pdfs([Document("stepmark")], engine)


def _with_typst(documents: Sequence[Document]) -> Iterator[Rendered]:
    from stepmark.documents.typst_engine import compile_typst, has_letter
    from stepmark.documents.typst_sharing import with_shared_files
    from stepmark.documents.typst_writer import TypstWriter

    writers = [TypstWriter(document, has_letter) for document in documents]
    sources, shared = with_shared_files([writer.paper() for writer in writers])
    files = {f"figures/{name}": data for x in writers for name, data in x.figures.items()}
    outputs = compile_typst(sources, files | shared)
    for writer, output in zip(writers, outputs, strict=True):
        pdf = SourcePdf(output)
        yield _rendered(pdf, pdf.pages, writer)


def _with_latex(documents: Sequence[Document]) -> Iterator[Rendered]:
    from stepmark.documents.latex_writer import LatexWriter

    return latex_pdfs([LatexWriter(document) for document in documents])


def latex_pdfs(writers: Sequence["LatexWriter"]) -> Iterator[Rendered]:
    """One run of pdflatex, for a caller that has written the sources already."""
    from stepmark.documents.latex_engine import compile_latex

    data, counts = compile_latex(writers)
    pdf, first = SourcePdf(data), 0
    for writer, count in zip(writers, counts, strict=True):
        yield _rendered(pdf, pdf.pages[first : first + count], writer)
        first += count


def _rendered(pdf: SourcePdf, pages: Sequence[int], writer: PageWriter) -> Rendered:
    data = finish_pdf(pdf, pages, writer.document, writer.boxes)
    return Rendered(data, len(pages), tuple(writer.missing))
