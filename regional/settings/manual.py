"""Writes docs/settings.md: python -m regional.settings.manual"""

from __future__ import annotations

from regional.settings.study import Study, sections
from regional.settings.template import as_toml, is_unset, meaning
from regional.settings.values import Section


def _table(title: str, kind: type[Section]) -> list[str]:
    lines = ["", f"## {title}", "", "| Setting | Default | Meaning |", "| --- | --- | --- |"]
    for name, field in kind.model_fields.items():
        if field.description:
            blank = is_unset(field.default) or field.default == ""
            default = "" if blank else f"`{as_toml(field.default)}`"
            lines.append(f"| `{name}` | {default} | {meaning(field)} |")
    return lines


def settings_manual() -> str:
    """The settings as Markdown tables."""
    lines = [
        "# Settings",
        "",
        "A study is a TOML file. Only `[data]` is needed, and paths are relative to the file.",
        "Each `[[site]]` entry adds a single-gauge study to `regional run`.",
        *_table("Top of the file", Study),
    ]
    for name, kind in sections().items():
        lines += _table("`[[site]]`" if name == "site" else f"`[{name}]`", kind)
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    print(settings_manual(), end="")
