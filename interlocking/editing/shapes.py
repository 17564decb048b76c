"""The station model's schema, boiled down to what forms and references need.

A shape's `type` is object (`fields`, `required`), union (`by`, `options`), map (`keys`, `values`), list
(`items`), choice (`options`), string (`refers`), number, integer, boolean, or any.
"""

from functools import cache
from typing import Any

from pydantic import BaseModel, TypeAdapter, ValidationError

Shape = dict[str, Any]
ANY: Shape = {"type": "any"}

_SCALARS: dict[str, TypeAdapter[Any]] = {
    "number": TypeAdapter(float),
    "integer": TypeAdapter(int),
    "boolean": TypeAdapter(bool),
}


@cache
def shape_of(model: type[BaseModel]) -> Shape:
    schema = model.model_json_schema()
    return _shape(schema, schema.get("$defs", {}), ())


def _shape(schema: dict[str, Any], known: dict[str, Any], within: tuple[str, ...]) -> Shape:
    def inner(part: Any) -> Shape:
        return _shape(part, known, within) if isinstance(part, dict) else ANY

    shape = ANY
    if name := schema.get("$ref", "").rpartition("/")[2]:
        if name not in within:
            shape = _shape(known[name], known, (*within, name))
    elif "discriminator" in schema:
        tags = schema["discriminator"]
        options = {tag: inner({"$ref": target}) for tag, target in tags["mapping"].items()}
        shape = {"type": "union", "by": tags["propertyName"], "options": options}
    elif "anyOf" in schema:
        parts = [part for part in schema["anyOf"] if part.get("type") != "null"]
        shape = inner(parts[0]) if len(parts) == 1 else ANY
    elif "enum" in schema or "const" in schema:
        shape = {"type": "choice", "options": schema.get("enum") or [schema["const"]]}
    elif "properties" in schema:
        fields = {key: inner(part) for key, part in schema["properties"].items()}
        shape = {"type": "object", "fields": fields, "required": schema.get("required", [])}
    elif schema.get("type") == "object":
        keys = inner({"type": "string", **schema.get("propertyNames", {})})
        shape = {"type": "map", "keys": keys, "values": inner(schema.get("additionalProperties"))}
    elif schema.get("type") == "array":
        items = schema.get("items") or next(iter(schema.get("prefixItems", ())), None)
        shape = {"type": "list", "items": inner(items)}
    elif schema.get("type") in ("string", *_SCALARS):
        shape = {"type": schema["type"]}
    return shape | {key: schema[key] for key in ("refers", "default") if schema.get(key) is not None}


def chosen(shape: Shape, value: Any) -> Shape:
    """The member of a union that the value belongs to."""
    if shape["type"] != "union":
        return shape
    tag = value.get(shape["by"]) if isinstance(value, dict) else None
    return dict(shape["options"].get(str(tag), ANY))


def child(shape: Shape, key: str | int) -> Shape:
    found: Shape = shape.get("values") or shape.get("items") or shape.get("fields", {}).get(key, ANY)
    return found


def typed(value: Any, shape: Shape) -> Any:
    """The file's texts as the numbers and truth values that the model takes them for, without blanks."""
    shape = chosen(shape, value)
    if isinstance(value, dict):
        return {key: typed(item, child(shape, key)) for key, item in value.items() if item is not None}
    if isinstance(value, list):
        return [typed(item, child(shape, 0)) for item in value]
    if shape["type"] == "choice":
        return next((option for option in shape["options"] if str(option) == value), value)
    try:
        return _SCALARS[shape["type"]].validate_python(value) if shape["type"] in _SCALARS else value
    except ValidationError:
        return value
