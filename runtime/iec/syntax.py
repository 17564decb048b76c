"""From text to a syntax tree."""

from functools import cache
from pathlib import Path
from typing import Any

from lark import Lark, Token, UnexpectedToken

from runtime.errors import InputError, did_you_mean
from runtime.iec.lexer import Scanner

Node = Any
"""A lark tree or token, shaped as grammar.lark says."""


def error(node: Node, message: str) -> InputError:
    return InputError(message, line=line_of(node))


def line_of(node: Node) -> int:
    while not isinstance(node, Token):
        node = next(child for child in node.children if child is not None)
    return node.line or 0


@cache
def _parser() -> Lark:
    grammar = Path(__file__).with_name("grammar.lark").read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", lexer=Scanner, start=["start", "lone"])


def parse(text: str) -> Node:
    return _parse(text, 1, "start")


def parse_plain_call(token: Token) -> Node:
    return _parse(str(token), line_of(token), "lone").children[0]


def _parse(text: str, line: int, rule: str) -> Node:
    try:
        return _parser().parse((text, line), rule)
    except UnexpectedToken as problem:
        raise InputError(_complaint(problem), line=max(problem.line or 1, 1)) from None


def _complaint(problem: UnexpectedToken) -> str:
    stack = problem.state.value_stack
    before = stack[-1] if stack and isinstance(stack[-1], Token) and stack[-1].type == "NAME" else ""
    for word in (problem.token, before):
        if word.upper() in ("WHILE", "REPEAT"):
            return f"{word} is not supported, so that every scan ends; use FOR with EXIT"
    spellings = {t.name: t.pattern.value for t in _parser().terminals if t.pattern.type == "str"}
    accepted = problem.expected - {"PLAIN_CALL", "$END"}
    expected = sorted(spellings.get(name, name.lower()) for name in accepted)
    found = "the end of the text" if problem.token.type == "$END" else str(problem.token)
    if problem.token.type == "PLAIN_CALL":
        return f"{found} is a statement, and is out of place here"
    if ";" in expected:
        return f"{found} is out of place; expected ;"
    keywords = [word for word in spellings.values() if word[0].isalpha()]
    hint = did_you_mean(found, set(expected) & set(keywords)) if problem.token.type == "NAME" else ""
    if not hint and len(before) > 3:
        hint = did_you_mean(before, keywords)
    return f"{found} is out of place; expected {' or '.join(expected)}{hint}"
