"""Sales, the VAT register and overdue amounts."""

from common.released import keep_released_names

keep_released_names(__name__)
