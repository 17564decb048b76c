"""From a network to a station that is laid out."""

from typing import Any

from interlocking.drawing.placement import place
from interlocking.railml import joints, sections
from interlocking.railml.network import LONGEST_CROSSOVER_M, Network
from interlocking.station.layout import Layout, Port
from interlocking.station.model import FORMAT, Station

_SHORTEST_M = 1


def assemble(network: Network, name: str) -> Station:
    joints.settle(network)
    section = sections.form(network)

    def text(port: Port) -> str:
        return f"{port.node}.{port.name}" if network.forks(port) else port.node

    tracks = []
    for piece in network.pieces:
        ends, length = (text(piece.start), text(piece.end)), round(piece.length, 1)
        if length < _SHORTEST_M:
            network.note("length_assumed", piece.origin, *ends, length := _SHORTEST_M)
        tracks.append({"from": ends[0], "to": ends[1], "section": section[piece].name, "length": length})

    signals = {}
    for port, mast in sorted(network.masts.items(), key=lambda item: item[1].origin.line or 0):
        kind = "shunt"
        if mast.train:
            behind = section[network.at[Layout.across(port)]].kind
            by_place = {"line": "home", "track": "exit"}.get(behind)
            kind = by_place or (mast.role if mast.role in ("home", "exit") else "route")
            if kind != mast.role:
                network.note("signal_kind", mast.origin, kind, name=mast.name)
        into = section[network.at[port]].name
        signals[mast.name] = {
            "kind": kind,
            "joint": port.node,
            "into": into,
            "shunt": mast.train and mast.shunt,
        }

    nodes: dict[str, dict[str, Any]] = {node: {"kind": kind} for node, kind in network.kinds.items()}
    for node, kind in network.kinds.items():
        partner = _crossover(network, node) if kind == "point" else None
        if partner and "paired_with" not in nodes[partner]:
            nodes[node]["paired_with"] = partner
            network.note_node("points_paired", node, partner)

    berths = {each.name: {"kind": each.kind} for each in section.values() if each.kind != "throat"}
    parts = {"nodes": nodes, "tracks": tracks, "sections": berths, "signals": signals}
    return place(Station.model_validate({"format": FORMAT, "name": name, **parts}), network.hands)


def _crossover(network: Network, point: str) -> str | None:
    """The point at the other end of a crossover.

    With no point, signal or berth between the two reverse legs, every route over one of them takes
    the other too, so pairing them loses no route and no parallel move.
    """
    arrival, length, joints = network.next_fork(Port(point, "reverse"))
    if arrival.name != "reverse" or arrival.node == point or length > LONGEST_CROSSOVER_M:
        return None
    signalled = any(Port(joint, side) in network.masts for joint in joints for side in "12")
    loop = network.next_fork(Port(point, "normal"))[0] == Port(arrival.node, "normal")
    return None if signalled or loop else arrival.node
