"""What the readers and writers of answer files need to know about an exam."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from stepmark.exchange.roster import Student


@dataclass(frozen=True)
class Column:
    """An asked step. `id` is `<exercise id>.<step id>`; the rest is plain text, as printed."""

    id: str
    label: str = ""
    unit: str = ""
    kind: Literal["number", "choice", "formula", "open"] = "number"
    options: tuple[str, ...] = ()

    @property
    def exercise(self) -> str:
        return self.id.partition(".")[0]

    @property
    def step(self) -> str:
        return self.id.partition(".")[2]

    @property
    def field_name(self) -> str:
        """The name of its box in a fillable PDF, where a point would mean a nested field."""
        return self.id.replace(".", ":")


@dataclass(frozen=True)
class Paper:
    """One student's exam: the variant code, and the ids of its columns in the sheet's order.

    Someone enrolled from a Moodle quiz has no variant or columns of their own.
    """

    student: Student
    variant: str = ""
    columns: tuple[str, ...] = ()


@dataclass(frozen=True)
class Blueprint:
    """`enrols` is for an exam built without a roster: anyone in a Moodle export is a student.
    `former` holds the papers that a redraw replaced, which can still be answered."""

    exam_code: str
    columns: tuple[Column, ...]
    papers: tuple[Paper, ...]
    enrols: bool = False
    former: tuple[Paper, ...] = ()

    @cached_property
    def column_by_id(self) -> dict[str, Column]:
        return {column.id: column for column in self.columns}

    @cached_property
    def paper_by_student(self) -> dict[str, Paper]:
        return {paper.student.id: paper for paper in self.papers}

    @cached_property
    def paper_by_variant(self) -> dict[str, Paper]:
        return {paper.variant: paper for paper in (*self.former, *self.papers) if paper.variant}

    def paper_of(self, student_id: str, variant: str = "") -> Paper | None:
        """The student's paper with this code if they have had one, or else their present one."""
        named = self.paper_by_variant.get(variant)
        if named and named.student.id == student_id:
            return named
        return self.paper_by_student.get(student_id)
