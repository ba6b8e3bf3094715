"""Print the JSON schema of a certificate."""

from . import json_schema

print(json_schema(), end="")
