"""How the API describes itself."""

from typing import Any

from drf_spectacular.openapi import AutoSchema


class Schema(AutoSchema):
    def get_operation_id(self) -> str:
        # A list and its members, or a public reading and its private twin, would otherwise share a name.
        words = self.path.removeprefix("/api/v1/").replace("{", "").replace("}", "")
        name = "".join(character if character.isalnum() else "_" for character in words).strip("_")
        return f"{self.method.lower()}_{name or 'root'}"

    def _get_response_bodies(self, direction: Any = "response") -> Any:
        from core.api.errors import Refusal  # DRF's views load this module while they are themselves being imported

        refusal = self._get_response_for_code(Refusal, "4XX", direction=direction)
        return super()._get_response_bodies(direction) | {"4XX": refusal | {"description": "Refused, and why."}}
