"""The tables that answers are typed into: a row per student, a column per step."""

from collections.abc import Mapping

from stepmark.exchange.blueprint import Blueprint, Column
from stepmark.tables.write import Sheet, Value, write_csv, write_xlsx

Values = Mapping[str, Mapping[str, str]]
"""What to fill in, by student id and then by column id."""

_WHO = ("id", "name", "variant")


def answers_csv(blueprint: Blueprint, values: Values | None = None) -> bytes:
    header = [*_WHO, *(column.id for column in blueprint.columns)]
    return write_csv([header, *_rows(blueprint, values or {})])


def answers_workbook(blueprint: Blueprint, values: Values | None = None) -> bytes:
    """Steps that are not on a student's sheet are shaded."""
    header: list[Value] = [*_WHO, *map(_heading, blueprint.columns)]
    columns = list(enumerate(blueprint.columns, start=len(_WHO)))
    shaded: set[tuple[int, int]] = set()
    for row, paper in enumerate(blueprint.papers, start=1):
        own = set(paper.columns)
        shaded.update((row, index) for index, column in columns if column.id not in own)
    return write_xlsx(
        Sheet(
            "answers",
            [header, *_rows(blueprint, values or {})],
            frozen_columns=len(_WHO),
            as_text=True,
            shaded=frozenset(shaded),
            choices=tuple((index, column.options) for index, column in columns if column.options),
        )
    )


def _heading(column: Column) -> str:
    name = f"{column.id} ({column.unit})" if column.unit else column.id
    return f"{name}\n{column.label}" if column.label else name


def _rows(blueprint: Blueprint, values: Values) -> list[list[Value]]:
    return [
        [
            paper.student.id,
            paper.student.name,
            paper.variant,
            *(values.get(paper.student.id, {}).get(column.id) for column in blueprint.columns),
        ]
        for paper in blueprint.papers
    ]
