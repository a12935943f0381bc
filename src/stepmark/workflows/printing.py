"""Make the sheets and keys that a folder lacks, or that no longer fit the exam."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal, get_args

from stepmark.documents.engines import latex_pdfs, make_pdfs
from stepmark.documents.papers import Cover, cover_of, key, sheet
from stepmark.errors import Fault, some_of
from stepmark.exchange.filled_pdf import sheet_identity
from stepmark.exchange.roster import Student, file_stem
from stepmark.generator.variants import Dealer, Variant
from stepmark.store.records import Output, Printed
from stepmark.store.revisions import Revision
from stepmark.templates.exam import Exam
from stepmark.workflows.built import exam_of, freeze, solve_variant
from stepmark.workflows.edition import Edition, Printout
from stepmark.workflows.staging import Stage
from stepmark.workflows.workers import Advance, pool

Kind = Literal["sheets", "keys"]
JOINED = "print/sheets.pdf"
_FEWEST_IN_BATCH, _MOST_IN_BATCH = 4, 32
_DOCUMENTS_PER_PROCESS = 24


@dataclass(frozen=True)
class _Order:
    kind: Kind
    cover: Cover
    revision: Revision
    variant: Variant

    @property
    def pdf(self) -> str:
        return f"{self.kind}/{file_stem(self.cover.student_id)}.pdf"

    @property
    def tex(self) -> str:
        return f"tex/{self.kind}/{file_stem(self.cover.student_id)}.tex"

    @property
    def stamp(self) -> str:
        return _hash(self.cover, self.revision.id)


def _hash(*parts: object) -> str:
    return hashlib.sha256(ascii(parts).encode()).hexdigest()[:16]


def _student_cover(exam: Exam, exam_code: str, student: Student, variant: str) -> Cover:
    identity = sheet_identity(exam_code, student.id, variant)
    return cover_of(exam, student.name, student.id, variant, identity)


def print_papers(
    stage: Stage,
    edition: Edition,
    printed: Mapping[str, Printed],
    kinds: Sequence[Kind],
    jobs: int | None,
    advance: Advance,
) -> Printout:
    exam, record, engine = edition.exam, edition.record, edition.record.engine
    orders = [
        _Order(
            kind,
            _student_cover(exam, record.code, enrolment.student, enrolment.variant),
            edition.revision(handout.sheet_revision if kind == "sheets" else handout.key_revision),
            handout.variant,
        )
        for enrolment, handout in edition.papers()
        for kind in kinds
    ]
    due = [order for order in orders if not _is_current(order, engine, stage, printed)]
    # Like documents share a batch's work. Sheets come first, to be joined while keys are made.
    chunks = list(_batches(sorted(due, key=lambda order: order.kind != "sheets")))
    listed = {e.student.id for e in edition.enrolments if e.listed}
    sheets = [o for o in orders if o.kind == "sheets" and o.cover.student_id in listed]
    out, render = Printout(documents=len(due)), partial(_print_chunk, stage.new.absolute(), engine)
    with pool(jobs, len(due) // _DOCUMENTS_PER_PROCESS, partial(_warm_up, due[:1])) as workers:
        making = workers.in_chunks(render, chunks, advance)
        made = list(islice(making, sum(order.kind == "sheets" for order in due)))
        if "sheets" in kinds and engine != "none":
            out.files |= _join(stage, sheets, engine, printed)
        made += making
    for order, (figures, _) in made:
        out.files[order.tex] = Printed(order.stamp, figures)
        if engine != "none":
            out.files[order.pdf] = Printed(f"{order.stamp} {engine}")
        elif order.pdf in printed and not printed[order.pdf].stamp.startswith(order.stamp):
            stage.obsolete |= {order.pdf, JOINED} if order.kind == "sheets" else {order.pdf}
    stage.obsolete |= _figures(printed) - _figures({**printed, **out.files})
    out.warnings += letter_warnings((order.cover, letters) for order, (_, letters) in made)
    return out


def _batches(orders: Sequence[_Order]) -> Iterator[Sequence[_Order]]:
    """Each of one kind, and smaller towards the end, so that the processes finish together."""
    while orders:
        size = min(max(len(orders) // 4, _FEWEST_IN_BATCH), _MOST_IN_BATCH)
        yield (batch := [order for order in orders[:size] if order.kind == orders[0].kind])
        orders = orders[len(batch) :]


def _figures(printed: Mapping[str, Printed]) -> set[str]:
    return {figure for file in printed.values() for figure in file.figures}


def _is_current(
    order: _Order, engine: Output, stage: Stage, printed: Mapping[str, Printed]
) -> bool:
    wanted = {order.tex: order.stamp}
    wanted |= {} if engine == "none" else {order.pdf: f"{order.stamp} {engine}"}
    return all(
        name in printed
        and printed[name].stamp == stamp
        and all(_has_content(stage.folder / each) for each in (name, *printed[name].figures))
        for name, stamp in wanted.items()
    )


def _has_content(path: Path) -> bool:
    return path.is_file() and path.stat().st_size > 0


def _join(
    stage: Stage, sheets: Sequence[_Order], engine: Output, printed: Mapping[str, Printed]
) -> dict[str, Printed]:
    from stepmark.documents.joining import join_for_print

    joined = Printed(_hash(engine, *(order.stamp for order in sheets)))
    if printed.get(JOINED) == joined and _has_content(stage.folder / JOINED):
        return {}
    (stage.new / JOINED).parent.mkdir()
    with (stage.new / JOINED).open("wb") as file:
        join_for_print((stage.current(order.pdf) for order in sheets), file)
    return {JOINED: joined}


def rehearse(exam_file: Path, engine: Output) -> None:
    """Print a paper for nobody, so that fonts, charts and formulas are ready for the real ones."""
    exam = exam_of(revision := freeze(exam_file))
    variant, cover = Dealer(exam).deal(""), _student_cover(exam, "", Student("0", ""), "")
    with TemporaryDirectory(prefix="stepmark-") as folder:
        for kind in get_args(Kind):
            _print_chunk(Path(folder), engine, [_Order(kind, cover, revision, variant)])


def _warm_up(orders: Sequence[_Order]) -> None:
    for order in orders:
        solve_variant(exam_of(order.revision), order.variant)


def _print_chunk(
    root: Path, engine: Output, orders: Sequence[_Order]
) -> list[tuple[tuple[str, ...], tuple[str, ...]]]:
    """Write the files. For each document, return its figures and the letters that it lacks."""
    from stepmark.documents.latex_writer import LatexWriter, join_source

    writers, figures, missing = [], [], []
    for order in orders:
        compose = sheet if order.kind == "sheets" else key
        solved = solve_variant(exam_of(order.revision), order.variant)
        writers.append(writer := LatexWriter(compose(order.cover, solved)))
        _write(root / order.tex, join_source([writer], "figures").encode())
        files = {f"tex/{order.kind}/figures/{name}": data for name, data in writer.figures.items()}
        for name, data in files.items():
            _write(root / name, data)
        figures.append(tuple(files))
        missing.append(tuple(writer.missing))
    if engine != "none":
        documents = [writer.document for writer in writers]
        pdfs = list(latex_pdfs(writers)) if engine == "latex" else make_pdfs(documents, engine)
        missing = [rendered.missing for rendered in pdfs]
        for order, rendered in zip(orders, pdfs, strict=True):
            _write(root / order.pdf, rendered.pdf)
    return list(zip(figures, missing, strict=True))


def _write(path: Path, data: bytes) -> None:
    """A figure that another document has written is the same, unless its writer died."""
    with suppress(FileNotFoundError):
        if path.stat().st_size == len(data):
            return
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(data)


def letter_warnings(documents: Iterable[tuple[Cover, Sequence[str]]]) -> list[Fault]:
    """One for each student whose name or id has such letters, and one for all other text."""
    own: dict[tuple[str, str], dict[str, None]] = defaultdict(dict)
    other: dict[str, dict[str, None]] = defaultdict(dict)
    for cover, letters in documents:
        for letter in letters:
            if letter in cover.name + cover.student_id:
                own[cover.student_id, cover.name][letter] = None
            else:
                other[letter][cover.student_id] = None
    message = "The fonts lack {}, so codes such as [U+{:04X}] are printed instead."
    warnings = [
        Fault(
            message.format(" ".join(letters), ord(next(iter(letters)))),
            "To avoid that, spell the name in Latin letters in the roster.",
            field="student",
            value=" ".join(student),
        )
        for student, letters in own.items()
    ]
    if other:
        students = some_of(list(dict.fromkeys(who for each in other.values() for who in each)))
        told = message.format(" ".join(other), ord(next(iter(other))))
        warnings.append(Fault(told, f"They are in the documents of {students}."))
    return warnings
