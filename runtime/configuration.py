"""All that the runtime needs to run a plant: the program, its wires, what it shows and what it obeys.

It is plain data, so that the runtime needs no knowledge of what the plant is.
"""

from typing import Literal

from pydantic import BaseModel, ConfigDict

from runtime.io_map import IoMap

Language = Literal["en", "ru"]
Text = dict[Language, str]
Value = bool | int | str


class _Data(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class Tag(_Data):
    """One wire to or from the field, such as `Section/1СП/Clear`. False or zero is its safe state."""

    id: str
    variable: str
    direction: Literal["in", "out"]
    type: Literal["BOOL", "INT"] = "BOOL"


class Indication(_Data):
    """One published state of an object. With `labels` it is text, chosen by the variable's value.

    It is out of date while any of the tags in `inputs` is.
    """

    class Alarm(_Data):
        """It stands while the indication shows `when`. `severity` is OPC UA's, from 1 to 1000."""

        when: Value
        text: Text
        severity: int

    kind: str
    name: str
    attribute: str
    variable: str
    labels: tuple[str, ...] | None = None
    alarm: Alarm | None = None
    inputs: tuple[str, ...] = ()

    @property
    def path(self) -> tuple[str, str, str]:
        """`section`, `1СП` and `in_route` give `Section`, `1СП` and `InRoute`."""
        kind, attribute = (words.title().replace("_", "") for words in (self.kind, self.attribute))
        return (kind, self.name, attribute)

    @property
    def id(self) -> str:
        return "/".join(self.path)


class Step(_Data):
    """One request that leads from `start` to `end`, and from whose end the steps of `onward` go on."""

    start: str
    end: str
    onward: str | None
    via: tuple[str, ...]
    cost: tuple[float, ...]
    argument: int


class Form(_Data):
    """One shape of command: its fixed `words`, then the name of a `kind` of object, then its `ending`.

    A `choice` ending is one of `choices`, which gives the request's argument. With `more`, any number
    of further names follow, and each is a request with the operation `more`. With `steps`, the name of
    an `end_kind` follows and then, after `via`, waypoints; the cheapest chain of steps is requested.
    A `responsible` command is carried out only once it is on record. One with `posts` is given at one
    of those local posts, as `at POST ...`, and no other command is.
    """

    words: tuple[str, ...]
    operation: int
    kind: str | None = None
    choices: dict[str, int] = {}
    more: int | None = None
    steps: tuple[Step, ...] | None = None
    end_kind: str | None = None
    responsible: bool = False
    posts: tuple[str, ...] = ()


class Thing(_Data):
    """An object that commands and refusals can name. Its number is its place in the list, from 1."""

    kind: str
    name: str


class Vocabulary(_Data):
    """The commands, and the texts of the program's reason codes, in which `{name}` is the object."""

    things: tuple[Thing, ...]
    kinds: dict[str, Text]
    forms: tuple[Form, ...]
    reasons: tuple[tuple[str, Text], ...]


class Engagement(_Data):
    """The object `name` forbids a change of configuration, `unless` one of those variables is true."""

    name: str
    unless: tuple[str, ...]


class Configuration(_Data):
    """In service a link that fails counts as lost for at least `link_hold_ms`, so that the logic heeds it."""

    name: str
    source: str
    tags: tuple[Tag, ...]
    indications: tuple[Indication, ...]
    vocabulary: Vocabulary
    io: IoMap = IoMap()
    engagements: tuple[Engagement, ...] = ()
    link_hold_ms: int = 0
