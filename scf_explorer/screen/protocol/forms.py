"""Form fields derived from declared options."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, TypeVar

from scf_explorer.errors import InputError
from scf_explorer.options import Option, Options, options_of
from scf_explorer.readers.core.numbers import typed_number
from scf_explorer.screen.protocol.messages import MessageError
from scf_explorer.screen.protocol.picture import Picture, entries

Holder = TypeVar("Holder", bound=Options)


def field_values(prefix: str, holder: Options, names: Iterable[str] | None = None) -> Picture:
    """What the inputs named "prefix.option" should show."""
    declared = options_of(holder)
    return entries(
        "value",
        {f"{prefix}.{name}": declared[name].formatted(getattr(holder, name)) for name in names or declared},
    )


def typed_value(declared: Option, text: str) -> Any:
    """A number may be typed as in a table, such as with a decimal comma."""
    may_be_respelled = declared.kind in ("number", "whole") and not text.strip().isdecimal()
    number = typed_number(text) if may_be_respelled else None
    return declared.parsed(text if number is None else declared.formatted(number))


def with_field(holder: Holder, name: str, text: str) -> Holder:
    """The holder with what was typed; an emptied field goes back to its default."""
    declared = options_of(holder).get(name)
    if declared is None:
        raise MessageError(f"the page has no field for {name[:60]!r}")
    try:
        return replace(holder, **{name: typed_value(declared, text) if text.strip() else declared.default})
    except InputError as error:
        # The visitor knows the field by its label.
        subject, _, rest = str(error).partition(" must be ")
        if subject != name:
            raise
        raise InputError(f"“{declared.label}” must be {rest}") from None
