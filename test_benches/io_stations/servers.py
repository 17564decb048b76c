"""An I/O station's two images, served as a PLC serves them. Both servers run on threads of this process."""

import asyncio
import logging
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from asyncua import Server, ua
from snap7.error import S7Error
from snap7.server import Server as S7Server
from snap7.type import SrvArea, SrvEvent

from plc_io.endpoints import Endpoint
from plc_io.opcua_access import SharedPassword, guarded_server
from plc_io.opcua_common import LinkError, Login
from runtime.images import image_size
from runtime.io_map import IoStation
from test_benches.io_stations.plant import Plant

_DATA_WRITE = 0x00040000
_REFRESH_S = 0.05


@contextmanager
def s7_station(plant: Plant, name: str, station: IoStation, endpoint: Endpoint) -> Iterator[None]:
    logging.getLogger("snap7").setLevel(logging.CRITICAL)
    inputs, outputs = bytearray(plant.images[name]), bytearray(image_size(station.size("out")))
    stopped = threading.Event()
    copying = threading.Lock()

    def show() -> None:
        with copying:
            inputs[:] = plant.images[name]

    def notice(event: SrvEvent) -> None:
        if event.EvtCode == _DATA_WRITE:
            plant.hear(name, bytes(outputs))
            show()

    def refresh() -> None:
        while not stopped.wait(_REFRESH_S):
            show()

    server = S7Server(log=False)
    server.register_area(SrvArea.DB, station.input_db, inputs)
    server.register_area(SrvArea.DB, station.output_db, outputs)
    server.set_events_callback(notice)
    try:
        host = socket.gethostbyname(endpoint.host)
        # The library would share a busy port with another of its servers, without a word.
        socket.create_server((host, endpoint.port)).close()
        server.start_to(host, endpoint.port)
    except (OSError, S7Error) as error:
        raise LinkError(f"cannot serve here: {error}") from None
    threading.Thread(target=refresh, daemon=True).start()
    try:
        yield
    finally:
        stopped.set()
        server.stop()


@contextmanager
def opcua_station(
    plant: Plant, name: str, station: IoStation, endpoint: Endpoint, login: Login | None
) -> Iterator[None]:
    logging.getLogger("asyncua").setLevel(logging.CRITICAL)

    def read(*_: object) -> ua.DataValue:
        return ua.DataValue(ua.Variant(plant.images[name], ua.VariantType.ByteString))

    def write(_node: object, _attribute: object, data: Any) -> None:
        if isinstance(data.Value.Value, bytes):
            plant.hear(name, data.Value.Value)

    async def start() -> Server:
        server = await guarded_server(login and SharedPassword(login))
        server.set_endpoint(str(endpoint))
        index = await server.register_namespace(station.namespace)
        inputs, outputs = [
            await server.nodes.objects.add_variable(
                ua.NodeId(ua.String(id), ua.Int16(index)), ua.QualifiedName(id, index), b""
            )
            for id in (station.input_node, station.output_node)
        ]
        await outputs.set_writable()
        server.set_attribute_value_callback(inputs.nodeid, read)
        server.set_attribute_value_setter(outputs.nodeid, write)
        await server.start()
        return server

    with asyncio.Runner() as runner:
        loop = runner.get_loop()
        try:
            server = loop.run_until_complete(start())
        except (OSError, UnicodeError) as error:
            raise LinkError(f"cannot serve here: {error}") from None
        thread = threading.Thread(target=loop.run_forever, daemon=True)
        thread.start()
        try:
            yield
        finally:
            loop.call_soon_threadsafe(loop.stop)
            thread.join()
            loop.run_until_complete(server.stop())
