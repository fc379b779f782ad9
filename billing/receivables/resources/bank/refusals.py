from django.utils.translation import gettext as _

from billing.receivables.rules.transfers import ZLOTY
from common.errors import Refused


class NotABankStatement(Refused):
    pass


def damaged(position: int) -> NotABankStatement:
    return NotABankStatement(
        _("Statement %(position)d of this file is damaged or cut short. Download it again.")
        % {"position": position}
    )


def require_zloty(currencies: set[str]) -> None:
    """Beside a złoty statement, one in another currency is only skipped."""
    if currencies and ZLOTY not in currencies:
        raise NotABankStatement(
            _("This statement is in %(currency)s. Only złoty accounts can be read.")
            % {"currency": min(currencies)}
        )
