import re
from html.parser import HTMLParser

import pytest

from stepmark.documents.report import ReportPaper, class_report
from stepmark.generator.variants import Dealer
from stepmark.grader.mark import mark
from tests.documents.exams import exam_of, solved
from tests.grader.made_up_class import copied_paper, honest_paper

NAME = "<script>alert(1)</script> & D'Angelo"
SCALE = "scale: {out_of: 30, pass_mark: 18}"


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.text = set(), set(), ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes |= {name for name, _ in attributes}

    def handle_data(self, data):
        self.text += data


@pytest.mark.parametrize(("language", "mean"), [("en", "Mean19.5"), ("it", "Media19,5")])
def test_a_report_stands_alone_and_names_stay_text(tmp_path, language, mean):
    exam = exam_of(tmp_path, more=f"language: {language}\n{SCALE}")
    marked = [*map(honest_paper, range(19)), copied_paper(19, 4)]
    papers = [
        ReportPaper(x.student_id, NAME, 0, 67, 10 + n, n >= 8, x.exercises)
        for n, x in enumerate(marked)
    ]
    html = class_report(exam, papers, absent=2)
    page = Page(html)
    assert "svg" in page.tags and not page.tags & {"script", "link", "img", "test"}
    assert not page.attributes & {"src", "href"}
    assert f"{NAME} (s19)" in page.text and f"{NAME} (s4)" in page.text
    assert mean in page.text and "12 (60\u202f%)" in page.text
    sections = ["marks", "steps", "named", "unnamed", "variants", "lookalikes"]
    assert re.findall(r'<section id="(\w+)"', html) == sections


def test_a_report_of_nobody(tmp_path):
    text = Page(class_report(exam_of(tmp_path), [], absent=3)).text
    assert "Absent3" in text and "No answers" in text


@pytest.mark.parametrize("count", [1, 24])
def test_pools_choices_formulas_and_pending_answers(tmp_path, count):
    pool = "[{id: p, points: 10, pool: [{template: circuit.yaml}, {template: strain-life}]}]"
    exam = exam_of(tmp_path, pool)
    dealer, ids, papers = Dealer(exam), iter(range(100)), []
    while len(papers) < count:
        ((_, solution),) = solved(exam, dealer.deal(str(next(ids))))
        answers = {}
        if solution.template.id == "circuit":
            wrong = "hard" if solution["load"] == "light" else "light"
            answers = {"I": "0", "load": wrong, "P_total": "V^2*I", "sketch": "A line"}
        elif count == 1:
            continue
        marking = mark(solution, answers)
        papers.append(ReportPaper("", "", 0, 10, 0, None, [("p", solution, marking)]))
    text = Page(class_report(exam, papers)).text
    assert "wait for a person" in text
    assert ("Exercises of the pool" in text) == (count > 1)
    assert ("nothing to compare" in text) == (count == 1)
