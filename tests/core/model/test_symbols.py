from core import catalogue_ids, load_model
from core.model.symbols import symbol_text


def test_a_capital_subscript_differs_from_a_small_one():
    assert [symbol_text(name) for name in ("p_H", "p_h", "tau1")] == ["pʜ", "pₕ", "τ₁"]


def test_greek_letters_may_be_spelt_in_spanish():
    assert [symbol_text(name) for name in ("alfa", "gama_1", "épsilon", "ro")] == ["α", "γ₁", "ε", "ro"]


def test_no_built_in_symbol_keeps_its_underscore():
    models = [load_model(model_id) for model_id in catalogue_ids()]
    symbols = {symbol_text(name) for model in models for name in (*model.compartments, *model.parameters)}
    assert {symbol for symbol in symbols if "_" in symbol} == set()
