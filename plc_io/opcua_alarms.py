"""Alarms in the server's process: events of `AlarmConditionType`, from the `Server` object."""

import json
import uuid
from collections.abc import Mapping
from datetime import UTC, datetime
from typing import Any

from asyncua import ua
from asyncua.common.events import Event

from plc_io.opcua_access import GuardedServer, caller
from plc_io.opcua_common import ALARMS
from plc_io.opcua_space import Alarm, status

_IDS, _TYPE = ua.ObjectIds, ua.VariantType


def _standard(number: int) -> ua.NodeId:
    return ua.NodeId(ua.Int32(number))


class Alarms:
    """An alarm needs no acknowledgement: it stands for as long as its cause does."""

    def __init__(self, server: GuardedServer, variables: Mapping[str, ua.NodeId]) -> None:
        self._owners = server.iserver.owners
        self._subscriptions = server.iserver.subscription_service.subscriptions
        self._variables = variables
        self._standing: dict[str, Alarm] = {}
        self._run = uuid.uuid4().bytes
        for method in (_IDS.ConditionType_ConditionRefresh, _IDS.ConditionType_ConditionRefresh2):
            server.iserver.isession.add_method_callback(_standard(method), self._refresh)

    def listing(self) -> str:
        """JSON, the gravest first."""
        rows = [
            {"id": alarm.id, "since": alarm.at.isoformat(), "severity": alarm.severity, "text": alarm.text}
            for alarm in sorted(self._standing.values(), key=lambda alarm: -alarm.severity)
        ]
        return json.dumps(rows, ensure_ascii=False)

    async def announce(self, alarm: Alarm) -> None:
        if alarm.active:
            self._standing[alarm.id] = alarm
        else:
            self._standing.pop(alarm.id, None)
        for subscription in list(self._subscriptions.values()):
            if (owner := self._owners.get(subscription)) is not None:
                await subscription.monitored_item_srv.trigger_event(self._event(alarm, owner.locales))

    async def _refresh(self, _: ua.NodeId, number: ua.Variant, item: ua.Variant | None = None) -> Any:
        """ConditionRefresh (OPC 10000-9, 5.5.7) tells one subscription again of all that stand."""
        visitor, subscription = caller.get(), self._subscriptions.get(number.Value)
        owner = subscription and self._owners.get(subscription)
        if subscription is None or not visitor or not owner or owner.user != visitor.user:
            return status(ua.StatusCodes.BadSubscriptionIdInvalid)
        for event in (
            _base_event(_IDS.RefreshStartEventType),
            *(self._event(alarm, owner.locales) for alarm in self._standing.values()),
            _base_event(_IDS.RefreshEndEventType),
        ):
            await subscription.monitored_item_srv.trigger_event(event, item.Value if item else None)
        return []

    def _event(self, alarm: Alarm, locales: tuple[str, ...]) -> Event:
        locale = next(each for each in (*locales, "en", *alarm.text) if each in alarm.text)
        condition = ua.NodeId(ua.String(f"{ALARMS}/{alarm.id}"), self._variables[ALARMS].NamespaceIndex)
        fields = {
            "EventId": (self._run + alarm.number.to_bytes(8, signed=True), _TYPE.ByteString),
            "SourceNode": (self._variables.get(alarm.id, _standard(_IDS.Server)), _TYPE.NodeId),
            "SourceName": (alarm.id, _TYPE.String),
            "Time": (alarm.at, _TYPE.DateTime),
            "Message": (ua.LocalizedText(alarm.text[locale], locale), _TYPE.LocalizedText),
            "Severity": (alarm.severity, _TYPE.UInt16),
            "NodeId": (condition, _TYPE.NodeId),
            "ConditionName": (alarm.id, _TYPE.String),
            "ConditionClassId": (_standard(_IDS.ProcessConditionClassType), _TYPE.NodeId),
            "BranchId": (ua.NodeId(), _TYPE.NodeId),
            "Retain": (alarm.active, _TYPE.Boolean),
        }
        for state, holds, word in (
            ("EnabledState", True, "Enabled"),
            ("AckedState", True, "Acknowledged"),
            ("ActiveState", alarm.active, "Active" if alarm.active else "Inactive"),
        ):
            fields[state] = (ua.LocalizedText(word, "en"), _TYPE.LocalizedText)
            fields[f"{state}/Id"] = (holds, _TYPE.Boolean)
        event = _base_event(_IDS.AlarmConditionType)
        for name, (value, type_) in fields.items():
            event.add_property(name, value, type_)
        return event


def _base_event(kind: int) -> Event:
    event, now = Event(), datetime.now(UTC)
    event.add_property("EventId", uuid.uuid4().bytes, _TYPE.ByteString)
    event.add_property("EventType", _standard(kind), _TYPE.NodeId)
    event.add_property("SourceNode", _standard(_IDS.Server), _TYPE.NodeId)
    event.add_property("SourceName", "Server", _TYPE.String)
    event.add_property("Severity", 1, _TYPE.UInt16)
    for name in ("Time", "ReceiveTime"):
        event.add_property(name, now, _TYPE.DateTime)
    return event
