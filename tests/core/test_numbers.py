import pytest

from core import InputError
from core.numbers import parse_number


@pytest.mark.parametrize("decimal_mark", ".,")
@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0,5", 0.5),
        (" 0.5 ", 0.5),
        ("0,125", 0.125),
        ("6.8e-10", 6.8e-10),
        ("6,8E−10", 6.8e-10),
        ("1/15", 1 / 15),
        ("1 / 5,5", 1 / 5.5),
        ("2\u202f402\u202f546", 2402546),
        ("2,402,546", 2402546),
        ("2.402.546,5", 2402546.5),
        ("1,234.5", 1234.5),
    ],
)
def test_usual_forms(text, value, decimal_mark):
    assert parse_number(text, decimal_mark) == value


@pytest.mark.parametrize("text", ["", "abc", "1/0", "1/2/3", "1,2,3", "1.234.5", "nan", "inf", "1e999", "1 2", "1_0"])
def test_non_numbers(text):
    with pytest.raises(InputError, match="not a number"):
        parse_number(text)


def test_a_possible_thousands_mark_is_not_guessed():
    assert parse_number("1,250", ",") == parse_number("1,250", ".", largest=10) == 1.25
    with pytest.raises(InputError, match=r"Write 1250 or 1\.250"):
        parse_number("1,250", ".")


@pytest.mark.parametrize("decimal_mark", ".,")
def test_a_count_of_people_is_in_doubt_with_either_mark(decimal_mark):
    with pytest.raises(InputError, match="Write 100000 or"):
        parse_number("100.000", decimal_mark, is_count=True)
    assert parse_number("100.0000", decimal_mark, is_count=True) == 100
