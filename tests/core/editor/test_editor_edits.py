import random
import re
import tomllib

import numpy as np
import pytest

from core import Scenario, catalogue_ids, load_model, simulate
from core.editor import edits
from core.editor.document import Document
from core.editor.review import review
from core.editor.starts import copy_text
from core.errors import InputError
from core.model.loader import parse_model

# Every way of spelling things that a person might choose.
HANDWRITTEN = """# head
format = 1
name.en = 'Mine # not a comment'   # beside name
name.es = "Mío"
description = \"\"\"
Two lines,
[not] = a header\"\"\"
infected = [
  "I",  # inside a list
]

[compartments]  # beside a header
# above S
S = 9_990
"I" = { value = 1e1, label = "Sick" }  # beside I
R.value = 0

[[flows]]  # first flow
from = "S"
to = "I"
rate = "beta(t - tau) * S * I / N"
infection = true
[flows.label]
en = "Cases"

[parameters]
tau   = 2

# above beta
[parameters.beta]
value = 0.5
help.en = "beta and I, in words"

[parameters."γ"]
value = 2e-1

# second flow
[[flows]]
from = "I"
to = "R"
rate = "γ * I + 0e1"

[capacities]
I = "tau"

[presets.late]
start = 2020-03-01
initial = { I = 5 }
changes = [
  ["beta", 30, 0.1],  # lockdown
  ["γ", 40, 0.3],
]
[presets.late.parameters]
beta = 0.6
# the end
"""
TEXTS = {"handwritten": HANDWRITTEN} | {name: load_model(name).text for name in catalogue_ids()}


def edited(text, change, *arguments):
    document = Document(text)
    change(document, *arguments)
    return document.text()


def comments(text):
    return sorted(re.findall(r"# [a-z ]+$", text, re.IGNORECASE | re.MULTILINE))


@pytest.mark.parametrize("name", catalogue_ids())
def test_a_built_in_model_comes_back_to_the_letter_and_its_copy_has_no_faults(name):
    assert Document(TEXTS[name]).text() == TEXTS[name]
    checked = review(copy_text(load_model(name)))
    assert (checked.problems, checked.cautions) == ((), [])
    assert list(checked.model.presets.values()) == list(load_model(name).presets.values())


def test_a_copy_is_said_once_to_be_adapted_from_a_built_in_models_source():
    copy = review(copy_text(load_model("sir"))).model
    assert str(copy.source) == f"adapted from {load_model('sir').source}"
    assert review(copy_text(copy)).model.source == copy.source


def test_an_edit_changes_only_its_own_line():
    before = Document(HANDWRITTEN).text()
    assert sorted(before.splitlines()) == sorted(HANDWRITTEN.splitlines())
    after = edited(before, edits.write, ("compartments", "I", "value"), 25)
    assert after == before.replace("value = 1e1", "value = 25")


@pytest.mark.parametrize("name", ["handwritten", "seihrd", "sir_delayed_control", "sir_fixed_period", "seiqvr"])
def test_renaming_and_reordering_everything_changes_no_result(name):
    document, old = Document(TEXTS[name]), parse_model(TEXTS[name])
    for section in ("compartments", "parameters", "definitions"):
        for key in document.keys(section):
            edits.rename(document, section, key, f"ñ{key}")
            document.move((section, f"ñ{key}"), -99)
    document.move(("flows", 0), 1)
    new = parse_model(document.text())
    assert list(new.compartments) == [f"ñ{key}" for key in reversed(old.compartments)]
    assert list(new.parameters) == [f"ñ{key}" for key in reversed(old.parameters)]
    assert new.capacities == {f"ñ{key}": f"ñ{value}" for key, value in old.capacities.items()}
    assert new.infected == tuple(f"ñ{key}" for key in old.infected)
    assert comments(document.text()) == comments(TEXTS[name])
    for preset in old.presets:
        before, after = (simulate(Scenario.of(model, preset)).compartments for model in (old, new))
        for key, values in before.items():
            np.testing.assert_allclose(after[f"ñ{key}"], values, rtol=1e-5, atol=1e-5 * values.max())


def test_a_rename_leaves_words_and_numbers_alone():
    text = edited(HANDWRITTEN, edits.rename, "parameters", "beta", "e1")
    text = edited(text, edits.rename, "parameters", "e1", "b")
    assert '# above beta\n[parameters.b]\nvalue = 0.5\nhelp.en = "beta and I, in words"' in text
    assert ('"γ * I + 0e1"' in text, '"b(t - tau) * S * I / N"' in text) == (True, True)


@pytest.mark.parametrize("new", ["S", "tau", "t", "exp", "N", "2x", "", "a b"])
@pytest.mark.parametrize("entry", [("compartments", "I"), ("parameters", "beta")])
def test_a_name_that_would_change_the_meaning_is_refused(entry, new):
    with pytest.raises(InputError):
        edited(HANDWRITTEN, edits.rename, *entry, new)


def test_removing_takes_what_depends_on_it():
    tables = tomllib.loads(edited(HANDWRITTEN, edits.remove, "compartments", "I"))
    assert ("flows" in tables, tables["infected"], tables["capacities"]) == (False, [], {})
    assert tables["presets"]["late"]["initial"] == {}
    text = edited(HANDWRITTEN, edits.remove, "parameters", "beta")
    late = tomllib.loads(text)["presets"]["late"]
    assert (late["changes"], late["parameters"]) == ([["γ", 40, 0.3]], {})
    assert [problem.new_names for problem in review(text).problems] == [("beta",)]


def test_a_removed_compartment_leaves_the_population():
    text = edited(TEXTS["seihrd"], edits.remove, "compartments", "U")
    assert (Document(text).get("definitions", "N"), review(text).problems) == ("S + E + I + H + R", ())


def test_a_text_keeps_its_other_language():
    model = parse_model(edited(HANDWRITTEN, edits.write_text, ("name",), "en", 'A "new"\\name'))
    assert (model.name.en, model.name.es) == ('A "new"\\name', "Mío")
    label = parse_model(edited(HANDWRITTEN, edits.write_text, ("compartments", "I", "label"), "es", "Enfermos"))
    assert vars(label.compartments["I"].label) == {"en": "Sick", "es": "Enfermos"}


def random_edit(document, chance):
    section = chance.choice(["compartments", "parameters", "definitions", "outputs", "flows", "presets"])
    keys, roll = document.keys(section), chance.random()
    if not keys or roll < 0.25:
        return section == "presets" or edits.add(document, section)
    key = chance.choice(keys)
    if roll < 0.45:
        document.move((section, key), chance.choice([-1, 1]))
    elif roll < 0.6:
        edits.remove(document, section, key)
    elif roll < 0.7 and section not in ("flows", "presets"):
        edits.rename(document, section, key, f"é{chance.randrange(10**9)}")
    elif section != "definitions":
        text = chance.choice(["", "x", "'\"#\\\n\x7f", "[a]"])
        edits.write_text(document, (section, key, "label"), chance.choice(["en", "es"]), text)
    return None


@pytest.mark.parametrize("name", ["handwritten", "sir_delayed_control"])
def test_after_any_edits_the_text_says_what_the_forms_say(name):
    chance = random.Random(1)
    for _ in range(4):
        text = TEXTS[name]
        for _ in range(25):
            document = Document(text)
            random_edit(document, chance)
            text = document.text()
            tables = tomllib.loads(text)
            assert tables == document.tables
            assert all(list(tables[key]) == list(part) for key, part in document.tables.items() if key.endswith("ters"))
            assert list(tables["compartments"]) == document.keys("compartments")
        assert review(text).document
