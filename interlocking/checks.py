"""The design checks, for callers that want the findings whether or not the station passes."""

from interlocking.design import Design, DesignError
from interlocking.findings import Finding
from interlocking.station.file import StationFile


def check(station_file: StationFile) -> list[Finding]:
    try:
        return list(Design.of(station_file).findings)
    except DesignError as error:
        return error.findings
