"""`practice`: work a fresh variant in the terminal."""

import secrets
from typing import Annotated

import typer

from stepmark.cli.options import Language, Seed, template_names


def practice(
    template: Annotated[
        str | None,
        typer.Argument(
            metavar="TEMPLATE",
            help="A built-in id, or a template file. Left out, you choose.",
            autocompletion=template_names,
        ),
    ] = None,
    seed: Seed = None,
    language: Language = "en",
) -> None:
    """Work a fresh variant, with a verdict after each step and hints on request.

    Example: stepmark practice strain-life --language it
    """
    import stepmark
    from stepmark.cli.tutor import Tutor, choose_template

    template = template or choose_template(language)
    if template is None:
        return
    loaded = stepmark.load_template(template)
    seed = secrets.randbelow(10**6) if seed is None else seed
    solution = stepmark.solve(loaded, stepmark.draw(loaded, seed))
    Tutor(solution, language).run(f"stepmark practice {template} --seed {seed}")
