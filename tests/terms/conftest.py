import pytest

from tests.terms.support import DECEMBER, TermsOffice, index_future


@pytest.fixture
def office(desk):
    """It knows no product."""
    return TermsOffice(desk.context)


@pytest.fixture
def informed(office):
    """It has a product list, in which FDAX has a tick of 0.5 and FSMI one of 1."""
    office.list(index_future(), index_future("FSMI", "1"), on=DECEMBER)
    return office
