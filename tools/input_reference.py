"""Writes docs/reference.md from the schema."""

import json
from pathlib import Path

import prumo
from prumo.project.schema.json_schema import AsWritten
from prumo.project.site import Site

PAGE = Path(__file__).parents[1] / "docs" / "reference.md"
HEAD = """# Input reference

Every key of `project.toml` and of `site.toml`. `make reference` writes this page from the schema.
[Input](input.md) explains the keys, and how to get completion in an editor. A quantity's unit is that of a bare
number, and its range is what Prumo finds plausible.
"""
WORDS = {"string": "text", "boolean": "true or false", "integer": "whole number", "number": "number"}


def link(schema):
    name = schema["$ref"].rpartition("/")[2]
    return f"[{name}](#{name.lower()})"


def kind(schema):
    options = schema.get("anyOf") or schema.get("oneOf")
    if "x-unit" in schema:
        return f"{options[0]['minimum']:g} to {options[0]['maximum']:g} {schema['x-unit']}".strip()
    if "$ref" in schema:
        return link(schema)
    if options:
        return " or ".join(dict.fromkeys(kind(each) for each in options if each.get("type") != "null"))
    if choices := [schema["const"]] if "const" in schema else schema.get("enum"):
        return ", ".join(f"`{each}`" for each in choices)
    if schema.get("type") == "array":
        fixed = schema.get("prefixItems")
        return f"[{', '.join(map(kind, fixed))}]" if fixed else f"list of ({kind(schema.get('items', {}))})"
    if schema.get("type") == "object":
        inner = schema.get("additionalProperties") or next(iter(schema.get("patternProperties", {}).values()), None)
        return f"by name: {kind(inner)}" if isinstance(inner, dict) else "table"
    if "minimum" in schema and "maximum" in schema:
        return f"{WORDS[schema['type']]}, {schema['minimum']} to {schema['maximum']}"
    return schema.get("format") or WORDS.get(schema.get("type"), "any")


def default(schema, is_required):
    value = schema.get("default")
    if is_required or value in (None, [], "", {}):
        return "required" * is_required
    return f"`{json.dumps(value)}`"


def section(name, schema):
    lines = [f"\n## {name}\n", *[" ".join(schema.get("description", "").split()) + "\n"] * ("description" in schema)]
    lines += ["| Key | Takes | Default | Meaning |", "|---|---|---|---|"]
    for key, own in schema["properties"].items():
        meaning = " ".join(own.get("description", "").split()).replace("|", "\\|")
        lines.append(f"| `{key}` | {kind(own)} | {default(own, key in schema.get('required', ()))} | {meaning} |")
    return "\n".join(lines) + "\n"


def reference():
    schema = prumo.schema()
    tables = {
        "project.toml": schema,
        "site.toml": Site.model_json_schema(schema_generator=AsWritten),
        **schema["$defs"],
    }
    return HEAD + "".join(section(name, each) for name, each in tables.items() if "properties" in each)


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8")
