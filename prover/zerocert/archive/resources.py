"""What comes with zerocert besides code: inside the installed package, or at the root of a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
_ROOT = _PACKAGE / "shipped" if (_PACKAGE / "shipped").is_dir() else _PACKAGE.parents[1]

CERTIFICATES = _ROOT / "certificates"
LIBRARY = CERTIFICATES / "library"
LICENSE = _ROOT / "LICENSE"
