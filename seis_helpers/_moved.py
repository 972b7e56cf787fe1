"""Keep the import paths of earlier releases alive, for the modules that are now in ``legacy``."""

import importlib
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    f"seis_helpers.study.{name}": f"seis_helpers.legacy.{name}"
    for name in (
        *("trends", "trend_claims", "trend_holds", "trend_patches"),
        *("multifractal", "multifractal_claims", "multifractal_holds"),
        *("randomization", "randomization_claims"),
        *("menyuan", "menyuan_alarms", "menyuan_claims", "menyuan_holds"),
        *("menyuan_ordering", "menyuan_setting"),
        *("gansu", "gansu_claims", "overview", "survey", "tally", "fits"),
    )
}


class Redirect:
    """Python asks this for a module that it finds nowhere else."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        # Both paths give the same module, so a class has one identity however it was imported.
        sys.modules[module.__name__] = importlib.import_module(MOVED[module.__name__])
