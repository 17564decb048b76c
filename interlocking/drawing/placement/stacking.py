"""The order of the runs from top to bottom.

A line sweeps from left to right. The runs that it cuts are the leaves of a tree whose forks may still be
turned over, as in a PQ-tree, so a point's side is chosen only when its tracks meet others again. A slant
waits until its runs can be neighbours, and crosses other runs only when nothing else can go on.
"""

from collections import Counter, deque
from dataclasses import dataclass, field
from itertools import pairwise

from interlocking.drawing.placement.skeleton import Skeleton, Slant


@dataclass(eq=False)
class _Tree:
    """A run, or a fork whose `slants` all change sides if its children change their order."""

    parent: "_Tree | None" = None
    children: "list[_Tree]" = field(default_factory=list)
    slants: list[Slant] = field(default_factory=list)
    fixed: bool = False

    def path(self) -> "list[_Tree]":
        path = [self]
        while path[-1].parent:
            path.append(path[-1].parent)
        return path

    def replace_with(self, trees: "list[_Tree]") -> None:
        if self.parent:
            at = self.parent.children.index(self)
            self.parent.children[at : at + 1] = trees
        for tree in trees:
            tree.parent = self.parent

    def wrap(self, children: "list[_Tree]") -> "_Tree":
        """Put a fork with these children in this one's place."""
        self.replace_with([fork := _Tree(children=children)])
        for child in children:
            child.parent = fork
        return fork


def _can_expose(path: list[_Tree], way: int) -> bool:
    """Whether the leaf can be made the last (1) or first (-1) of the tree at the end of its path."""
    edge, other = (-1, 0) if way > 0 else (0, -1)
    return all(
        fork.children[edge] is child or (fork.children[other] is child and not fork.fixed)
        for child, fork in pairwise(path)
    )


def stack(skeleton: Skeleton) -> tuple[list[Slant], list[int]]:
    """The slants in an order from left to right, and the runs from top to bottom."""
    sweep = _Sweep(skeleton)
    order = sweep.run()
    return order, sweep.rank(order)


class _Sweep:
    def __init__(self, skeleton: Skeleton) -> None:
        self._skeleton = skeleton
        self._leaves: dict[int, _Tree] = {}
        self._sides: dict[Slant, int] = {}
        self._free: dict[Slant, list[Slant]] = {}
        """The slants that may still change sides together, after the sweep."""
        self._parts: dict[int, list[Slant]] = {}
        """For each run that the line cuts, the slants so far of all that is joined to it."""
        self._hosts: dict[Slant, tuple[int, Slant, int]] = {}
        """For a part's first slant: the run beside which it lies, their slant, and its way along that."""
        self._done: list[Slant] = []

    def _runs(self, slant: Slant) -> list[int]:
        return [self._skeleton.run_of[spot] for spot in slant.spots]

    def _bounding(self, slant: Slant, end: int) -> list[int]:
        """The runs that begin (0) or end (-1) at a slant."""
        runs = self._skeleton.runs
        return [
            run for run, spot in zip(self._runs(slant), slant.spots, strict=True) if runs[run][end] == spot
        ]

    def _meeting(self, slant: Slant) -> list[int]:
        return [run for run in self._runs(slant) if run not in self._bounding(slant, 0)]

    def run(self) -> list[Slant]:
        skeleton = self._skeleton
        following = {flat.left: skeleton.slant_of[flat.right] for flat in skeleton.flats}
        needs = Counter(following.values())
        ready = deque(slant for slant in skeleton.slants if not needs[slant])
        waiting: list[Slant] = []
        while ready or waiting:
            if ready:
                slant = ready.popleft()
                if len(self._meeting(slant)) > 1:
                    waiting.append(slant)
                    continue
            else:
                # Closing a loop settles sides, so it goes before the joining of two parts, which guesses.
                waiting.sort(key=lambda each: len({id(self._parts[run]) for run in self._meeting(each)}))
                slant = next((each for each in waiting if self._clear(each)), waiting[0])
                waiting.remove(slant)
            self._pass(slant)
            for onward in (following[spot] for spot in slant.spots if spot in following):
                needs[onward] -= 1
                if not needs[onward]:
                    ready.append(onward)
        return self._done

    def _paths(self, one: int, other: int) -> tuple[list[_Tree], list[_Tree], _Tree | None, int]:
        """Both runs' paths up to their common fork, that fork, and how far the second lies below."""
        first, second = self._leaves[one].path(), self._leaves[other].path()
        fork = None
        while first[-1] is second[-1]:
            fork, _ = first.pop(), second.pop()
        apart = fork.children.index(second[-1]) - fork.children.index(first[-1]) if fork else 0
        return first, second, fork, apart

    def _clear(self, slant: Slant) -> bool:
        for one, other in pairwise(self._meeting(slant)):
            first, second, fork, apart = self._paths(one, other)
            if fork:
                clear = abs(apart) == 1 and _can_expose(first, apart) and _can_expose(second, -apart)
            else:
                ways = (slant.side,) if slant.side else (1, -1)
                clear = any(_can_expose(first, way) or _can_expose(second, -way) for way in ways)
            if not clear:
                return False
        return True

    def _turn_over(self, fork: _Tree) -> None:
        fork.children.reverse()
        for slant in fork.slants:
            self._sides[slant] *= -1

    def _nest(self, slant: Slant, one: int, other: int, way: int) -> None:
        """Of two parts that meet, lay one beside the other's run: the smaller, if both have a free edge."""
        choices = [
            (host, guest, along, side)
            for side in ((way,) if way else (1, -1))
            for host, guest, along in ((one, other, 1), (other, one, -1))
        ]
        host, guest, along, side = min(
            choices,
            key=lambda c: (not _can_expose(self._leaves[c[1]].path(), -c[2] * c[3]), len(self._parts[c[1]])),
        )
        self._leaves[host].wrap([self._leaves[host], self._leaves[guest].path()[-1]][:: along * side])
        part, joined = self._parts[host], self._parts[guest]
        self._hosts[joined[0]] = (host, slant, along)
        part += joined
        self._parts |= {run: part for run, each in self._parts.items() if each is joined}

    def _gather(self, slant: Slant, one: int, other: int, way: int) -> int:
        """Make two runs neighbours, as far as can be. Gives the side on which the second lies."""
        if self._parts[one] is not self._parts[other]:
            self._nest(slant, one, other, way)
        first, second, top, apart = self._paths(one, other)
        assert top is not None
        side = 1 if apart > 0 else -1
        for path, edge in ((first, side), (second, -side)):
            for child, fork in reversed(list(pairwise(path))):
                if not fork.fixed and fork.children[0 if edge > 0 else -1] is child:
                    self._turn_over(fork)
                fork.replace_with(fork.children)
                top.slants += fork.slants
                top.fixed |= fork.fixed
        if way == -side and not top.fixed:
            self._turn_over(top)
            return way
        return side

    def _pass(self, slant: Slant) -> None:
        runs, meeting, side = self._runs(slant), self._meeting(slant), slant.side
        for one, other in pairwise(meeting):
            side = self._gather(slant, one, other, side)
        if not meeting:
            self._leaves[runs[0]], self._parts[runs[0]] = _Tree(), []
        last = (meeting or runs)[-1 if meeting else 0]
        part, leaf = self._parts[last], self._leaves[last]
        part.append(slant)
        self._sides[slant] = side = side or 1
        if len(runs) > 1:
            fork = leaf.parent if len(meeting) > 1 and leaf.parent else leaf.wrap([leaf])
            fork.slants.append(slant)
            fork.fixed |= slant.side != 0
            # Only a slant's last spot can begin a run beside those that it meets.
            if runs[-1] != last:
                self._leaves[runs[-1]], self._parts[runs[-1]] = _Tree(), part
                leaf.replace_with([leaf, self._leaves[runs[-1]]][::side])
        for run in self._bounding(slant, -1):
            self._end(run)

    def _end(self, run: int) -> None:
        leaf, part = self._leaves.pop(run), self._parts.pop(run)
        if (fork := leaf.parent) is None:
            self._done += part
            return
        leaf.replace_with([])
        if len(fork.children) == 1:
            fork.replace_with(fork.children)
            if not fork.fixed:
                self._free |= dict.fromkeys(fork.slants, fork.slants)

    def rank(self, order: list[Slant]) -> list[int]:
        ranked: list[int] = []
        cut: set[int] = set()

        def side(slant: Slant, run: int, along: int) -> int:
            """The side of a run on which a new one lies. What is free to choose lies outwards."""
            if slant in self._free:
                above = len(cut.intersection(ranked[: ranked.index(run)]))
                turn = self._sides[slant] * along * (-1 if 2 * above < len(cut) - 1 else 1)
                for each in self._free[slant]:
                    self._sides[each] *= turn
                    del self._free[each]
            return self._sides[slant] * along

        for slant in order:
            runs = self._runs(slant)
            if runs[0] not in cut:
                at = len(ranked)
                if slant in self._hosts:
                    host, meeting, along = self._hosts[slant]
                    way = side(meeting, host, along)
                    at = ranked.index(host) + way
                    while 0 <= at < len(ranked) and ranked[at] not in cut:
                        at += way
                    at += way < 0
                ranked.insert(at, runs[0])
                cut.add(runs[0])
            if runs[-1] not in cut:
                way = side(slant, runs[-2], 1)
                ranked.insert(ranked.index(runs[-2]) + (way > 0), runs[-1])
                cut.add(runs[-1])
            cut.difference_update(self._bounding(slant, -1))
        return ranked
