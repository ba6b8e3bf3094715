"""The fields that steps share. As in the checker, types are exact and other fields are ignored."""

from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field

Term = Annotated[str, Field(description="A formula in the grammar of claims")]
Reference = Annotated[str, Field(description="The id of an earlier step that concludes a zero")]
Positive = Annotated[int, Field(ge=1)]
Precision = Annotated[int, Field(ge=16, description="Bits in enclosures")]
Point = dict[str, Term]


def optional() -> Any:
    """A field that may be absent, but is never null."""
    return Field(default_factory=lambda: None)


class Shape(BaseModel):
    model_config = ConfigDict(strict=True, extra="allow")
