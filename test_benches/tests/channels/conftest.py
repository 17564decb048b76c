import pytest

import projects
from interlocking.design import open_design
from interlocking.logic import configure
from runtime.channels import TwoChannelController
from runtime.cycle import Cycle
from runtime.lasting import LastingState
from test_benches.field import SimulatedField


class Service:
    """A station on two channels, with a simulated field and a clock that the test moves."""

    def __init__(self, design, configuration, lasting):
        self.clock_s, self.causes, self.lasting = 0.0, [], lasting
        self.controller = TwoChannelController(
            configuration, lasting, self.causes.append, clock=lambda: self.clock_s
        )
        self.field = SimulatedField(design.layout)
        self.cycle = Cycle(self.controller, self.field)
        self.cycle.advance(300)

    def finish(self, future):
        while not future.done():
            self.cycle.scan()
        self.cycle.advance(300)
        return future.result()

    def command(self, text, language="en"):
        return self.finish(self.controller.mailbox.submit(text, "operator", language))

    def recover(self):
        return self.finish(self.controller.recover("maintainer"))

    def clear_a_signal(self):
        assert self.command("release_all").accepted and self.command("confirm").accepted
        self.cycle.scan(181_000)
        self.cycle.advance(300)
        assert self.command("route Н 1П").accepted
        self.cycle.advance(4000)
        assert self["Signal/Н/Proceed"] and self.energised
        return self

    @property
    def energised(self):
        return [tag for tag, value in self.field.world.outputs.items() if value]

    def __getitem__(self, id):
        return self.controller.indication(id)


@pytest.fixture(scope="session")
def berezovka():
    design = open_design(projects.BEREZOVKA)
    return design, configure(design)


@pytest.fixture
def start(berezovka, tmp_path):
    """Starts Berezovka on the test's folder. A later call is a restart, unless it shares the state."""
    opened = []

    def start(edit=lambda source: source, lasting=None):
        design, configuration = berezovka
        if lasting is None:
            if opened:
                opened.pop().close()
            opened.append(lasting := LastingState(tmp_path))
        return Service(
            design, configuration.model_copy(update={"source": edit(configuration.source)}), lasting
        )

    yield start
    for lasting in opened:
        lasting.close()
