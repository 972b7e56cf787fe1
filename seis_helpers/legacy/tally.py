"""The harder tests of studies 4 and 5, kept so that a notebook can sum them up."""

from ..study.report import SURVIVES, Report
from ..study.show import say


class Tally:
    """Says each test's result and passes it to the ``report``. A rerun replaces its own row."""

    def __init__(self, report: Report, catalog: str) -> None:
        self._report, self._catalog = report, catalog
        self._rows: dict[tuple[str, str], tuple[bool | None, int]] = {}

    def add(
        self,
        claim: str,
        test: str,
        result: str,
        survives: bool | None,
        comparisons: int = 1,
        *,
        catalog: str | None = None,
        quiet: bool = False,
    ) -> None:
        self._report.holds(
            claim,
            test=test,
            result=result,
            survives=survives,
            comparisons=comparisons,
            catalog=catalog or self._catalog,
        )
        self._rows[claim, test] = (None if survives is None else bool(survives), comparisons)
        if not quiet:
            say(f"{test}: **{result}**.")

    @property
    def comparisons(self) -> int:
        return sum(tries for _, tries in self._rows.values())

    def verdicts(self, claim: str) -> list[bool | None]:
        return [verdict for (text, _), (verdict, _) in self._rows.items() if text == claim]

    def outcome(self, claim: str, test: str) -> str:
        """Give a verdict as the predicate of a sentence: "survives", "is undecided", ..."""
        verdict = self._rows[claim, test][0]
        return "is " * (verdict is None) + SURVIVES[verdict]
