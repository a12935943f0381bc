"""Hints by degrees: the law, the numbers put in, the worked step."""

from dataclasses import replace

from stepmark.documents import model
from stepmark.documents.worked import worked_step
from stepmark.solutions.graph import Cell
from stepmark.solutions.prose import Teller
from stepmark.solutions.working import work


def hints(teller: Teller, cell: Cell) -> list[tuple[str, model.WorkedStep]]:
    """Each degree holds the one before it. One that would add nothing is left out."""
    whole = replace(worked_step(teller, cell), points=None)
    worked = work(teller, cell)
    roles = [role for role, _ in worked.lines]
    law = roles.index("numbers") if "numbers" in roles else len(roles) - 1
    # The law of a formula is its answer, and so is a choice's condition with its numbers.
    if cell.step.kind in ("formula", "open") or (cell.step.kind == "choice" and "case" in roles):
        law = 0
    bare = replace(whole, purpose=worked.purpose, tolerance=(), table=None)
    found = []
    if law or worked.purpose:
        found.append(("law" if law else "idea", replace(bare, chain=whole.chain[:law])))
    if "numbers" in roles and cell.step.kind == "number":
        found.append(("numbers", replace(bare, chain=whole.chain[:-1])))
    return [*found, ("worked", whole)]
