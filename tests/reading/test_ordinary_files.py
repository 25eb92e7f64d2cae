"""Each ordinary way to write the series gives exactly the series."""

import io

import numpy as np
import pandas as pd
import pytest

from fatiguelab.data.reading import read_sn
from tests.reading.series import CLEAN, FILES, ROWS, coded, specimens, table
from tests.shared_files import validation_data

READABLE = sorted(f.name for f in FILES.glob("[!.]*") if not f.name.startswith(("ask", "refuse")))


@pytest.mark.parametrize("name", READABLE)
def test_sample_file(name):
    assert sorted(specimens(read_sn(FILES / name))) == sorted(ROWS)


@pytest.mark.parametrize(
    ("name", "unit", "measure", "said"),
    [
        ("german-excel.csv", "MPa", "amplitude", ["cp1252", "Wöhlerversuch", "61200", "Durchl"]),
        ("header-in-comment.txt", "MPa", "range", ["line 2"]),
        ("censor-1-means-failed.csv", "", None, ["the data decided"]),
        ("thousands-of-cycles.csv", "MPa", None, ["read as thousands"]),
        ("unmarked-runouts.tsv", "N/mm²", "amplitude", ["3 lives stop at 10,000,000"]),
        ("second-sheet.xlsx", "MPa", "amplitude", ['Sheet "Results"']),
        ("counts.csv", "", None, ["15 specimens of 14 rows"]),
    ],
)
def test_inferences_are_reported(name, unit, measure, said):
    data = read_sn(FILES / name)
    assert (data.unit, data.measure, data.name) == (unit, measure, name)
    for words in said:
        assert words in " ".join(data.notes)


@pytest.mark.parametrize(
    ("names", "failure", "runout", "encoding"),
    [
        ("Contrainte (MPa);Nombre de cycles à rupture;État", "rompue", "non rompue", "cp1252"),
        ("Tensión;Número de ciclos;Resultado", "rotura", "sin rotura", "cp1252"),
        ("Tensão;Ciclos;Observação", "falhou", "não falhou", "cp1252"),
        ("Sforzo;Cicli a rottura;Esito", "rotto", "non rotto", "utf-8"),
        ("Oberspannung;Bruchlastspielzahl;Bemerkung", "Bruch", "kein Bruch", "cp850"),
        ("Last;Lastwechsel;Durchläufer", "nein", "ja", "mac_roman"),
        ("Naprężenie;Liczba cykli;Wynik", "złom", "brak złomu", "cp1250"),
        ("Напряжение цикла, МПа;Число циклов;Результат", "разрушен", "не разрушен", "cp1251"),
        ("応力振幅;破断繰返し数;備考", "破断", "未破断", "cp932"),
        ("응력;수명;결과", "파단", "미파단", "cp949"),
        ("應力;壽命;結果", "斷裂", "未斷", "big5"),
        ("循环应力;应力循环次数;是否断裂", "是", "否", "gbk"),
        ("Gerilme;Çevrim sayısı;Sonuç", "kırıldı", "run-out", "cp1254"),
        ("Τάση;Κύκλοι;Αποτέλεσμα", "Α", "Β", "utf-16"),
        ("StressAmplitude;CyclesToFailure;IsRunout", "False", "True", "utf-16-le"),
        ("stress_mpa;n_cycles;failed", "1", "0", "utf-32"),
        ("Load [N];N;Broken (Y/N)", "Y", "N", "utf-8-sig"),
        ("S;Cycles (run-out at 10^7);Status", "F", "RO", "utf-8"),
    ],
)
def test_languages_and_encodings(names, failure, runout, encoding):
    text = table(names, lambda s, n, r: f"{s};{n};{runout if r else failure}")
    data = read_sn(text.encode(encoding))
    assert specimens(data) == ROWS
    assert names.split(";")[0] in " ".join(data.notes)


@pytest.mark.parametrize(
    ("name", "failure", "runout"),
    [
        ("censor", 0, 1),
        ("censored", 1, 0),
        ("censored", "no", "yes"),
        ("status", "x", "o"),
        ("status", "F", "S"),
        ("status", "R", "NR"),
        ("result", "FAIL", "PASS"),
        ("result", "Failure", "RunOut"),
        ("result", "Failure", "No failure"),
        ("result", "failed", ""),
        ("runout", "", "x"),
        ("runout", "", "*"),
        ("runout", "-", "yes"),
        ("fracture", "x", ""),
        ("no failure", 0, 1),
        ("event", 1.0, 0.0),
        ("code (1=runout; 2=failure)", 2, 1),
        ("remark", "surface crack; no inclusion", "did not fail"),
        ("remark", "inclusion", "stopped; not broken"),
        ("failure site", "surface", "run-out"),
        ("failure mode", "surface", ""),
        ("", "", "DNF"),
    ],
)
def test_run_out_codes(name, failure, runout):
    assert specimens(read_sn(coded(name, failure, runout))) == ROWS


@pytest.mark.parametrize(
    "written",
    [">10^7", "> 10 000 000", "≥10⁷", "1×10⁷ →", "1e7+", "10000000*", "10M (run-out)", "(1.0E+07)"],
)
def test_marks_in_the_life_cell(written):
    text = table("S;N", lambda s, n, r: f"{s};{written if r else n}")
    assert specimens(read_sn(text)) == ROWS


@pytest.mark.parametrize(
    ("name", "divisor"),
    [
        ("N (10^3)", 1e3),
        ("N × 10⁻³", 1e3),
        ("Nf/1000", 1e3),
        ("Cycles (x1,000)", 1e3),
        ("kcycles", 1e3),
        ("Lastwechsel in Tsd.", 1e3),
        ("寿命/万次", 1e4),
        ("N [10⁶]", 1e6),
        ("N (x106)", 1e6),
        ("Mcycles", 1e6),
        ("Life (1e6 cycles)", 1e6),
        ("Zyklen [Mio]", 1e6),
        ("Reversals to failure, 2Nf", 0.5),
    ],
)
def test_lives_in_multiples(name, divisor):
    assert (
        specimens(read_sn(table(f"S\t{name}", lambda s, n, r: f"{s}\t{n / divisor:.9g}"))) == ROWS
    )


@pytest.mark.parametrize(
    ("name", "log"), [("log10(N)", np.log10), ("lgN", np.log10), ("ln N", np.log)]
)
def test_logarithms(name, log):
    data = read_sn(table(f"log S\t{name}\trunout", lambda s, n, r: f"{np.log10(s)}\t{log(n)}\t{r}"))
    np.testing.assert_allclose(specimens(data), ROWS, rtol=1e-12)


def german(number):
    return f"{number:,}".translate(str.maketrans(",.", ".,"))


LAYOUTS = {
    "markdown": table("| S | N | runout |\n|---|--:|---|", lambda s, n, r: f"| {s} | {n} | {r} |"),
    "units row": table("Stress,Life\nMPa,10^3", lambda s, n, r: f"{s},{n / 1000}"),
    "units in cells": table("a,b", lambda s, n, r: f"±{s} MPa,{n} cycles"),
    "units after spaces": table("", lambda s, n, r: f"{s} MPa {n} {'not broken' if r else ''}"),
    "details above": "Date,2024-03-01\nR,0.1,Frequency,30\nLoad type,constant cycles\n\n" + CLEAN,
    "details above, no header": "R: 0.1\nf: 30\n" + table("", lambda s, n, r: f"{s} {n}"),
    "footnotes": CLEAN + "\nTested in air, at room temperature\n1) machine 2\n",
    "summary": table("id,S,N", lambda s, n, r: f"a,{s},{n}") + "Mean,354.5,2941073\n",
    "repeated header": CLEAN.replace("350,512400", "stress,cycles,runout\n350,512400"),
    "subtitle": CLEAN.replace("350,512400", "Second day\n350,512400"),
    "names with spaces": table(
        "Stress amplitude [MPa] Cycles to failure Result",
        lambda s, n, r: f"{s} {n} {'run out' if r else 'failed'}",
    ),
    "aligned": table("Max stress   Life in thousands", lambda s, n, r: f"{s:<13}{n / 1000}"),
    "aligned with tabs": table("stress\tcycles", lambda s, n, r: f"{s}\t{chr(9) * (s < 400)}{n}"),
    "three decimals": table("", lambda s, n, r: f"{s:.3f} {n}"),
    "numpy": table("# stress cycles runout", lambda s, n, r: f"{s:.18e} {n:.18e} {r:.18e}"),
    "decimal comma and spaces": table("S N", lambda s, n, r: f"{german(s)} {german(n)}"),
    "swiss": table("S;N", lambda s, n, r: f"{s};{n:,}".replace(",", "’")),
    "numbered with #": table("#,S,N", lambda s, n, r: f"#{n % 97},{s},{n}"),
    "life first, no header": table("", lambda s, n, r: f"{n},{s}"),
    "amplitude beside mean": table(
        "Force (kN),Mean stress,Stress amplitude,Stress ratio,Frequency (Hz),Nf,log Nf",
        lambda s, n, r: f"{s / 50},{s * 1.2},{s},0.1,30,{n},{np.log10(n):.2f}",
    ),
    "across": "\n".join(
        ",".join(map(str, [name, *cells]))
        for name, cells in zip(("Stress", "Cycles", "Runout"), zip(*ROWS, strict=True), strict=True)
    ),
    "two life columns": table(
        "S,Cycles to failure,Cycles at run-out", lambda s, n, r: f"{s},{',' * r}{n}"
    ),
    "reliability program": table(
        "Number in State,State F or S,Time to F or S (Cyc),Stress",
        lambda s, n, r: f"1,{'FS'[r]},{n},{s}",
    ),
    "Arabic digits": CLEAN.translate(str.maketrans("0123456789", "٠١٢٣٤٥٦٧٨٩")),
    "from R": '"S" "N"\n' + "".join(f'"{i}" {s} {n}\n' for i, (s, n, _) in enumerate(ROWS, 1)),
    "from pandas": pd.DataFrame(ROWS, columns=["load", "cycles", "runout"]).to_csv(),
    "line break in a name": table(
        '"Stress\n(MPa)","Cycles\nto failure"', lambda s, n, r: f"{s},{n}"
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(layout):
    assert specimens(read_sn(LAYOUTS[layout])) == ROWS


@pytest.mark.parametrize(
    ("layout", "said"),
    [("summary", "line 17"), ("subtitle", "Second day"), ("footnotes", "machine 2")],
)
def test_no_row_is_dropped_unannounced(layout, said):
    assert said in " ".join(read_sn(LAYOUTS[layout]).notes)


@pytest.mark.parametrize("stray", [b"\xe9", b"\x00"])
def test_a_stray_byte_in_a_label_does_no_harm(stray):
    text = (FILES / "german-excel.csv").read_bytes().decode("cp1252")
    assert specimens(read_sn(text.encode().replace(b"P02", b"P" + stray + b"02"))) == ROWS


def test_frames_and_open_files():
    frame = pd.DataFrame(ROWS, columns=["Sa [MPa]", "N", "runout"])
    nameless = pd.DataFrame(frame.to_numpy(dtype=float))
    for source in (frame, frame.set_index("Sa [MPa]"), nameless, io.StringIO(CLEAN)):
        assert specimens(read_sn(source)) == ROWS


def test_pooled_groups_and_doubtful_specimens_are_pointed_out():
    text = table("S,N,R,note", lambda s, n, r: f"{s},{n},{-1 if s > 360 else 0.1},")
    notes = " ".join(read_sn(text.replace("88400,-1,", "88400,-1,broke in the grip")).notes)
    assert 'one curve: column "R"' in notes
    assert "casts doubt: line 3" in notes


@pytest.mark.parametrize(
    "name", ["laminate", "woehler452", "woehler30", "concrete", "inconel", "titanium"]
)
@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("stress,cycles,runout", lambda s, n, r: f"{s},{n:.0f},{r:d}"),
        ("S,N,censor", lambda s, n, r: f"{s},{n:.0f},{not r:d}"),
        ("", lambda s, n, r: f"{n:.0f} {s} {r + 1}"),
        ("Spannung;Zyklen", lambda s, n, r: f"{german(s)};{'>' * r}{german(int(n))}"),
    ],
)
def test_real_series(name, header, row):
    rows = specimens(validation_data(name))
    assert specimens(read_sn(table(header, row, rows))) == rows
