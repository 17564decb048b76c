"""From text to a syntax tree."""

from functools import cache
from pathlib import Path
from typing import Any

from lark import Lark, Token, UnexpectedCharacters, UnexpectedToken

from runtime.errors import InputError

Node = Any
"""A lark tree or token, shaped as grammar.lark says."""


def error(node: Node, message: str) -> InputError:
    return InputError(message, line=line_of(node))


def line_of(node: Node) -> int:
    while not isinstance(node, Token):
        node = next(child for child in node.children if child is not None)
    return node.line or 0


def _comment(token: Token) -> Token:
    if "(*" in token[2:]:
        raise error(token, "comments cannot be nested")
    return token


@cache
def _parser() -> Lark:
    grammar = Path(__file__).with_name("grammar.lark").read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", lexer="basic", lexer_callbacks={"COMMENT": _comment})


def parse(text: str) -> Node:
    try:
        return _parser().parse(text)
    except UnexpectedCharacters as problem:
        raise InputError(f"{problem.char!r} has no meaning here", line=problem.line) from None
    except UnexpectedToken as problem:
        spellings = {t.name: t.pattern.value for t in _parser().terminals if t.pattern.type == "str"}
        expected = sorted(spellings.get(name, name.lower()) for name in problem.expected)
        found = "the end of the text" if problem.token.type == "$END" else str(problem.token)
        wanted = "; expected ;" if ";" in expected else f"; expected {' or '.join(expected)}"
        raise InputError(f"{found} is out of place{wanted}", line=max(problem.line, 1)) from None
