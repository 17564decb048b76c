import hashlib
import queue
import signal
import threading
import time
from concurrent.futures import Future
from contextlib import asynccontextmanager
from functools import partial

import pytest
from asyncua import Client, ua
from asyncua.crypto.security_policies import SecurityPolicyBasic256Sha256
from asyncua.crypto.uacrypto import CertProperties

import projects
from interlocking.design import open_design
from plc_io.opcua_client import StationClient
from plc_io.opcua_common import Login
from plc_io.opcua_gate import Role
from plc_io.opcua_identity import Identity
from runtime.access import users
from runtime.access.gate import FolderGate
from runtime.methods import Operation
from runtime.scada import Scada
from test_benches.serving import free_endpoint
from test_benches.simulation import Simulation
from test_benches.tests.opcua import recorded


@pytest.fixture
def eventually():
    def wait(condition):
        for _ in range(1200):
            if condition():
                return True
            time.sleep(0.05)
        return False

    return wait


@pytest.fixture(autouse=True)
def _own_environment(monkeypatch):
    """`simulate`, run in this process, takes over SIGTERM."""
    monkeypatch.delenv("ROUTELOCK_PASSWORD", raising=False)
    handler = signal.getsignal(signal.SIGTERM)
    yield
    signal.signal(signal.SIGTERM, handler)


class Plant:
    """Berezovka as a runtime in service would serve it, scanned on a thread. Each role has its user."""

    password = "верный пароль"

    def __init__(self, data):
        self.data, self.endpoint, self.gate = data, free_endpoint(), FolderGate(data)
        self.simulation = Simulation(open_design(projects.BEREZOVKA))
        self.simulation.cycle.period_ms = 20
        self.identity = Identity.kept_in(data / "client")
        self.gate.trust.add(self.identity.certificate)
        for role in Role:
            self.add(role.value, role)
        self.events, self.said, self.held = [], [], queue.Queue()
        self._jobs, self._running = queue.SimpleQueue(), True
        self.scada = self.make_scada()
        self._thread = threading.Thread(target=self.simulation.cycle.run, args=(self._idle,), daemon=True)
        self._thread.start()

    def make_scada(self, **more):
        def desk(text, person, language):
            self.said.append((text, person))
            return self.simulation.controller.mailbox.submit(text, person, language)

        def hold(*given):
            self.held.put(future := Future())
            return future

        def digest(person, bundle):
            return person, len(bundle), hashlib.sha256(bundle).digest()

        operations = {
            "Runtime/Deploy": Operation(
                Role.ENGINEER, {"bundle": bytes}, {"person": str, "size": int, "digest": bytes}, digest
            ),
            "Runtime/Recover": Operation(Role.MAINTAINER, {"why": str}, {"done": bool}, hold),
        }
        scada = Scada(
            self.simulation.cycle,
            self.endpoint,
            FolderGate(self.data),
            desks={"Control": desk, "Slow": hold},
            readings={"Runtime/ScanMs": lambda: 1.5},
            operations=operations,
            history=partial(recorded.read, self.data / "reading"),
            **more,
        )
        scada.on_access = self.events.append
        return scada

    def _idle(self, until):
        while not self._jobs.empty():
            job, done = self._jobs.get()
            done.set_result(job())
        return self._running and self.scada.idle(until)

    def between_scans(self, job):
        self._jobs.put((job, done := Future()))
        return done.result(60)

    def field(self, step):
        assert self.between_scans(lambda: self.simulation.field_command(step)).accepted

    def add(self, name, *roles):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(users, "SCRYPT_PASSES", 1)
            self.gate.users.add(name, roles, self.password)

    def client(self, user, follow=(), password=None, **more):
        login = Login(user, password or self.password)
        return StationClient(self.endpoint, login, follow, **{"identity": self.identity} | more)

    @asynccontextmanager
    async def session(self, user, identity=None, locale="en"):
        """The library's own client, with `node` to find a node by its id."""
        client, identity = Client(self.endpoint, timeout=30, watchdog_intervall=60), identity or self.identity
        if user is not None:
            client.set_user(user)
            client.set_password(self.password)
        client.set_locale([locale])
        key, theirs = CertProperties(identity.key, "pem"), self.gate.identity().certificate
        await client.set_security(SecurityPolicyBasic256Sha256, identity.certificate, key, None, theirs)
        client.node = lambda id: client.get_node(ua.NodeId(id, 2))
        async with client:
            yield client

    def seen(self, kind, user):
        return [event for event in self.events if (event.kind, event.user) == (kind, user)]

    def close(self):
        self._running = False
        self._thread.join()
        self.scada.close()


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    plant = Plant(tmp_path_factory.mktemp("data"))
    yield plant
    plant.close()


@pytest.fixture
def plant(served):
    served.between_scans(served.simulation.reset)
    return served
