"""The constants of the steps of α_s and of light masses at a quark threshold, taken at μ = the mass.

With n light flavours and a = α_s^(n+1)/π there, α_s^(n) = α_s^(n+1) (1 + Σ y_j a^j) and
m^(n) = m^(n+1) (1 + Σ k_j a^j). The constants are those of CRunDec 3.1, as polynomials in n.
"""

from enum import Enum
from typing import NamedTuple

from precision_fapt.physics.qcd.coefficients import Coefficient


class Decoupling(NamedTuple):
    """y_2 … y_4 and k_2 … k_4; y_1 = k_1 = 0."""

    words: str
    coupling: tuple[Coefficient, ...] = ()
    mass: tuple[Coefficient, ...] = ()


class Matching(Enum):
    """What happens at a threshold."""

    continuous = Decoupling("α_s is continuous at the thresholds, with no MS-bar decoupling")
    msbar = Decoupling(
        "MS-bar decoupling, with the masses as m(m)",
        coupling=(
            Coefficient("11/72"),
            Coefficient("564731/124416 - 82043/27648 z3", "-2633/31104"),
            Coefficient(
                "291716893/6123600 - 2362581983/87091200 z3 - 76940219/2177280 z4 - 12057583/483840 z5"
                " + 9318467/362880 z4 ln2 + 3031309/54432 X4 + 340853/11340 X5",
                "-4770941/2239488 + 3645913/995328 z3 - 541549/165888 z4 + 115/576 z5 + 685/5184 X4",
                "-271883/4478976 + 167/5184 z3",
            ),
        ),
        mass=(
            Coefficient("89/432"),
            Coefficient("2951/2916 - 407/864 z3 + 103/72 z4 - 4/9 X4", "1327/11664 - 2/27 z3"),
            Coefficient(
                "131968227029/3292047360 - 353193131/40642560 z3 + 1061/576 z3 z3 + 16187201/580608 z4"
                " - 725/108 z4 ln2 - 59015/1728 z5 - 3935/432 z6 - 1924649/181440 X4 - 118/27 X5",
                "-2261435/746496 - 1075/1728 z3 - 1225/3456 z4 + 49/72 z4 ln2 + 497/288 z5 + 49/108 X4 + 4/9 X5",
                "17671/124416 - 5/864 z3 - 7/96 z4",
            ),
        ),
    )
    pole = Decoupling(
        "MS-bar decoupling, with the masses as pole masses",
        coupling=(
            Coefficient("-7/24"),
            Coefficient("-58933/124416 - 2/3 z2 - 2/9 z2 ln2 - 80507/27648 z3", "2479/31104 + 1/9 z2"),
            Coefficient(
                "-141841753/24494400 - 697121/19440 z2 + 1027/162 z2 ln2 + 11/9 z2 ln2 ln2"
                " - 2408412383/87091200 z3 + 1439/216 z2 z3 - 71102219/2177280 z4 - 40596749/1451520 z5"
                " + 9318467/362880 z4 ln2 + 3179149/54432 X4 + 340853/11340 X5",
                "1773073/746496 + 557/162 z2 + 22/81 z2 ln2 - 2/27 z2 ln2 ln2 + 4756441/995328 z3"
                " - 697709/165888 z4 + 115/576 z5 + 173/5184 X4",
                "-140825/1492992 - 13/162 z2 - 19/1728 z3",
            ),
        ),
        mass=(
            Coefficient("89/432"),
            Coefficient("1871/2916 - 407/864 z3 + 103/72 z4 - 4/9 X4", "1327/11664 - 2/27 z3"),
            Coefficient(
                "122466970229/3292047360 - 5/9 z2 - 5/27 z2 ln2 - 441628331/40642560 z3 + 1061/576 z3 z3"
                " + 16187201/580608 z4 - 725/108 z4 ln2 - 59015/1728 z5 - 3935/432 z6 - 1924649/181440 X4"
                " - 118/27 X5",
                "-2403419/746496 + 5/54 z2 - 1075/1728 z3 - 1225/3456 z4 + 49/72 z4 ln2 + 497/288 z5"
                " + 49/108 X4 + 4/9 X5",
                "17671/124416 - 5/864 z3 - 7/96 z4",
            ),
        ),
    )

    def __reduce_ex__(self, _: object) -> tuple[object, ...]:
        # By name: a copy of the constants would not be found among the members.
        return getattr, (Matching, self.name)
