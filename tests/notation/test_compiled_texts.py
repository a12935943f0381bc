from stepmark.notation.compiling import compile_formula
from stepmark.notation.grammar import parse
from stepmark.notation.scope import Quantity, Scope
from stepmark.notation.tree import Name
from stepmark.notation.units import ONE


def test_a_compiled_formula_compares_and_returns_texts():
    scope = Scope({"load": Quantity("load", "load", kind="text")})
    tree = scope.resolve(parse('if(load = "torsion", "shear", "normal")'))
    function = compile_formula(tree, [Name("load")], ONE, scope)
    assert (function("torsion"), function("bending")) == ("shear", "normal")
