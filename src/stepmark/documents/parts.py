"""An exercise cut into parts, which its sheet, key and feedback all follow."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from stepmark.documents import model
from stepmark.documents.figures import check_picture
from stepmark.errors import InputError
from stepmark.solutions.figures import Illustration
from stepmark.solutions.prose import Teller
from stepmark.templates.model import Step
from stepmark.templates.wording import Wording


@dataclass(frozen=True)
class Part:
    """One step, or consecutive steps that repeat over the same indices."""

    section: Wording | None
    steps: tuple[Step, ...]
    figures: tuple[Illustration, ...]

    @property
    def indices(self) -> tuple[str, ...]:
        return self.steps[0].quantity.indices


def parts_of(teller: Teller, shown: Collection[str], figures: Sequence[Illustration]) -> list[Part]:
    """The `shown` steps. A section's heading passes to the first of its steps that is shown."""
    parts: list[Part] = []
    section = None
    for step in teller.template.steps.values():
        section = step.section or section
        if step.name not in shown:
            continue
        own = tuple(figure for figure in figures if figure.step == step.name)
        indices = step.quantity.indices
        if parts and indices and indices == parts[-1].indices and not section:
            last = parts[-1]
            parts[-1] = Part(last.section, (*last.steps, step), last.figures + own)
        else:
            parts.append(Part(section, (step,), own))
        section = None
    return parts


def gathered(parts: Sequence[Part]) -> list[Part]:
    """Figures of consecutive parts move to the first of them, where they can stand side by side."""
    moved = list(parts)
    for n in range(len(moved) - 1, 0, -1):
        before, part = moved[n - 1], moved[n]
        is_open = "open" in (before.steps[0].kind, part.steps[0].kind)
        if before.figures and part.figures and not part.section and not is_open:
            moved[n - 1] = replace(before, figures=before.figures + part.figures)
            moved[n] = replace(part, figures=())
    return moved


def section_blocks(teller: Teller, part: Part) -> Iterator[model.Block]:
    if part.section:
        yield model.Subheading(teller.line(part.section))


def figure_blocks(figures: Iterable[Illustration]) -> Iterator[model.Block]:
    if found := tuple(map(as_figure, figures)):
        yield model.Figures(found)


def as_figure(figure: Illustration) -> model.Figure:
    if not isinstance(figure.image, bytes):
        return model.Figure(figure.image, figure.caption)
    picture = model.Picture(figure.image, figure.width)
    try:
        check_picture(picture)
    except InputError as error:
        (fault,) = error.faults
        raise InputError(
            replace(figure.place, message=fault.message, remedy=fault.remedy)
        ) from None
    return model.Figure(picture, figure.caption)
