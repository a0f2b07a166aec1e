"""An option is one record, and so is a quantity."""

from fractions import Fraction

import pytest

from precision_fapt.quantities.options.parameters import OPTIONS, written


@pytest.mark.parametrize("name", [name for name, option in OPTIONS.items() if option.subject])
def test_the_record_of_an_option_agrees_with_its_reader(name):
    option = OPTIONS[name]
    example = option.read(option.example, name)
    assert example != option.default
    assert isinstance(example, Fraction) == option.is_continuous
    assert (type(example) is tuple) == option.is_list
    for value in option.choices if option.default is None else (option.default, *option.choices):
        again = option.read(written(value), name)
        assert (again, type(again)) == (value, type(value))
    assert not option.choices or example in option.choices
    assert not option.meanings or tuple(option.meanings) == option.choices
    assert "{" not in option.help_line


def test_words_and_small_ranges_have_choices():
    assert OPTIONS["nf"].choices == (3, 4, 5, 6, "global")
    assert OPTIONS["log"].choices == tuple(range(21))
    others = {name for name, x in OPTIONS.items() if not (x.choices or x.is_continuous or x.is_list)}
    assert others == {"n", "order", "f", "model"}
