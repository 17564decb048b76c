"""Reading the infrastructure of railML 2.x."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from lxml import etree

from interlocking.railml.network import LONGEST_CROSSOVER_M, LONGEST_NAME, Mast, Network, Origin, Role, unique
from interlocking.station.layout import Port
from runtime.errors import InputError

Element = etree._Element

_FORKS = ("switch", "crossing")
_DETECTORS = ("trainDetector", "trackCircuitBorder")
_ENDS = {"connection": "link", "bufferStop": "buffer", "openEnd": "line_end", "macroscopicNode": "line_end"}
_READ = {"trackBegin", "trackEnd", "signal", *_FORKS, *_DETECTORS}
_PROTECTIVE = ("derailer", "levelCrossing")
_ROLES: dict[str, Role | None] = {"home": "home", "exit": "exit", "blocking": "block", "intermediate": None}
_HANDS = {"left": -1, "right": 1}
_SLIP_M = 10


class _Stop(NamedTuple):
    """A node on a track, with the port that faces the track's beginning and the one that faces its end."""

    position: float
    before: Port
    after: Port


def _all(parent: Element, *tags: str) -> list[Element]:
    return list(parent.iter(*(f"{{*}}{tag}" for tag in tags)))


def _tag(element: Element) -> str:
    return etree.QName(element).localname


def _get(element: Element, attribute: str) -> str:
    return element.get(attribute, "").strip()


def _label(element: Element) -> str:
    return _get(element, "id") or _tag(element)


def _origin(element: Element) -> Origin:
    return Origin(_label(element), element.sourceline)


def _fault(element: Element, message: str) -> InputError:
    return InputError(message, line=element.sourceline)


def _position(element: Element) -> float:
    text = element.get("pos", "0" if _tag(element) == "trackBegin" else "")
    try:
        if math.isfinite(value := float(text)):
            return value
    except ValueError:
        pass
    raise _fault(element, f"pos of {_label(element)} is {text!r}, not a number of metres")


def read(root: Element) -> Network:
    if _all(root, "netElement") or (_tag(root) == "railML" and not _get(root, "version").startswith("2")):
        raise _fault(root, "this is railML 3, which is not read yet; export railML 2.x instead")
    tracks = _all(root, "track")
    if _tag(root).lower() not in ("railml", "infrastructure") or not _all(root, "trackTopology"):
        raise _fault(root, "not railML 2.x infrastructure: there is no track with a topology")
    reader = _Reader(root)
    for track in tracks:
        reader.track(track)
    reader.splice()
    reader.settle_courses()
    _note_the_rest(root, reader.network)
    return reader.network


def _note_the_rest(root: Element, network: Network) -> None:
    """Each element that protects trains is named; of the others, the first of each kind."""
    unread: dict[str, list[Element]] = defaultdict(list)
    for track in _all(root, "track"):
        for element in track.iterdescendants("{*}*"):
            if _tag(element) in _PROTECTIVE:
                network.note("protection_left_out", _origin(element), _tag(element))
            elif "pos" in element.attrib and _tag(element) not in _READ:
                unread[_tag(element)].append(element)
    for parent in dict.fromkeys([root, *_all(root, "infrastructure")]):
        for part in parent.iterchildren("{*}*"):
            if _tag(part) not in ("metadata", "infrastructure", "tracks", "track"):
                unread[_tag(part)].append(part)
    for tag, found in unread.items():
        network.note("left_out", _origin(found[0]), tag, len(found))
    if found := _all(root, *_FORKS):
        network.note("points_assumed", _origin(found[0]))


class _Reader:
    def __init__(self, root: Element) -> None:
        self.network = Network()
        self._uses = Counter(
            (_tag(element) == "signal", key, _get(element, key))
            for element in _all(root, "signal", *_FORKS)
            for key in ("name", "code")
        )
        self._signal_names: set[str] = set()
        self._incoming: list[str] = []
        self._tracks: dict[str, Element | None] = {}
        self._connections: dict[str, tuple[Port, Element]] = {}

    def _name(self, element: Element) -> str:
        for key in ("name", "code"):
            name = _get(element, key)
            usable = 0 < len(name) <= LONGEST_NAME and name.isprintable()
            if usable and self._uses[_tag(element) == "signal", key, name] == 1:
                if key == "code":
                    self.network.note("named_by_code", _origin(element), name=name)
                return name
        self.network.note("named_by_id", _origin(element))
        return _label(element)

    def _connect(self, connection: Element, port: Port) -> None:
        id = _get(connection, "id")
        if id in self._connections:
            raise _fault(connection, f"connection id {id!r} is used twice")
        self._connections[id] = (port, connection)

    def track(self, track: Element) -> None:
        if not _all(track, "trackTopology"):
            return self.network.note("unconnected", _origin(track))
        ends = [_all(track, tag) for tag in ("trackBegin", "trackEnd")]
        if any(len(found) != 1 for found in ends):
            raise _fault(track, f"track {_label(track)} needs one trackBegin and one trackEnd")
        first, last = (self._end(found[0]) for found in ends)
        if last.position < first.position:
            raise _fault(ends[1][0], f"track {_label(track)} ends before it begins")
        # Of things at one place, a signal comes before the point that it protects.
        ranked: list[tuple[int, _Stop]] = []
        for element in _all(track, *_FORKS) + _all(track, *_DETECTORS) + _all(track, "signal"):
            if _tag(element) in _FORKS:
                stops = list(self._fork(element))
            else:
                stops = self._signal(element) if _tag(element) == "signal" else [self._detector(element)]
            if stops and not first.position - 1 <= _position(element) <= last.position + 1:
                span = f"{first.position:g} to {last.position:g} m"
                raise _fault(element, f"{_label(element)} lies outside its track, {span}")
            rank = 0 if _tag(element) in _FORKS else -1 if _get(element, "dir") == "up" else 1
            ranked += ((rank, stop) for stop in stops)
        ranked.sort(key=lambda each: (each[1].position, each[0]))
        for a, b in pairwise([first, *(stop for _, stop in ranked), last]):
            self.network.join(a.after, b.before, max(b.position - a.position, 0), _origin(track))
        return None

    def _end(self, end: Element) -> _Stop:
        children = {_tag(child): child for child in end.iterchildren("{*}*")}
        tag = next((tag for tag in _ENDS if tag in children), "")
        named = end if tag in ("", "connection") else children[tag]
        node = self.network.add_node(_label(named), _ENDS.get(tag, "end"), _origin(named))
        if tag == "connection":
            self._connect(children[tag], Port(node, "2"))
        elif tag == "macroscopicNode":
            self.network.note_node("macroscopic_node", node)
        return _Stop(_position(end), Port(node, "1"), Port(node, "1"))

    def _detector(self, element: Element) -> _Stop:
        node = self.network.add_node(_label(element), "joint", _origin(element))
        return _Stop(_position(element), Port(node, "1"), Port(node, "2"))

    def _fork(self, element: Element) -> Iterator[_Stop]:
        connections = sorted(_all(element, "connection"), key=lambda c: _get(c, "orientation") != "incoming")
        if not connections:
            self.network.note("unconnected", _origin(element))
            return
        name = self._name(element)
        if _tag(element) == "crossing":
            if len(connections) != 2:
                raise _fault(element, f"crossing {_label(element)} needs two connections")
            if _get(element, "type") != "doubleSwitchCrossing":
                yield from self._diamond(element, name, connections)
                return
        if len(connections) > 1:
            code = "double_slip" if _tag(element) == "crossing" else "multiple_switch"
            self.network.note(code, _origin(element), name=name)
        for connection in connections:
            stop, branch = self._point(element, name, connection)
            self._connect(connection, branch)
            yield stop

    def _point(self, element: Element, name: str, connection: Element) -> tuple[_Stop, Port]:
        """A point on the track, and the port of its branch."""
        orientation, course = _get(connection, "orientation"), _get(connection, "course")
        if orientation not in ("incoming", "outgoing"):
            raise _fault(connection, f"connection {_label(connection)} is not incoming or outgoing")
        node = self.network.add_node(name, "point", _origin(element))
        branch, through = ("normal", "reverse") if course == "straight" else ("reverse", "normal")
        onward = _HANDS.get(_get(element, "trackContinueCourse"), 0)
        self.network.hands[node] = onward if course == "straight" else _HANDS.get(course, -onward)
        self._tracks[node] = next(element.iterancestors("{*}track"), None)
        if orientation == "incoming":
            self._incoming.append(node)
        ports = (Port(node, "toe"), Port(node, through))
        return _Stop(_position(element), *ports[:: 1 if orientation == "outgoing" else -1]), Port(
            node, branch
        )

    def _diamond(self, element: Element, name: str, connections: list[Element]) -> list[_Stop]:
        """A single slip also has a point on each of its lines, with the curve between them."""
        network, origin, at = self.network, _origin(element), _position(element)
        node = network.add_node(name, "diamond", origin)
        network.hands[node] = _HANDS.get(_get(connections[1], "course"), 0)
        stops, arms = [_Stop(at, Port(node, "a1"), Port(node, "a2"))], [Port(node, "b1"), Port(node, "b2")]
        curves = [n for n, each in enumerate(connections) if _get(each, "passable") not in ("false", "0")]
        type_ = _get(element, "type")
        if type_ == "simpleSwitchCrossing" and len(curves) == 1:
            (arm,) = curves
            near, far = (network.add_node(name, "point", origin) for _ in range(2))
            hand = network.hands[node] or 1
            network.hands |= {node: hand, near: hand, far: -hand}
            ports = (Port(near, "normal"), Port(near, "toe"))
            stops.insert(1 - arm, _Stop(at, *ports[:: -1 if arm else 1]))
            network.join(Port(near, "reverse"), Port(far, "reverse"), 2 * _SLIP_M, origin)
            network.join(arms[arm], Port(far, "normal"), _SLIP_M, origin)
            arms[arm] = Port(far, "toe")
            network.note_node("single_slip", node, near, far)
        elif type_ != "simpleCrossing":
            network.note_node("slip_unknown" if type_ == "simpleSwitchCrossing" else "crossing_guessed", node)
        for connection, port in zip(connections, arms, strict=True):
            self._connect(connection, port)
        return stops

    def _signal(self, signal: Element) -> list[_Stop]:
        network, origin = self.network, _origin(signal)
        function, direction = _get(signal, "function"), _get(signal, "dir")
        type_ = _get(signal, "type") or ("main" if function in _ROLES else "")
        if not type_:
            network.note("board_left_out", origin)
        elif type_ not in ("main", "combined", "shunting"):
            network.note("signal_left_out", origin, type_)
        elif direction not in ("up", "down"):
            network.note("no_direction", origin)
        else:
            name = unique(self._name(signal), self._signal_names)
            self._signal_names.add(name)
            if not _get(signal, "type"):
                network.note("type_guessed", origin, function, name=name)
            node = network.add_node(f"j{name}", "post", origin)
            mast = Mast(name, origin, type_ != "shunting", type_ == "shunting", _ROLES.get(function))
            network.masts[Port(node, "2" if direction == "up" else "1")] = mast
            return [_Stop(_position(signal), Port(node, "1"), Port(node, "2"))]
        return []

    def settle_courses(self) -> None:
        """Some files give an incoming switch's course from its toe, and others along the track.

        Seen from their toes, the points of a crossover turn to one hand, and those of a loop to both.
        """
        network, votes = self.network, 0
        for node in self._incoming:
            arrival, length, _ = network.next_fork(Port(node, "reverse"))
            if (
                arrival.name == "reverse"
                and arrival.node in self._tracks
                and arrival.node not in self._incoming
            ):
                loop = self._tracks[arrival.node] is self._tracks[node]
                if loop or length <= LONGEST_CROSSOVER_M:
                    votes += network.hands[node] * network.hands[arrival.node] * (-1 if loop else 1)
        if votes < 0:
            network.hands |= {node: -network.hands[node] for node in self._incoming}
            network.note_node("course_along_track", self._incoming[0])

    def splice(self) -> None:
        """Join the tracks at their connections, which leave no node behind."""
        network = self.network
        for id, (port, element) in self._connections.items():
            ref = _get(element, "ref")
            if ref == id or ref not in self._connections or _get(self._connections[ref][1], "ref") != id:
                raise _fault(element, f"connection {id} refers to {ref!r}, which does not refer back")
            if id < ref:
                network.join(port, self._connections[ref][0], 0, _origin(element))
        for id, (port, element) in self._connections.items():
            if network.kinds[port.node] == "link":
                if network.is_ring(port.node):
                    raise _fault(element, f"connection {id} closes a ring with nothing on it")
                network.dissolve(port.node)
