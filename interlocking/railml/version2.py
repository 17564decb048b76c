"""Reading the infrastructure of railML 2.x."""

import math
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from lxml import etree

from interlocking.railml.network import Mast, Network, Piece, unique
from interlocking.station.layout import Port
from interlocking.station.model import MAX_NAME
from runtime.errors import InputError

SNAP_M = 30
_NOT_READ = (
    "derailer",
    "levelCrossing",
    "platformEdge",
    "speedChange",
    "gradientChange",
    "balise",
    "stopPost",
)

Element = etree._Element


class _Stop(NamedTuple):
    """A node on a track, with the port that faces the track's beginning and the one that faces its end."""

    position: float
    before: Port
    after: Port


def _all(parent: Element, *tags: str) -> list[Element]:
    return list(parent.iter(*(f"{{*}}{tag}" for tag in tags)))


def _tag(element: Element) -> str:
    return etree.QName(element).localname


def _label(element: Element) -> str:
    return element.get("id") or _tag(element)


def _position(element: Element) -> float:
    text = element.get("pos", "")
    try:
        if math.isfinite(value := float(text)):
            return value
    except ValueError:
        pass
    raise InputError(f"pos of {_label(element)} is {text!r}, not a number of metres", line=element.sourceline)


def read(root: Element) -> Network:
    if _all(root, "netElement"):
        raise InputError("this is railML 3; only railML 2.x can be imported", line=root.sourceline)
    tracks = [track for track in _all(root, "track") if _all(track, "trackTopology")]
    if _tag(root) not in ("railml", "infrastructure") or not tracks:
        raise InputError(
            "not railML 2.x infrastructure: there is no track with a topology", line=root.sourceline
        )
    reader = _Reader(root)
    for track in tracks:
        reader.track(track)
    reader.splice()
    for tag in _NOT_READ:
        if found := _all(root, tag):
            reader.network.note("left_out", found[0].sourceline, tag, len(found))
    if found := _all(root, "switch"):
        reader.network.note("points_assumed", found[0].sourceline, "switch")
    return reader.network


class _Reader:
    def __init__(self, root: Element) -> None:
        self.network = Network()
        self._name_counts = Counter(
            (_tag(e), e.get("name", "").strip()) for e in _all(root, "switch", "crossing", "signal")
        )
        self._signal_names: set[str] = set()
        self._connections: dict[str, tuple[Port, Element]] = {}

    def _name(self, element: Element) -> str:
        name = element.get("name", "").strip()
        if (
            name
            and name.isprintable()
            and len(name) < MAX_NAME - 5
            and self._name_counts[_tag(element), name] == 1
        ):
            return name
        self.network.note("named_by_id", element.sourceline, _label(element))
        return _label(element)[: MAX_NAME - 5]

    def _connect(self, connection: Element, port: Port) -> None:
        id = connection.get("id", "")
        if id in self._connections:
            raise InputError(f"connection id {id!r} is used twice", line=connection.sourceline)
        self._connections[id] = (port, connection)

    def track(self, track: Element) -> None:
        ends = [_all(track, tag) for tag in ("trackBegin", "trackEnd")]
        if any(len(found) != 1 for found in ends):
            raise InputError(
                f"track {_label(track)} needs one trackBegin and one trackEnd", line=track.sourceline
            )
        first, last = (self._end(found[0]) for found in ends)
        for element in _all(track, "switch", "crossing", "trainDetector", "trackCircuitBorder", "signal"):
            if not first.position - 1 <= _position(element) <= last.position + 1:
                span = f"{first.position:g} to {last.position:g} m"
                raise InputError(f"{_label(element)} lies outside its track, {span}", line=element.sourceline)
        forks = [stop for element in _all(track, "switch", "crossing") for stop in self._fork(element)]
        joints: list[_Stop] = []
        for detector in _all(track, "trainDetector", "trackCircuitBorder"):
            if any(abs(joint.position - _position(detector)) < 0.5 for joint in joints):
                self.network.note("detectors_merged", detector.sourceline, _label(detector))
            else:
                joints.append(self._joint(detector, _label(detector)))
        for signal in _all(track, "signal"):
            self._signal(signal, joints, forks)
        stops = [first, *sorted([*forks, *joints], key=lambda stop: stop.position), last]
        self.network.pieces += (Piece(a.after, b.before, b.position - a.position) for a, b in pairwise(stops))

    def _end(self, end: Element) -> _Stop:
        children = {_tag(child): child for child in end if isinstance(child.tag, str)}
        kinds = {
            "connection": "link",
            "bufferStop": "buffer",
            "openEnd": "line_end",
            "macroscopicNode": "line_end",
        }
        tag = next((tag for tag in kinds if tag in children), None)
        named = end if tag in (None, "connection") else children[str(tag)]
        port = Port(self.network.add_node(_label(named), kinds.get(tag or "", "end"), end.sourceline), "1")
        if tag == "connection":
            self._connect(children[tag], port)
        return _Stop(_position(end), port, port)

    def _joint(self, element: Element, name: str) -> _Stop:
        node = self.network.add_node(name, "joint", element.sourceline)
        return _Stop(_position(element), Port(node, "1"), Port(node, "2"))

    def _fork(self, element: Element) -> Iterator[_Stop]:
        network, line = self.network, element.sourceline
        connections = sorted(
            _all(element, "connection"), key=lambda each: each.get("orientation") != "incoming"
        )
        if not connections:
            network.note("unconnected", line, _label(element))
            return
        name = self._name(element)
        if _tag(element) == "crossing":
            if len(connections) != 2:
                raise InputError(f"crossing {_label(element)} needs two connections", line=line)
            if element.get("type") != "doubleSwitchCrossing":
                if element.get("type") == "simpleSwitchCrossing":
                    network.note("single_slip", line, name)
                node = network.add_node(name, "diamond", line)
                self._connect(connections[0], Port(node, "b1"))
                self._connect(connections[1], Port(node, "b2"))
                yield _Stop(_position(element), Port(node, "a1"), Port(node, "a2"))
                return
            network.note("double_slip", line, name)
        for connection in connections:
            orientation = connection.get("orientation")
            if orientation not in ("incoming", "outgoing"):
                raise InputError(f"connection {_label(connection)} is not incoming or outgoing", line=line)
            node = network.add_node(name, "point", line)
            course = connection.get("course")
            branch, through = ("normal", "reverse") if course == "straight" else ("reverse", "normal")
            self._connect(connection, Port(node, branch))
            turn = element.get("trackContinueCourse") if course == "straight" else course
            if turn in ("left", "right"):
                network.turns[node] = 1 if (turn == "right") == (orientation == "outgoing") else -1
            ports = (Port(node, "toe"), Port(node, through))
            yield _Stop(_position(element), *(ports if orientation == "outgoing" else ports[::-1]))

    def _signal(self, signal: Element, joints: list[_Stop], forks: list[_Stop]) -> None:
        network, line, at = self.network, signal.sourceline, _position(signal)
        type_ = signal.get("type") or ("main" if signal.get("function") in ("home", "exit") else "unknown")
        if type_ not in ("main", "combined", "shunting"):
            return network.note("signal_left_out", line, _label(signal), type_)
        if signal.get("dir") not in ("up", "down"):
            return network.note("no_direction", line, _label(signal))
        name = unique(self._name(signal), self._signal_names)
        self._signal_names.add(name)
        near = [
            joint
            for joint in joints
            if abs(joint.position - at) <= SNAP_M
            and not any(min(at, joint.position) < fork.position < max(at, joint.position) for fork in forks)
        ]
        if near:
            joint = min(near, key=lambda each: abs(each.position - at))
            if joint.position != at:
                network.note("signal_moved", line, name, f"{abs(joint.position - at):g}")
        else:
            joints.append(joint := self._joint(signal, f"j{name}"))
            network.note("joint_added", line, name)
        port = joint.after if signal.get("dir") == "up" else joint.before
        mast = network.masts.setdefault(
            port, Mast(name, False, False, signal.get("function") == "home", line)
        )
        if mast.name != name:
            network.note("signals_merged", line, name, mast.name)
        mast.train, mast.shunt = mast.train or type_ != "shunting", mast.shunt or type_ == "shunting"
        return None

    def splice(self) -> None:
        """Join the tracks at their connections, which leave no node behind."""
        network = self.network
        at = {port: piece for piece in network.pieces for port in (piece.start, piece.end)}
        for id, (port, element) in self._connections.items():
            ref = element.get("ref", "")
            if ref == id or ref not in self._connections or self._connections[ref][1].get("ref") != id:
                raise InputError(
                    f"connection {id} refers to {ref!r}, which does not refer back", line=element.sourceline
                )
            if id > ref:
                continue
            ends = (port, self._connections[ref][0])
            links = [end for end in ends if network.kinds[end.node] == "link"]
            if not links:
                network.pieces.append(Piece(*ends, 0))
                continue
            link, target = (ends[0], ends[1]) if links[0] == ends[0] else (ends[1], ends[0])
            piece = at[link]
            if len(links) == 2:
                if at[target] is piece:
                    raise InputError(
                        f"connection {id} closes a ring with nothing on it", line=element.sourceline
                    )
                network.pieces.remove(at[target])
                piece.length += at[target].length
                target = at[target].other(target)
            piece.start, piece.end = (target, piece.end) if piece.start == link else (piece.start, target)
            at[target] = piece
        network.kinds = {name: kind for name, kind in network.kinds.items() if kind != "link"}
