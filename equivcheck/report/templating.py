"""The Jinja environment that the page and the Markdown report share."""

from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from . import baseline, layout, outline, values, wording

_HELPERS = (
    baseline.changes_headline,
    baseline.describe_changes,
    layout.sections,
    outline.anchor,
    outline.evidence,
    outline.finding_of,
    outline.is_unexpected,
    outline.kind_of,
    outline.proof_reach,
    outline.proof_summary,
    values.exhibit,
    wording.count,
    wording.duration,
)


def environment(**options: Any) -> Environment:
    """``options`` say how values are escaped; no template does that for itself."""
    templates = Environment(
        loader=PackageLoader(__package__),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        **options,
    )
    templates.globals |= {helper.__name__: helper for helper in _HELPERS} | {"VERDICTS": outline.VERDICTS}
    return templates
