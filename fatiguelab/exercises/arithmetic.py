"""Reads a typed number or a line of arithmetic, since a reader in Voilà has no cell to work in."""

import ast
import math
import operator
import re
import unicodedata
from collections.abc import Callable
from statistics import NormalDist

from fatiguelab.exercises.errors import AnswerError

_FUNCTIONS: dict[str, Callable[[float], float]] = {
    "ln": math.log,
    "log10": math.log10,
    "exp": math.exp,
    "sqrt": math.sqrt,
    "Phi": NormalDist().cdf,
    "invPhi": NormalDist().inv_cdf,
}
_OPERATORS: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
}
_SPELLINGS = str.maketrans({"−": "-", "×": "*", "·": "*", "^": "**", "π": "pi", "Φ": "Phi"})
_RAISED = re.compile("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_THOUSANDS = re.compile(r"(?<![\d.,])[1-9]\d{0,2}([, ]\d{3})+(?![\d,])")
_LONGEST = 300

HELP = f"A number, or arithmetic with + - * / ^ pi {' '.join(_FUNCTIONS)}"


def read_number(text: str, unit: str = "") -> float:
    """The value of "1.2e6", "1,200,000", "0,5", "5%", "310 MPa" or "10^(6 - ln(2))"."""
    line = " ".join(text.split()).removesuffix(unit).strip()
    if not line:
        raise AnswerError("Type a number first.")
    if len(line) > _LONGEST:
        raise AnswerError(f"That is longer than {_LONGEST} characters.")
    scale = 0.01 if line.endswith("%") else 1.0
    line = _THOUSANDS.sub(lambda digits: re.sub("[, ]", "", digits[0]), line.removesuffix("%"))
    line = re.sub(r"(?<=\d),(?=\d)", ".", line)
    line = _RAISED.sub(lambda power: "^" + unicodedata.normalize("NFKC", power[0]), line)
    line = re.sub(r"(?<=[\d ])[xX](?= ?\d)", "*", line).translate(_SPELLINGS)
    try:
        value = scale * _evaluate(ast.parse(line, mode="eval").body)
    except AnswerError:
        raise
    except SyntaxError:
        raise AnswerError(f"That cannot be read as a number. {HELP} will do.") from None
    except (ArithmeticError, ValueError):
        value = math.nan
    if not math.isfinite(value):
        raise AnswerError("That does not work out to a finite number.")
    return value


def _evaluate(node: ast.expr) -> float:
    match node:
        case ast.Constant(value=int() | float() as value) if not isinstance(value, bool):
            return float(value)
        case ast.Name(id="pi"):
            return math.pi
        case ast.UnaryOp(op=ast.USub() | ast.UAdd() as sign, operand=operand):
            return -_evaluate(operand) if isinstance(sign, ast.USub) else _evaluate(operand)
        case ast.BinOp(left=left, op=op, right=right) if type(op) in _OPERATORS:
            return _OPERATORS[type(op)](_evaluate(left), _evaluate(right))
        case ast.Call(func=ast.Name(id=name), args=[argument], keywords=[]) if name in _FUNCTIONS:
            return _FUNCTIONS[name](_evaluate(argument))
        case ast.Call(func=ast.Name(id="log")):
            raise AnswerError("Say which logarithm you mean: ln or log10.")
    raise SyntaxError
