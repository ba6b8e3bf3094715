"""The ways in which an export can fail."""


class NotExported(Exception):
    """The claim is beyond the export. The message says why, and no file has been written."""


class NoProof(NotExported):
    """One way to a real proof has failed. Another may succeed."""


class CoqError(Exception):
    """Coq could not be run, or did not accept a file."""
