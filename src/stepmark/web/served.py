"""The exam that a server serves, with what its requests need again and again."""

from functools import lru_cache

from stepmark.solutions.graph import Cell
from stepmark.solutions.solution import given_graph
from stepmark.store.handin import read_schedule
from stepmark.store.records import Handout, count_handouts, read_handouts
from stepmark.store.revisions import Revision
from stepmark.templates.exam import Exam
from stepmark.templates.model import Template
from stepmark.templates.values import Inputs
from stepmark.web.prepared import Prepared
from stepmark.web.shelf import is_alike
from stepmark.web.turns import turn
from stepmark.workflows import handin
from stepmark.workflows.built import BuiltExam, exam_of


class ServedExam:
    """It follows what `build` and corrections do to the exam while the server runs."""

    def __init__(self, built: BuiltExam) -> None:
        self.built = built
        self.prepared = Prepared(built)
        self._dealt: list[Inputs] = []
        self._dealt_count = 0
        _cells(built.revision())

    @property
    def exam(self) -> Exam:
        return _exam(self.built.revision())

    def withholds(self, template: Template) -> bool:
        """Whether practising it would show how to work out an exam that someone has yet to sit."""
        is_over = read_schedule(self.built.database).is_over(handin.clock())
        return not is_over and _is_examined(template, self.built.revision())

    def dealt_inputs(self) -> list[Inputs]:
        """Every problem that was ever dealt. Variants are only added, and keep their inputs."""
        with self.built.database.read():
            count = count_handouts(self.built.database)
            if count != self._dealt_count:
                handouts = read_handouts(self.built.database).values()
                self._dealt = [p.inputs for each in handouts for p in each.variant.problems]
                self._dealt_count = count
        return self._dealt

    def handout(self, code: str) -> Handout:
        return read_handouts(self.built.database, [code])[code]

    def cell(self, handout: Handout, column: str) -> Cell:
        """A cell of this column's step, for reading an answer. It holds nobody's numbers."""
        exercise, _, step = column.partition(".")
        member = next(p.member for p in handout.variant.problems if p.exercise == exercise)
        cells = _cells(self.built.revision(handout.sheet_revision))
        return cells[exercise, member, step.partition("[")[0]]


@lru_cache(maxsize=8)
def _exam(revision: Revision) -> Exam:
    with turn():
        return exam_of(revision)


@lru_cache(maxsize=8)
def _cells(revision: Revision) -> dict[tuple[str, int, str], Cell]:
    with turn():
        return {
            (exercise.id, member, name): cells[0]
            for exercise in _exam(revision).exercises
            for member, setting in enumerate(exercise.settings)
            for name, cells in given_graph(setting.template, {}).by_step.items()
        }


@lru_cache(maxsize=512)
def _is_examined(template: Template, revision: Revision) -> bool:
    settings = (s for exercise in _exam(revision).exercises for s in exercise.settings)
    return any(is_alike(template, setting.template) for setting in settings)
