"""The race's results as Markdown tables and as a chart."""

import math
import statistics
from collections.abc import Iterable
from dataclasses import dataclass

COLOURS = ("#0072b2", "#d55e00", "#009e73")


@dataclass(frozen=True)
class Row:
    """Times are seconds for one polynomial."""

    job: str
    name: str
    peer: str
    theirs: float
    ours: float

    @property
    def lead(self) -> float:
        return self.theirs / self.ours

    def __str__(self) -> str:
        times = f"{self.peer:>8} {duration(self.theirs):>8}  libsturm {duration(self.ours):>8}"
        return f"{self.job:15}{self.name:28}{times}  lead {figure(self.lead)}"


def figure(x: float) -> str:
    """To two significant digits."""
    x = float(f"{x:.1e}")
    places = 1 - math.floor(math.log10(x))
    return f"{x:,.{max(places, 0)}f}"


def duration(seconds: float) -> str:
    seconds = float(f"{seconds:.1e}")
    scale, unit = (1e6, "µs") if seconds < 1e-3 else (1e3, "ms") if seconds < 1 else (1, "s")
    return f"{figure(seconds * scale)} {unit}"


def by_job(rows: list[Row]) -> dict[str, dict[str, Row]]:
    jobs: dict[str, dict[str, Row]] = {}
    for row in rows:
        jobs.setdefault(row.job, {})[row.name] = row
    return jobs


def mean_lead(rows: Iterable[Row]) -> float:
    return statistics.geometric_mean(row.lead for row in rows)


def table(header: list[str], lines: list[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(cells)} |" for cells in [header, ["---"] * len(header), *lines])


def summary(rows: list[Row]) -> str:
    lines = []
    for job, named in by_job(rows).items():
        mean = mean_lead(named.values())
        worst = min(named.values(), key=lambda row: row.lead)
        lines.append([job, figure(mean), f"{figure(worst.lead)} ({worst.name})"])
    return table(["job", "geometric mean lead", "least lead"], lines)


def tables(rows: list[Row]) -> str:
    """Jobs on the same polynomials share a table."""
    jobs = by_job(rows)
    groups: dict[tuple[str, ...], list[str]] = {}
    for job, named in jobs.items():
        groups.setdefault(tuple(named), []).append(job)

    def cells(row: Row) -> list[str]:
        return [duration(row.ours), f"{figure(row.lead)} {row.peer}"]

    def mean_cells(job: str) -> list[str]:
        return ["", f"**{figure(mean_lead(jobs[job].values()))}**"]

    return "\n\n".join(
        table(
            ["polynomials", *(title for job in group for title in (job, "lead over"))],
            [
                *([name, *(cell for job in group for cell in cells(jobs[job][name]))] for name in names),
                ["**geometric mean**", *(cell for job in group for cell in mean_cells(job))],
            ],
        )
        for names, group in groups.items()
    )


def comparison(rows: list[Row]) -> str:
    """For two builds of libsturm: this one's time over the other's, by row and then by job."""
    lines = [
        [row.job, row.name, duration(row.theirs), duration(row.ours), f"{1 / row.lead:.3f}"] for row in rows
    ]
    means = []
    for job, named in by_job(rows).items():
        mean = 1 / mean_lead(named.values())
        worst = min(named.values(), key=lambda row: row.lead)
        means.append([job, f"{mean:.3f}", f"{1 / worst.lead:.3f} ({worst.name})"])
    return "\n\n".join(
        [
            table(["job", "polynomials", "other build", "this build", "this / other"], lines),
            table(["job", "geometric mean of this / other", "highest"], means),
        ]
    )


def chart(rows: list[Row]) -> str:
    """A line for each family and a dot for each job, on a logarithmic scale."""
    jobs, names = list(by_job(rows)), list(dict.fromkeys(row.name for row in rows))
    least = min(0, math.floor(math.log10(min(row.lead for row in rows))))
    most = max(1, math.ceil(math.log10(max(row.lead for row in rows))))
    left, right, top, step = 170, 730, 60, 20
    bottom = top + step * len(names)

    def place(lead: float) -> str:
        return f"{left + (right - left) * (math.log10(lead) - least) / (most - least):.1f}"

    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 770 {bottom + 30}" '
        'font-family="sans-serif" font-size="12">',
        '<rect width="100%" height="100%" fill="white"/>',
        f'<text x="{left}" y="20" font-size="14">Time of the fastest peer over libsturm\'s time</text>',
    ]
    for index, job in enumerate(jobs):
        parts.append(f'<circle cx="{left + 5 + 90 * index}" cy="38" r="4" fill="{COLOURS[index]}"/>')
        parts.append(f'<text x="{left + 14 + 90 * index}" y="42">{job}</text>')
    for power in range(least, most + 1):
        x, colour = place(10**power), "#333" if power == 0 else "#ccc"
        parts.append(f'<path d="M{x} {top - 6}V{bottom}" stroke="{colour}"/>')
        parts.append(f'<text x="{x}" y="{bottom + 16}" text-anchor="middle">{10**power:,}×</text>')
    for index, name in enumerate(names):
        y = top + step * index + 6
        parts.append(f'<path d="M{left} {y}H{right}" stroke="#eee"/>')
        parts.append(f'<text x="{left - 10}" y="{y + 4}" text-anchor="end">{name}</text>')
    for row in rows:
        y = top + step * names.index(row.name) + 3 + 3 * jobs.index(row.job)
        parts.append(f'<circle cx="{place(row.lead)}" cy="{y}" r="4" fill="{COLOURS[jobs.index(row.job)]}"/>')
    return "\n".join([*parts, "</svg>", ""])
