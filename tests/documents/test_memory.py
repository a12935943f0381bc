from stepmark.documents import memory
from stepmark.documents import model as m
from stepmark.documents.latex_writer import LatexWriter
from stepmark.documents.typst_writer import TypstWriter
from stepmark.notation.layout import Letters, Paragraph, Span


def test_an_object_that_is_gone_lends_its_outcome_to_no_other(monkeypatch):
    monkeypatch.setattr(memory, "_MOST", 7)
    total = memory.remembered(sum)
    assert [total((n, 1)) for n in range(100)] == list(range(1, 101))


def test_a_text_written_before_still_reports_its_stand_ins_and_suits_its_writer():
    document = m.Document("T", (m.Text((Paragraph((Span("王 50%"), Letters("李"))),)),))
    for _ in range(2):
        latex, typst = LatexWriter(document), TypstWriter(document, lambda letter: letter == "李")
        assert r"[U+738B] 50\%" in latex.body()
        assert "[U+738B] 50%" in typst.body()
        assert list(latex.missing) == ["王", "李"]
        assert list(typst.missing) == ["王"]
