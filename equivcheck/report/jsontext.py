"""JSON as reports write it."""

import json


def json_text(value: object, indent: str = "") -> str:
    """JSON with a line for each field and each matrix row, which reads and compares well."""
    parts = value.values() if isinstance(value, dict) else value if isinstance(value, list | tuple) else ()
    if not any(isinstance(part, dict | list | tuple) for part in parts):
        return json.dumps(value, ensure_ascii=False)
    inner = indent + " "
    if isinstance(value, dict):
        lines = [f"{json_text(str(key))}: {json_text(part, inner)}" for key, part in value.items()]
    else:
        lines = [json_text(part, inner) for part in parts]
    opening, closing = "{}" if isinstance(value, dict) else "[]"
    return f"{opening}\n{inner}" + f",\n{inner}".join(lines) + f"\n{indent}{closing}"
