import re

import pytest

from runtime.signing import Refusal, Store


@pytest.fixture
def start(tmp_path, signatories):
    """The store as a newly started runtime sees it."""
    return lambda station="Разъезд": Store(tmp_path / "data" / "store", signatories.trust, station)


@pytest.fixture
def refused():
    """The refusal that a call ends in, which must have that code, and those values in both languages."""

    def check(code, call, *arguments, naming=()):
        with pytest.raises(Refusal) as caught:
            call(*arguments)
        refusal = caught.value
        assert refusal.code == code, refusal
        assert re.search("[а-я]{3}", refusal.text["ru"]) and refusal.text["ru"] != refusal.text["en"]
        assert all(str(value) in text for value in naming for text in refusal.text.values()), refusal.text
        return refusal

    return check
