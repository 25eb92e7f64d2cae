"""A series as a CSV that a spreadsheet opens and `read_sn` reads back."""

from fatiguelab.data.sndata import SNData
from fatiguelab.export.safe_csv import csv_text


def compact(value: float) -> int | float:
    """61200 for 61200.0, with nothing rounded."""
    return int(value) if value == int(value) and abs(value) < 1e15 else float(value)


def data_csv(data: SNData) -> bytes:
    """The specimens, in UTF-8 with the mark that Excel needs to show accents."""
    title = [["Simulated data"]] if data.simulated else []
    rows = [
        (compact(stress), compact(cycles), "run-out" if runout else "failure")
        for stress, cycles, runout in zip(data.stress, data.cycles, data.runout, strict=True)
    ]
    return csv_text([*title, (data.stress_label, "Cycles", "Outcome"), *rows]).encode("utf-8-sig")
