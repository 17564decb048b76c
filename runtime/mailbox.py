"""Commands into the program and replies out of it, one request a scan.

The program has an input `command` (sequence, operation, target, argument, person, trial, post) and an
output `reply` (sequence, accepted, reason, culprit). A new sequence number is a new request, and the program
answers it in the same scan.
"""

from collections import deque
from collections.abc import Generator
from concurrent.futures import Future
from typing import NamedTuple, Protocol

from runtime.commands import CommandError, Interpreter, Plan
from runtime.configuration import Language, Text, Vocabulary
from runtime.iec import Program

COMMAND_FIELDS = ("sequence", "operation", "target", "argument", "person", "trial", "post")
REPLY_FIELDS = ("sequence", "accepted", "reason", "culprit")
MAX_WAITING = 100
_LAST_SEQUENCE = 2**15 - 1
_FULL: Text = {"en": "too many commands are waiting", "ru": "слишком много команд в очереди"}


class Reply(NamedTuple):
    """`code` is the stable name of the reason. An accepted command's reason is empty, or a remark."""

    accepted: bool
    reason: str
    code: str


class Cells(Protocol):
    def __getitem__(self, index: int, /) -> int: ...

    def __setitem__(self, index: int, value: int, /) -> None: ...


class Waiting(NamedTuple):
    conversation: Generator[None, None, Reply]
    future: Future[Reply]
    plan: Plan
    language: Language


class Mailbox:
    def __init__(self, vocabulary: Vocabulary, program: Program, cells: Cells) -> None:
        self.interpreter = Interpreter(vocabulary)
        self._cells = cells
        self._command = [program.cell(f"command.{name}").index for name in COMMAND_FIELDS]
        self._reply = [program.cell(f"reply.{name}").index for name in REPLY_FIELDS]
        self._people: dict[str, int] = {}
        self._waiting: deque[Waiting] = deque()

    @property
    def busy(self) -> bool:
        return bool(self._waiting)

    def submit(self, text: str, person: str, language: Language = "en") -> Future[Reply]:
        """Queue a command. Call it between scans, on the scan's thread."""
        future: Future[Reply] = Future()
        try:
            plan = self.interpreter.plan(text, language)
        except CommandError as error:
            future.set_result(Reply(False, str(error), error.code))
            return future
        if len(self._waiting) >= MAX_WAITING:
            future.set_result(Reply(False, _FULL[language], "busy"))
            return future
        number = self._people.setdefault(person, len(self._people) + 1)
        self._waiting.append(Waiting(self._converse(plan, number, language), future, plan, language))
        if len(self._waiting) == 1:
            self.exchange()
        return future

    def exchange(self) -> None:
        """After a scan: take the reply to the last request, and put the next one in."""
        while self._waiting:
            try:
                next(self._waiting[0].conversation)
                return
            except StopIteration as end:
                self._answer(self._waiting.popleft(), end.value)

    def _answer(self, command: Waiting, reply: Reply) -> None:
        command.future.set_result(reply)

    def _converse(self, plan: Plan, person: int, language: Language) -> Generator[None, None, Reply]:
        for trial in (True, False) if plan.together else (False,):
            for request in plan.requests:
                reply = yield from self._ask((*request, person, trial, plan.post), language)
                if not reply.accepted:
                    return reply
        return reply

    def _ask(self, fields: tuple[int, ...], language: Language) -> Generator[None, None, Reply]:
        cells = self._cells
        sequence = cells[self._command[0]] % _LAST_SEQUENCE + 1
        for index, value in zip(self._command, (sequence, *fields), strict=True):
            cells[index] = int(value)
        yield
        answered, accepted, reason, culprit = (cells[index] for index in self._reply)
        assert answered == sequence, "the program must answer in the scan that takes the request"
        code, text = self.interpreter.reason(reason, culprit, language)
        return Reply(bool(accepted), text, code)
