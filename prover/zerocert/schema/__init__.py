"""The shape of a certificate. A valid shape proves nothing, and the checker does not use these models.

`python -m zerocert.schema` prints `certificates/schema.json`.
"""

import json

from pydantic import TypeAdapter
from pydantic.json_schema import GenerateJsonSchema

from .claims import ClaimCertificate, DependsCertificate
from .equations import EquationCertificate

Certificate = ClaimCertificate | DependsCertificate | EquationCertificate
CERTIFICATE: TypeAdapter[Certificate] = TypeAdapter(Certificate)


class _WithoutFieldTitles(GenerateJsonSchema):
    def field_title_should_be_set(self, schema: object) -> bool:
        return False


def json_schema() -> str:
    """The text of `certificates/schema.json`."""
    heading = {
        "$schema": GenerateJsonSchema.schema_dialect,
        "title": "A certificate in the format zerocert/1",
    }
    return (
        json.dumps(heading | CERTIFICATE.json_schema(schema_generator=_WithoutFieldTitles), indent=1) + "\n"
    )
