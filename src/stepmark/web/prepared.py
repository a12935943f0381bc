"""Students' papers as HTML, made ahead: a class opens its papers in the same few seconds."""

import pickle
import re
import time
import zlib
from collections.abc import Callable
from typing import Any, Literal

from stepmark.store.handin import read_drafts, read_schedule
from stepmark.store.records import Handout, read_handouts
from stepmark.web import paper_views
from stepmark.web.turns import turn
from stepmark.workflows import handin
from stepmark.workflows.built import BuiltExam, Solved, exam_of

Part = Literal["sheet", "answer_names"]
_MAKERS: dict[Part, Callable[[Solved, str], list[Any]]] = {
    "sheet": paper_views.exercises_html,
    "answer_names": paper_views.answer_names,
}
_MOST_BYTES = 120_000_000
_PAUSE_SECONDS = 0.02  # after a restart in mid-exam, the saves that were held up come first
_FIGURE = re.compile(rb"(;base64,[A-Za-z0-9+/=]+)")


class Prepared:
    """Once there is no more room, the rest are made on request."""

    def __init__(self, built: BuiltExam) -> None:
        self._built = built
        self._kept: dict[tuple[str, str, Part], list[bytes]] = {}
        self._figures: dict[bytes, bytes] = {}
        self._size = 0

    def part(self, handout: Handout, part: Part, may_refuse: bool = True) -> list[Any]:
        key = (handout.variant.code, handout.sheet_revision, part)
        if key in self._kept:
            return list(pickle.loads(self._unpack(self._kept[key])))
        with turn(may_refuse):
            language = exam_of(self._built.revision(handout.sheet_revision)).language
            made = _MAKERS[part](self._built.sheet_solutions(handout), language)
            if self._size < _MOST_BYTES:
                self._kept[key] = self._pack(pickle.dumps(made))
        return made

    def _pack(self, data: bytes) -> list[bytes]:
        """Compressed text and figures in turn. A figure that papers share is kept once."""
        pieces = _FIGURE.split(data)
        pieces[::2] = map(zlib.compress, pieces[::2])
        self._size += sum(len(piece) for piece in pieces if piece not in self._figures)
        pieces[1::2] = [self._figures.setdefault(figure, figure) for figure in pieces[1::2]]
        return pieces

    def _unpack(self, pieces: list[bytes]) -> bytes:
        return b"".join(x if n % 2 else zlib.decompress(x) for n, x in enumerate(pieces))

    def prepare_all(self) -> int:
        """The papers of those who have yet to hand in, and how many they are.

        Someone with a draft has their paper open already, and needs only the receipt's part.
        """
        database = self._built.database
        if read_schedule(database).is_over(handin.clock()):
            return 0
        drafts = {draft.variant: draft for draft in read_drafts(database)}
        codes = [e.variant for e in self._built.enrolments() if e.variant and e.listed]
        codes = [code for code in codes if code not in drafts or not drafts[code].handed_in]
        for code, handout in read_handouts(database, codes).items():
            if self._size < _MOST_BYTES:
                self.part(handout, "answer_names", may_refuse=False)
                if code not in drafts:
                    self.part(handout, "sheet", may_refuse=False)
                else:
                    time.sleep(_PAUSE_SECONDS)
        return len(codes)
