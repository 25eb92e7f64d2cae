"""Tables 2 to 5 of Strzelecki (2019), as printed. The paper does not print its specimens."""

from typing import NamedTuple


class Printed(NamedTuple):
    """One model on one steel: the Weibull of B + 10 and its χ² test, then Tables 4 and 5."""

    shape: float
    scale: float
    location: float
    chi2_p: float
    mean: float
    sd: float
    r2: float


STRZELECKI_TABLES = {
    "S355J2+C": {
        "strohmeyer": Printed(3.92, 0.89, 9.23, 0.06, 0.046, 0.231, 0.933),
        "bastenaire": Printed(3.16, 0.82, 9.33, 0.22, 0.065, 0.254, 0.913),
        "kohout-vechet": Printed(3.86, 0.96, 9.21, 0.24, 0.079, 0.251, 0.910),
        "castillo": Printed(42.83, 8.10, 1.86, 0.29, -0.144, 0.235, 0.894),
        "leonetti": Printed(3.02, 0.98, 8.95, 0.39, -0.179, 0.316, 0.845),
        "pascual-meeker": Printed(6.30, 1.51, 8.57, 0.08, -0.024, 0.260, 0.920),
        "modified-pascual-meeker": Printed(5.87, 1.43, 8.66, 0.05, -0.017, 0.261, 0.921),
        "basquin": Printed(2.09, 0.51, 9.54, 0.11, -0.001, 0.228, 0.898),
    },
    "AISI 1045": {
        "strohmeyer": Printed(2.69, 0.80, 9.36, 0.07, 0.071, 0.285, 0.908),
        "bastenaire": Printed(1.99, 0.63, 9.56, 0.26, 0.113, 0.292, 0.893),
        "kohout-vechet": Printed(2.25, 0.76, 9.46, 0.23, 0.133, 0.316, 0.872),
        "castillo": Printed(11.92, 3.20, 6.91, 0.07, -0.018, 0.312, 0.882),
        "leonetti": Printed(10.84, 2.81, 7.27, 0.07, -0.046, 0.299, 0.898),
        "pascual-meeker": Printed(3.06, 0.84, 9.31, 0.05, 0.057, 0.267, 0.926),
        "modified-pascual-meeker": Printed(4.47, 1.02, 9.11, 0.09, 0.041, 0.237, 0.941),
        "basquin": Printed(2.50, 0.55, 9.51, 0.05, -0.003, 0.210, 0.927),
    },
}
