"""The OPC UA server of an installation, which is started again if its process ends."""

import logging
import time
from collections.abc import Callable, Mapping

from plc_io.opcua_common import LinkError
from runtime.configuration import Text, Value
from runtime.scada import Scada
from runtime.service.errands import Errand, Errands
from runtime.service.installation import Installation
from runtime.service.recorder import Recorder

_SERVER_ALARM = "Runtime/Server"
_RETRY_S = 2
_NAP_S = 0.02

Alarms = Mapping[str, tuple[Text, int]]


class Display:
    """`make` gives a `Scada` for an installation, on standby or not."""

    def __init__(
        self,
        installation: Installation,
        make: Callable[[Installation, bool], Scada],
        errands: Errands,
        recorder: Recorder,
    ) -> None:
        self._make, self._errands, self._recorder = make, errands, recorder
        self._installation = installation
        self._changes: dict[str, Value] = {}
        self._alarms: Alarms = {}
        self._dead = False
        self._stale = self._marked = installation.everything
        self.scada = make(installation, False)
        self._join(installation.everything)
        self._watch(installation)

    def replace(self, installation: Installation, standby: Scada) -> None:
        """The server before must have been closed."""
        if installation is not self._installation:
            self._installation, self._stale = installation, installation.everything
            self._watch(installation)
        self.scada, self._dead = standby, False
        self._join(self._stale)
        for id, alarm in self._alarms.items():
            standby.alarm(id, True, *alarm)
        standby.start()

    def after_scan(self, alarms: Alarms) -> None:
        """Indications turn good only now that their new values are published."""
        if mended := self._marked - self._stale:
            self.scada.mark_stale(mended, stale=False)
            self._marked = self._stale
        self._recorder.show(self._changes, self._stale)
        self._changes.clear()
        if mended or alarms != self._alarms:
            for id, alarm in {**self._alarms, **alarms}.items():
                self.scada.alarm(id, id in alarms, *alarm)
            self._alarms = alarms
            self.scada.refresh()

    def serve(self, until: float) -> None:
        """Takes one call, if one comes in time."""
        if self._dead:
            time.sleep(max(0, min(_NAP_S, until - time.monotonic())))
            return
        try:
            self.scada.serve(until)
        except LinkError as error:
            self._dead = True
            self._recorder.alarm(_SERVER_ALARM, True, {"en": str(error)})
            self._errands.start(self._restart(self._installation))

    def _watch(self, installation: Installation) -> None:
        self._recorder.begin(installation.title)
        controller = installation.controller
        self._changes = {
            shown.id: controller.indication(shown.id) for shown in controller.configuration.indications
        }
        installation.cycle.after_scan.insert(0, self._before_publishing)

    def _join(self, stale: frozenset[str]) -> None:
        scada, recorder = self.scada, self._recorder
        scada.on_changes = lambda changes: self._changes.update(changes)
        scada.on_access, scada.on_alarm = recorder.access, recorder.alarm
        scada.mark_stale(stale)
        self._stale = self._marked = stale

    def _before_publishing(self) -> None:
        """So that no restrictive stand-in for a value is ever shown as good."""
        self._stale = self._installation.stale()
        if lost := self._stale - self._marked:
            self.scada.mark_stale(lost)
            self._marked |= lost

    def _restart(self, installation: Installation) -> Errand[None]:
        while installation is self._installation:
            try:
                standby = yield from self._errands.aside(lambda: self._make(installation, True))
            except (LinkError, OSError) as error:
                logging.getLogger(__name__).error("the OPC UA server does not start: %s", error)
                again = time.monotonic() + _RETRY_S
                while time.monotonic() < again:
                    yield
                continue
            if installation is self._installation:
                self.scada.close(wait=False)
                self.replace(installation, standby)
            else:
                standby.server.close(wait=False)
            break
        self._recorder.alarm(_SERVER_ALARM, False, {})
