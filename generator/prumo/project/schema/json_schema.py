"""project.toml described for an editor."""

import ast
import inspect
from collections.abc import Iterator
from itertools import pairwise

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue
from pydantic_core import core_schema

from prumo.project.validation import Table
from prumo.trace.units import BY_SYMBOL


class AsWritten(GenerateJsonSchema):
    def default_schema(self, schema: core_schema.WithDefaultSchema) -> JsonSchemaValue:
        """A default is kept in kN, m, s, and an editor must offer it in its key's own unit."""
        described = super().default_schema(schema)
        parts = (described, described.get("items", {}), *described.get("anyOf", ()))
        unit = next((BY_SYMBOL.get(each["x-unit"]) for each in parts if "x-unit" in each), None)
        if unit and (default := described.get("default")):
            shown = [float(f"{each / unit.size:.9g}") for each in (default if isinstance(default, list) else [default])]
            described["default"] = shown if isinstance(default, list) else shown[0]
        return described

    def model_schema(self, schema: core_schema.ModelSchema) -> JsonSchemaValue:
        """pydantic can read the keys' docstrings too, but does so at import, which slows every command."""
        described, table = super().model_schema(schema), schema["cls"]
        for base in reversed(table.__mro__[: table.__mro__.index(Table)]):
            for name, text in _docstrings(base):
                described["properties"][table.model_fields[name].alias or name]["description"] = text
        return described


def _docstrings(table: type) -> Iterator[tuple[str, str]]:
    (definition,) = ast.parse(inspect.getsource(table)).body
    assert isinstance(definition, ast.ClassDef)
    for pair in pairwise(definition.body):
        match pair:
            case ast.AnnAssign(target=ast.Name(id=name)), ast.Expr(value=ast.Constant(value=str(text))):
                yield name, inspect.cleandoc(text)
