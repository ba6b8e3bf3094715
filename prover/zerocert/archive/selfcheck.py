"""The `__main__.py` of a bundle. It needs nothing but Python, and runs from the zip or from its unpacked folder."""

import hashlib
import sys
import zipfile
import zlib
from pathlib import Path


def main() -> int:
    """Exit with 0 only if every file is as the manifest lists it, and every certificate is valid."""
    home = Path(__file__).parent
    root = home if home.is_dir() else zipfile.Path(home)
    files, failures = {}, 0

    def fail(name: str, reason: object) -> None:
        nonlocal failures
        failures += 1
        print(f"{name}: NOT VALID: {printable(reason)}")

    name = "SHA256SUMS"
    try:
        for line in (root / name).read_bytes().decode("ascii").splitlines():
            expected, name = line.split("  ", 1)
            files[name] = (root / name).read_bytes()
            if hashlib.sha256(files[name]).hexdigest() != expected:
                fail(name, "its bytes have changed")
    except (OSError, KeyError, ValueError, zipfile.BadZipFile, zlib.error) as error:
        fail(name, f"it is missing or cannot be read ({error})")
    if failures:
        return 1

    from zerocert_check import CheckError, check
    from zerocert_check.document import loads

    certificates = {
        Path(name).stem: loads(content) for name, content in files.items() if name.endswith(".json")
    }
    for hash, certificate in certificates.items():
        try:
            theorem = check(certificate, lemmas=certificates)
            print(f"{hash[:12]}: {theorem.verdict}: {printable(theorem)}")
        except CheckError as error:
            fail(f"archive/{hash}.json", error)
    print(f"{len(certificates) - failures} of {len(certificates)} certificates are valid.")
    return 1 if failures or not certificates else 0


def printable(text: object) -> str:
    return "".join(c if c.isascii() and c.isprintable() else ascii(c)[1:-1] for c in str(text))


if __name__ == "__main__":
    sys.exit(main())
