"""The encoder's options on their way to the native module, and its report on the way back."""

import logging
import warnings
from collections.abc import Callable, Iterable
from typing import Any

from ._arrays import packed_importance
from ._types import EncodeWarning, Error, NoData, Report

_LOG = logging.getLogger("stipple")


def bound_options(max_error: float | str | None) -> dict[str, Any]:
    if not isinstance(max_error, str):
        return {"max_error": max_error}
    name = "max_error_percent" if max_error.endswith("%") else "max_error"
    try:
        return {name: float(max_error.removesuffix("%"))}
    except ValueError:
        raise Error(f"max_error must be a number or like '1%', not {max_error!r}") from None


def no_data_options(no_data: NoData) -> dict[str, Any]:
    if no_data is None or isinstance(no_data, str):
        if no_data not in (None, "auto", "none"):
            raise Error(f"no_data must be 'auto', 'none' or numbers, not {no_data!r}")
        return {"find_no_data": no_data != "none"}
    values = list(no_data) if isinstance(no_data, Iterable) else [no_data]
    return {"no_data": values, "find_no_data": False}


def native_options(
    max_error: float | str | None = None,
    no_data: NoData = "auto",
    importance: Any = None,
    **others: Any,
) -> dict[str, Any]:
    weights = None if importance is None else packed_importance(importance)
    return {**others, **bound_options(max_error), **no_data_options(no_data), "importance": weights}


def tell(fields: dict[str, Any], on_report: Callable[[Report], object] | None) -> None:
    """Passes on what the native encoder says."""
    for message in fields["warnings"]:
        warnings.warn(message, EncodeWarning, stacklevel=3)
    if fields["exact_by_default"]:
        _LOG.info("kept exactly, as it is no picture; max_error allows a smaller file")
    if on_report is not None:
        on_report(Report(**fields))
