"""From the user's options to a model's settings, with a word on any that has no effect."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import asdict
from typing import Any

from ...errors import SettingError
from ...progress import Progress
from ...settings import DEFAULT_KIND, KINDS, Settings, require_choice, setting_names, settings_for
from ..learned import Learned

STEERING = {
    "corpus_weight": "-w",
    "perplexity_threshold": "-p",
    "length_threshold": "--length-threshold",
    "dampening": "-d",
    "development": "-D",
    "num_morph_types": "--num-morph-types",
}
"""The options that steer the paper's search, with their flags. They ask for the paper's model."""
_OF_THE_GUIDE = ("corpus_weight", "perplexity_threshold", "length_threshold")


def resolve(
    kind: str | None,
    given: Mapping[str, Any],
    inputs: Collection[str],
    start: Learned | None,
    progress: Progress,
) -> tuple[str, Settings]:
    """What is not given comes from the model to start from, and then from the defaults.

    `inputs` names the options that were given and are no settings, such as `annotations`.
    """
    kind = kind or (start.kind if start else DEFAULT_KIND)
    require_choice("model", kind, KINDS)
    values = ({"refine": False} | asdict(start.settings)) if start else {}
    if kind == "adaptor":
        values.pop("dampening", None)
    values = {name: value for name, value in values.items() if name in setting_names(kind)}
    values |= given
    if values.get("refine") is None:
        values.pop("refine", None)
    if "refine" not in setting_names(kind):
        if not values.get("refine", True):
            del values["refine"]
            progress.warn(f"--no-refine has no effect: {kind} is never refined.")
        return kind, settings_for(kind, values)
    named = [name for name in STEERING if given.get(name) is not None or name in inputs]
    if values.get("grammar", "default") != "default":
        idle = [STEERING[name] for name in named if name in _OF_THE_GUIDE]
        for flag in idle + ["--refine"] * bool(given.get("refine")):
            progress.warn(f"{flag} has no effect: a --grammar other than the default runs alone.")
        values["refine"] = False
    elif named and values.get("refine", True) and not given.get("refine"):
        flags = " and ".join(STEERING[name] for name in named)
        progress.warn(f"With {flags}, this is the paper's model, as with --no-refine.")
        values["refine"] = False
    is_annotated = "annotations" in inputs or (start and start.annotated)
    if kind == "cat-map" and not (values.get("refine", True) or is_annotated):
        if given.get("cut_threshold") is not None:
            raise SettingError(NO_PROBABILITIES)
        values["cut_threshold"] = None
    if given.get("cut_threshold") is not None and {"development", "num_morph_types"} & {*named}:
        progress.warn("--cut-threshold is only the first value tried: tuning may move it.")
    return kind, settings_for(kind, values)


NO_PROBABILITIES = (
    "a cut threshold needs cut probabilities, and this model has none. "
    "Refined and adaptor models have them, and so do those with -A."
)
