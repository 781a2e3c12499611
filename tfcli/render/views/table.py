"""Many results, a line for each."""

from collections.abc import Iterable, Iterator

from tfcli.levels import percent
from tfcli.literature.summary import Literature
from tfcli.render.document import Document, Grid, Heading
from tfcli.render.views import phrases as say
from tfcli.results import Result, field

_STATUS_WORDS = {
    "ok": "assessed",
    "no_F": "with no F",
    "not_applicable": "with several instruments",
    "invalid": "invalid",
}
_SHORT_WORDS = {"holds": "holds", "overturned": "overturned", "insignificant": "not sig."}
_SHORT_WORDS |= {"no_F": "no F", "not_applicable": "n/a", "invalid": "invalid"}


def table_view(literature: Literature, shown: Iterable[int]) -> Document:
    results = literature.results
    rows = {index + 1: results.row(index) for index in shown}
    view = _verdicts(literature, rows)
    for alpha in results.levels:
        methods = results.methods_at(alpha)
        lines = [
            [str(number), *(say.set_text(row, name, alpha) for name in methods)]
            for number, row in rows.items()
            if row.t_ratio is not None
        ]
        view += [
            Heading(f"{say.confidence(alpha)} confidence sets"),
            Grid(["Row", *methods.values()], lines, align="r"),
        ]
    if notes := [[str(number), row.tf_note] for number, row in rows.items() if row.tf_note]:
        view += [Heading("Notes"), Grid(["Row", "Note"], notes, align="rl")]
    return view


def _verdicts(literature: Literature, rows: dict[int, Result]) -> Document:
    levels = literature.results.levels

    def verdict(row: Result, alpha: float) -> str:
        if row.tf_status == "no_F" and (F := row[field("tf", "F_needed", alpha)]):
            return f"if F>{say.F_needed(F)}"
        words = _SHORT_WORDS[row[field("tf", "verdict", alpha)] or row.tf_status]
        return f"{words}?" if row[field("tf", "fragile", alpha)] else words

    lines = [
        [
            f"{number} {literature.labels[number - 1]}".strip(),
            say.number(row.beta_used) + say.stars(row.tf_p),
            say.number(row.se_used, 3),
            say.number(row.F_used),
            say.p_text(row.tf_p),
            *(verdict(row, alpha) for alpha in levels),
        ]
        for number, row in rows.items()
    ]
    headings = ["Row", "beta", "SE", "F", "tF p", *map(percent, levels)]
    legend = say.STARS_LEGEND
    if any(cell.endswith("?") for line in lines for cell in line[5:]):
        legend += " A verdict marked ? is fragile: it could differ within the printed digits."
    return [Grid(headings, lines, align="lrrrr" + "l" * len(levels)), legend]


def closing_count(literature: Literature) -> Iterator[str]:
    counts = [
        f"{each['rows']:,} {_STATUS_WORDS[each['item']]}"
        for each in literature.statuses()
        if each["rows"] or each["item"] == "ok"
    ]
    yield f"{say.count(len(literature.results), 'row')}: {', '.join(counts)}."
    for alpha in literature.results.levels if literature.assessed.any() else ():
        significant, overturned, fragile = literature.tally(alpha).values()
        yield (
            f"At {percent(alpha)}: {overturned:,} of {significant:,} significant results "
            f"overturned, {significant - overturned:,} held"
            + (f"; {say.count(fragile, 'verdict')} fragile." if fragile else ".")
        )
