"""One made-up series of 15 specimens, written in three awkward ways, to practise reading on."""

_LEVELS = {
    412.5: (61_200, 88_400, 73_900),
    380: (151_300, 242_700, 187_600),
    350: (512_400, 1_283_000, 766_500),
    325: (2_904_000, 10_000_000, 1_730_000),
    305: (10_000_000, 10_000_000, 6_120_000),
}
_ROWS = [(stress, life, life == 10**7) for stress, lives in _LEVELS.items() for life in lives]


def _german(number: float) -> str:
    return f"{number:,}".translate(str.maketrans(",.", ".,"))


_GERMAN = [
    "Wöhlerversuch (simulated data)",
    "Probe;Spannungsamplitude [MPa];Schwingspielzahl;Ergebnis",
    *(
        f"P{number:02};{_german(stress)};{_german(life)};{'Durchläufer' if runout else 'Bruch'}"
        for number, (stress, life, runout) in enumerate(_ROWS, start=1)
    ),
]
_TWO_STRESSES = [
    "# simulated data, tested at R = 0.1",
    "Max stress (MPa),Stress amplitude (MPa),Life (thousands of cycles),Censor",
    *(
        f"{stress / 0.45:.1f},{stress},{life / 1000:g},{not runout:d}"
        for stress, life, runout in _ROWS
    ),
]
_TYPING_ERROR = [
    "# simulated data",
    "Stress amplitude (MPa),Cycles",
    *(f"{stress},{life}".replace("242700", "2427OO") for stress, life, _ in _ROWS),
]

EXAMPLES = {
    "German spreadsheet": "\n".join(_GERMAN),
    "Two stress columns": "\n".join(_TWO_STRESSES),
    "A typing error": "\n".join(_TYPING_ERROR),
}
