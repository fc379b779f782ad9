"""Connection fees (§ 36): a rate per metre of pipe, by diameter."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from common.amounts import GROSZ, apportion, round_half_up
from common.notes import Obstacle, note


@dataclass(frozen=True, slots=True)
class Fee:
    dn: int
    casing: str
    rate: Decimal
    id: int = 0

    @property
    def pipe(self) -> str:
        return pipe_name(self.dn, self.casing)


@dataclass(frozen=True, slots=True)
class Connection:
    dn: int
    length_m: Decimal
    casing: str = ""
    agreed_rate: Decimal | None = None
    #: The whole net price of a pipe that the tariff does not list.
    individual_price: Decimal | None = None


def pipe_name(dn: int, casing: str) -> str:
    return f"DN {dn}/{casing}" if casing else f"DN {dn}"


def listed_fee(fees: Sequence[Fee], connection: Connection) -> Fee | None:
    """Never interpolated. The casing may be left out where it makes no difference."""
    alike = [fee for fee in fees if fee.dn == connection.dn]
    for casing in (connection.casing.casefold(), ""):
        if exact := [fee for fee in alike if fee.casing.casefold() == casing]:
            return exact[0]
    if connection.casing or not alike:
        return None
    if len({fee.rate for fee in alike}) > 1:
        raise Obstacle(note("casing_needed", pipes=", ".join(fee.pipe for fee in alike)))
    return alike[0]


def connection_net(fee: Fee | None, connection: Connection) -> Decimal:
    """A contract may lower the tariff's rate, never raise it (Energy Law, art. 7(11))."""
    if fee is None:
        if connection.individual_price is None or connection.agreed_rate is not None:
            raise Obstacle(note("pipe_unlisted", pipe=pipe_name(connection.dn, connection.casing)))
        return connection.individual_price
    if connection.individual_price is not None:
        raise Obstacle(note("pipe_listed", pipe=fee.pipe, rate=fee.rate))
    rate = fee.rate if connection.agreed_rate is None else connection.agreed_rate
    if rate > fee.rate:
        raise Obstacle(note("rate_above_tariff", rate=fee.rate))
    return round_half_up(connection.length_m * rate)


def split_by_capacity(net: Decimal, capacities: Sequence[Decimal]) -> list[Decimal]:
    return apportion(net, capacities, GROSZ) if len(capacities) > 1 else [net] * len(capacities)
