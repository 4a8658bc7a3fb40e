"""Reading and writing JSON and YAML files."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import yaml

from core.errors import InputError
from core.text import decode

MAX_BYTES = 1_000_000


def read_path(path: Path) -> dict[str, Any]:
    return read(content_of(path, MAX_BYTES))


def content_of(path: Path, most_bytes: int) -> bytes:
    """One byte more than the limit, which is enough for a reader to refuse the file."""
    try:
        with path.open("rb") as file:
            return file.read(most_bytes + 1)
    except OSError as error:
        raise InputError.at("", f"Cannot read {path}: {error.strerror}.") from None


def read(content: bytes) -> dict[str, Any]:
    """The keys and values of a JSON or YAML file, whichever it is."""
    if len(content) > MAX_BYTES:
        raise InputError.at("", "The file is larger than 1 MB. Check that it is the right file.")
    text = decode(content)
    try:
        data = _parse(text)
        require_storable(data)
    except yaml.MarkedYAMLError as error:
        place = f"line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise InputError.at(place, f"This is not valid JSON or YAML: {error.problem}.") from None
    except (yaml.YAMLError, ValueError, RecursionError):
        raise InputError.at("", "This is not a JSON or YAML file. Save it as plain text.") from None
    if not isinstance(data, dict):
        raise InputError.at("", "The file must hold keys and their values, in JSON or YAML.")
    return data


def require_storable(data: Any) -> None:
    """JSON and YAML can spell out characters that no page or database can hold."""
    try:
        content = json.dumps(data, ensure_ascii=False).encode()
    except UnicodeEncodeError:
        raise InputError.at("", "Text must not hold half of a surrogate pair.") from None
    if b"\\u0000" in content.replace(b"\\\\", b""):
        raise InputError.at("", "Text must not hold a null character.")


def to_yaml(data: dict[str, Any]) -> str:
    return yaml.dump(data, Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=120)


def to_json(data: dict[str, Any]) -> str:
    return json.dumps(data, indent=2, ensure_ascii=False, allow_nan=False)


def _parse(text: str) -> Any:
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError:
        return yaml.load(text, _Loader)


def _without_repeats(pairs: Iterable[tuple[Any, Any]]) -> dict[str, Any]:
    # Both parsers would silently keep the last of two values.
    found: dict[str, Any] = {}
    for key, value in pairs:
        if str(key) in found:
            require_storable(key)
            raise InputError.at(str(key), "This key is given twice. Keep one.")
        found[str(key)] = value
    return found


class _Loader(yaml.SafeLoader):
    """YAML without its surprises: 010 stays ten, 1:30 and dates stay text, and no alias can blow a file up."""

    def compose_node(self, parent: Any, index: Any) -> Any:
        if self.check_event(yaml.AliasEvent):
            raise InputError.at(f"line {self.line + 1}", "YAML aliases are not read. Write the value out in full.")
        if self.peek_event().tag:
            raise InputError.at(f"line {self.line + 1}", "YAML tags are not read. Put quotation marks around the text.")
        return super().compose_node(parent, index)

    def construct_mapping(self, node: Any, deep: bool = False) -> Any:
        return _without_repeats(self.construct_pairs(node, deep=True))

    def construct_number(self, node: Any) -> int | float | str:
        text: str = self.construct_scalar(node)
        for kind in (int, float):
            try:
                return kind(text)
            except ValueError:
                continue
        return text


_Loader.add_constructor("tag:yaml.org,2002:int", _Loader.construct_number)
_Loader.add_constructor("tag:yaml.org,2002:float", _Loader.construct_number)
_Loader.add_constructor("tag:yaml.org,2002:timestamp", lambda loader, node: node.value)


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: Any) -> bool:
        return True
