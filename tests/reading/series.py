"""One made-up series of 15 specimens. files/ holds it in the forms that people save."""

from pathlib import Path

FILES = Path(__file__).parent / "files"

STRESS = [412.5] * 3 + [380] * 3 + [350] * 3 + [325] * 3 + [305] * 3
CYCLES = [61200, 88400, 73900, 151300, 242700, 187600, 512400, 1283000, 766500]
CYCLES += [2904000, 10**7, 1730000, 10**7, 10**7, 6120000]
ROWS = [(stress, cycles, cycles == 10**7) for stress, cycles in zip(STRESS, CYCLES, strict=True)]


def specimens(data):
    return list(zip(data.stress.tolist(), data.cycles.tolist(), data.runout.tolist(), strict=True))


def table(header, row, rows=ROWS):
    """Text with a line for each specimen. ``row`` takes stress, cycles and run-out."""
    return "\n".join([*([header] if header else []), *(row(*each) for each in rows)]) + "\n"


def coded(name, failure, runout, rows=ROWS):
    return table(
        f"stress,cycles,{name}", lambda s, n, r: f"{s},{n},{runout if r else failure}", rows
    )


CLEAN = coded("runout", 0, 1)


def with_line(text, number, line):
    lines = text.split("\n")
    lines[number - 1] = line
    return "\n".join(lines)
