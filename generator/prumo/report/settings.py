"""A value of the input, as a study's tables and figures print it."""

from prumo.report.language import Language


def as_written(value: object, language: Language) -> str:
    if isinstance(value, dict):
        return "{" + "; ".join(f"{key} = {as_written(item, language)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + "; ".join(as_written(item, language) for item in value) + "]"
    if isinstance(value, float):
        return f"{value:.12g}".replace(".", language.decimal_mark)
    return str(value).lower() if isinstance(value, bool) else str(value)
