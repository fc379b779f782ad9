from datetime import date

import pytest

from tests import factories


@pytest.fixture
def company(db):
    """ECO: tariff I with group B-3iGr, and customer 7001, whose point P1 has meter 00470012."""
    company = factories.CompanyFactory(code="ECO")
    factories.TariffGroupFactory(version__company=company, version__name="I", symbol="B-3iGr")
    terms = factories.TermsFactory(
        customer=factories.CustomerFactory(company=company, code="7001"),
        point__code="P1",
        group="B-3iGr",
        valid_from=date(2025, 1, 1),
    )
    factories.InstallationFactory(point=terms.point, meter__serial="00470012")
    return company
