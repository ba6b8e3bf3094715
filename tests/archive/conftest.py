import pytest

from archive.making import BASE, MIDDLE, TOP, square
from zerocert import Archive


@pytest.fixture
def archive(tmp_path):
    """A chain of three entries, each citing the one before, and one entry apart."""
    made = Archive(tmp_path / "archive")
    made.add(BASE, name="Pythagoras", tags=["trigonometric", "school"], sources="Élements, Book I")
    made.add(MIDDLE, name="Middle", tags="trigonometric")
    made.add(TOP, name="Top")
    made.add(square(3))
    return made
