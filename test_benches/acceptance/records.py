"""The records of a test run: JUnit XML, and a protocol to sign."""

import hashlib
from collections.abc import Sequence
from datetime import UTC, datetime

from jinja2 import Environment, PackageLoader
from lxml import etree

from runtime.configuration import Configuration, Language
from test_benches.scenarios.run import Result

_TEMPLATES = Environment(loader=PackageLoader("test_benches.acceptance", "templates"), autoescape=True)


def junit(station: str, results: Sequence[Result]) -> bytes:
    failures = sum(result.failure is not None for result in results)
    suite = etree.Element("testsuite", name=station, tests=str(len(results)), failures=str(failures))
    for result in results:
        case = etree.SubElement(suite, "testcase", classname=result.case.source, name=result.case.title)
        if result.failure is not None:
            etree.SubElement(case, "failure", message=result.failure.problem).text = result.text()
    return etree.tostring(suite, encoding="utf-8", xml_declaration=True, pretty_print=True)


def protocol(
    configuration: Configuration, results: Sequence[Result], endpoint: str | None, language: Language
) -> str:
    """An endpoint does not say which logic it runs, so only a run in virtual time gives the logic's hash."""
    return _TEMPLATES.get_template("protocol.html").render(
        language=language,
        station=configuration.name,
        digest=hashlib.sha256(configuration.source.encode()).hexdigest(),
        endpoint=endpoint,
        at=f"{datetime.now(UTC):%Y-%m-%d %H:%M} UTC",
        results=results,
    )
