"""A small exam for a made-up class, and the visitors who come to its server."""

import math
import re
import subprocess
import sys
from contextlib import contextmanager

from stepmark.workflows import access

LEVER = """\
id: lever
title: {en: A lever, it: Una leva}
statement:
  en: A force {{ F | given }} acts on an arm {{ L | given }}, on a bar of diameter {{ d | given }}.
  it: Una forza {{ F | given }} agisce su un braccio {{ L | given }}, con {{ d | given }}.
inputs:
  F: {unit: N, from: 1100, to: 1900, step: 100}
  L: {unit: mm, one_of: [730, 810, 970]}
  d: {unit: mm, one_of: [35]}
steps:
  M: {label: Moment, about: The arm is square to the force., formula: F*L, unit: N*m}
  sigma:
    label: Stress
    formula: 32*M/(pi*d^3)
    unit: MPa
    points: 2
    mistakes:
      - {id: torsion, formula: 16*M/(pi*d^3), say: That is the modulus for torsion.}
  safe: {label: "Is it below 900 MPa?", choice: sigma < 900*MPa}
  W:
    {label: Modulus, formula: pi*d^3/32, unit: mm^3, answer: formula, in_terms_of: [d]}
  why:
    label: Where is the stress greatest, and why?
    model_answer: At the clamp, which has the longest arm.
    rubric: [{points: 1, for: Names the clamp.}, {points: 2, for: Gives the reason.}]
"""
SQUARE = """\
id: square
title: A square
statement: Its side is {{ a }}.
inputs:
  a: {unit: m, from: 3, to: 90, step: 1}
steps:
  area: {formula: a^2, unit: m^2}
"""
EXAM = "title: Statics\nseed: 7\nexercises: [{template: own/lever.yaml}]\n"
HOSTILE = '<img src=x onerror="document.title=1">{{ 7*7 }}'
ROSTER = 'id,name,email\n1,Ada Example,ada@example.edu\n2,"{}",\n3,=Cy Sample,\n'.format(
    HOSTILE.replace('"', '""')
)
SELF_TYPED = {"lever.safe": "yes", "lever.W": "pi d^3/32"}


def inputs_of(built, student):
    return built.handout(student).variant.problems[0].inputs


def moment(inputs):
    return inputs["F"] * inputs["L"] / 1000


def stress(newton_metres):
    return 32 * newton_metres * 1000 / (math.pi * 35**3)


def right_answers(built, student):
    """Worth 5 of the 8 points; the open question has the rest."""
    own = moment(inputs_of(built, student))
    return {"lever.M": f"{own:.1f}", "lever.sigma": f"{stress(own):.1f}", **SELF_TYPED}


class Visitor:
    """A browser without scripts, on Flask's test client."""

    def __init__(self, app):
        self.client, self.token, self.revision = app.test_client(), None, 0

    def get(self, path, **options):
        return self.client.get(path, **options)

    def form_token(self):
        if not self.token:
            self.token = re.search(r'"form-token" content="(.*?)"', self.get("/none").text)[1]
        return self.token

    def post(self, path, **fields):
        return self.client.post(path, data={"form_token": self.form_token(), **fields})

    def send(self, path, body):
        return self.client.post(path, json=body, headers={"X-Form-Token": self.form_token()})

    def as_student(self, built, student):
        self.link = access.link_text(access.links(built)[student], "http://localhost")
        self.paper = self.post("/exam", secret=self.link).location
        return self

    def as_instructor(self, built):
        assert self.post("/desk/enter", secret=access.desk_secret(built)).status_code == 303
        return self

    def save(self, answers, action="save"):
        reply = self.send(f"{self.paper}/{action}", {"revision": self.revision, "answers": answers})
        if reply.status_code == 200:
            self.revision = reply.json["revision"]
        return reply

    def hand_in(self, answers):
        return self.save(answers, "hand-in")


@contextmanager
def serving(*arguments):
    """A real `stepmark serve` on a free port, with all that it printed while starting."""
    command = [sys.executable, "-m", "stepmark", "serve", "--port", "0", *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as process:
        try:
            printed = ""
            while "Serving" not in printed:
                line = process.stdout.readline()
                assert line, printed
                printed += line
            yield process, re.findall(r"http://127\.0\.0\.1:\d+", printed)[-1], printed
        finally:
            process.kill()
