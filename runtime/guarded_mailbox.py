"""The mailbox in service: shut in the protective state, and slow to acknowledge what is not on disk."""

import marshal
from collections.abc import Callable
from concurrent.futures import Future, wait

from runtime.commands import Plan
from runtime.configuration import Language, Text, Vocabulary
from runtime.iec import Program
from runtime.mailbox import Cells, Mailbox, Reply, Waiting

_STORE_PATIENCE_S = 5
_TEXTS: dict[str, Text] = {
    "protective": {
        "en": "the system is in its protective state, and takes no commands until a maintainer recovers it",
        "ru": "система в защитном состоянии и не принимает команды, пока её не восстановит электромеханик",
    },
    "stopped": {"en": "the logic has stopped", "ru": "логика остановлена"},
    "not_protective": {
        "en": "the system is not in its protective state",
        "ru": "система не находится в защитном состоянии",
    },
    "damaged": {
        "en": "the program in memory is damaged: restart the runtime, and then recover",
        "ru": "программа в памяти повреждена: перезапустите систему и повторите восстановление",
    },
    "not_stored": {
        "en": "the command took effect but could not be stored, so a restart may undo it",
        "ru": "команда выполнена, но не сохранена на диске: перезапуск может её отменить",
    },
}


def refusal(code: str, language: Language) -> Reply:
    return Reply(False, _TEXTS[code][language], code)


def answered(reply: Reply) -> Future[Reply]:
    future: Future[Reply] = Future()
    future.set_result(reply)
    return future


class GuardedMailbox(Mailbox):
    """`barred` gives the code of a reason to refuse every command; `save` stores the retained state.

    Every future is completed on the scan's thread.
    """

    def __init__(
        self,
        vocabulary: Vocabulary,
        program: Program,
        cells: Cells,
        barred: Callable[[], str | None],
        save: Callable[[], Future[None]],
    ) -> None:
        super().__init__(vocabulary, program, cells)
        self._barred, self._save = barred, save
        self._unstored: set[Plan] = set()
        self._held: list[tuple[Future[None], Future[Reply], Reply, Language]] = []

    @property
    def busy(self) -> bool:
        return bool(self._waiting or self._held)

    def submit(self, text: str, person: str, language: Language = "en") -> Future[Reply]:
        if code := self._barred():
            return answered(refusal(code, language))
        return super().submit(text, person, language)

    def retained_changed(self) -> None:
        """Call it before `exchange`: the change counts as the work of the command that the scan took."""
        self._save()
        if self._waiting:
            self._unstored.add(self._waiting[0].plan)

    def hold(self, stored: Future[None], future: Future[Reply], reply: Reply, language: Language) -> None:
        self._held.append((stored, future, reply, language))

    def release(self, *, last: bool = False) -> None:
        """Give the replies whose changes have reached the disk, or have failed to."""
        if last:
            wait([stored for stored, *_ in self._held], _STORE_PATIENCE_S)
        while self._held and (last or self._held[0][0].done()):
            stored, future, reply, language = self._held.pop(0)
            if not stored.done() or stored.exception():
                reply = refusal("not_stored", language) if reply.accepted else reply
            elif not self._held and not self._waiting:
                self._unstored.clear()
            future.set_result(reply)

    def refuse_waiting(self, code: str) -> None:
        self.end_queue()
        while self._waiting:
            command = self._waiting.popleft()
            command.future.set_result(refusal(code, command.language))

    def wiring(self) -> bytes:
        return marshal.dumps([self._command, self._reply], 2)

    def _answer(self, command: Waiting, reply: Reply) -> None:
        # A command that is given again changes nothing, but is no more on disk than it was.
        if command.plan in self._unstored:
            self.hold(self._save(), command.future, reply, command.language)
        else:
            super()._answer(command, reply)
