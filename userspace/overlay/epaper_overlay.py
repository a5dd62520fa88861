#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-or-later
"""Write an overlay with its parameters filled in, for a boot loader that has none (U-Boot)."""

import argparse
import re
import struct
import sys
from collections.abc import Iterator
from pathlib import Path

try:
    import libfdt  # type: ignore  # it has no stubs
except ImportError:
    sys.exit("epaper-overlay: install the package python3-libfdt")

INSTALLED = Path(__file__).resolve().parent.parent / "lib/epaper-drm"
WORDS = {"on": 1, "yes": 1, "y": 1, "true": 1, "off": 0, "no": 0, "n": 0, "false": 0}
MAY_LACK = (libfdt.NOTFOUND,)


class Refusal(Exception):
    """Something that the user can put right."""


def number(value: str) -> int:
    """A value as the firmware reads it, which is as C does."""
    if value in WORDS:
        return WORDS[value]
    try:
        result = int(value, 8 if re.fullmatch(r"-?0\d+", value) else 0)
    except ValueError:
        raise Refusal(f"'{value}' is neither a number, nor on or off") from None
    if not -(2**31) <= result < 2**32:
        raise Refusal(f"{value} does not fit in 32 bits")
    return result % 2**32


class Overlay:
    """Follows the node __overrides__ as a Raspberry Pi's firmware does, in the forms we use."""

    def __init__(self, blob: bytes) -> None:
        self.tree = libfdt.Fdt(blob)
        if self.tree.totalsize() > len(blob):
            raise libfdt.FdtException(-libfdt.TRUNCATED)
        self.tree.resize(len(blob) + 65536)

    def properties(self, path: str) -> dict[str, bytes]:
        found = {}
        node = self.tree.path_offset(path, MAY_LACK)
        at = node if node < 0 else self.tree.first_property_offset(node, MAY_LACK)
        while at >= 0:
            entry = self.tree.get_property_by_offset(at)
            found[entry.name] = bytes(entry)
            at = self.tree.next_property_offset(at, MAY_LACK)
        return found

    def set_parameter(self, name: str, value: str) -> None:
        parameters = self.properties("/__overrides__")
        if name not in parameters:
            known = ", ".join(sorted(parameters)) or "none"
            raise Refusal(f"no such parameter; there are: {known}")
        for phandle, target in self._targets(parameters[name]):
            if phandle:
                self._set_property(self.tree.node_offset_by_phandle(phandle), target, value)
            else:
                self._switch_fragments(target, bool(number(value)))

    def finished(self) -> bytes:
        """Without the parameters, which may not be applied to it a second time."""
        for path in ("/__overrides__", "/__local_fixups__/__overrides__"):
            node = self.tree.path_offset(path, MAY_LACK)
            if node >= 0:
                self.tree.del_node(node)
        self.tree.pack()
        return bytes(self.tree.as_bytearray())

    @staticmethod
    def _targets(data: bytes) -> Iterator[tuple[int, str]]:
        while data:
            target, _, rest = data[4:].partition(b"\0")
            yield int.from_bytes(data[:4], "big"), target.decode()
            data = rest

    def _switch_fragments(self, switches: str, value: bool) -> None:
        for sense, fragment in re.findall(r"([=!])(\d+)", switches):
            old, new = "__dormant__", "__overlay__"
            if value != (sense == "="):
                old, new = new, old
            node = self.tree.path_offset(f"/fragment@{fragment}/{old}", MAY_LACK)
            if node >= 0:
                self._rename(node, new)

    def _set_property(self, node: int, target: str, value: str) -> None:
        form = re.fullmatch(r"([\w,-]+)(?:([?!])|:(\d+))?(?:\{(.*)\})?", target)
        if not form:
            raise Refusal(f"its target '{target}' has a form that only the firmware knows")
        name, switch, offset, table = form.groups()
        if table:
            choices = dict(entry.split("=") for entry in table.split(","))
            if value not in choices and "" not in choices:
                raise Refusal(f"'{value}' is not one of {', '.join(choices)}")
            value = choices[value if value in choices else ""]
        if switch and bool(number(value)) == (switch == "?"):
            self.tree.setprop(node, name, b"")
        elif switch:
            self.tree.delprop(node, name, MAY_LACK)
        elif offset:
            self._set_cell(node, name, int(offset), number(value))
        elif name == "name":
            self._rename(node, value)
        else:
            self.tree.setprop_str(node, name, value)

    def _set_cell(self, node: int, name: str, offset: int, value: int) -> None:
        old = self.tree.getprop(node, name, MAY_LACK)
        cells = bytearray(b"" if isinstance(old, int) else old).ljust(offset + 4, b"\0")
        struct.pack_into(">I", cells, offset, value)
        self.tree.setprop(node, name, bytes(cells))
        if name == "reg":
            self._rename(node, f"{self.tree.get_name(node).partition('@')[0]}@{value:x}")

    def _path(self, node: int) -> str:
        if node == 0:
            return ""
        return f"{self._path(self.tree.parent_offset(node))}/{self.tree.get_name(node)}"

    def _rename(self, node: int, name: str) -> None:
        """The tables that resolve labels know a node by its path, so they follow."""
        old = self._path(node)
        self.tree.set_name(node, name)
        new = f"{old.rpartition('/')[0]}/{name}"
        twin = self.tree.path_offset("/__local_fixups__" + old, MAY_LACK)
        if twin >= 0:
            self.tree.set_name(twin, name)
        for table in ("/__fixups__", "/__symbols__"):
            for label, paths in self.properties(table).items():
                paths = re.sub(re.escape(old.encode()) + rb"(?=[:/\0])", new.encode(), paths)
                self.tree.setprop(self.tree.path_offset(table), label, paths)


def fill_in(line: str) -> bytes:
    name, *settings = line.removeprefix("dtoverlay=").split(",")
    file = Path(name) if name.endswith(".dtbo") else INSTALLED / f"{name}.dtbo"
    try:
        overlay = Overlay(file.read_bytes())
    except libfdt.FdtException:
        raise Refusal(f"{file} is not a whole, compiled overlay") from None
    for setting in settings:
        parameter, equals, value = setting.partition("=")
        try:
            if equals and not value:
                raise Refusal("the value is missing")
            overlay.set_parameter(parameter, value or "true")
        except Refusal as refusal:
            raise Refusal(f"{setting}: {refusal}") from None
    return overlay.finished()


def main() -> None:
    parser = argparse.ArgumentParser(prog="epaper-overlay", description=__doc__)
    parser.add_argument(
        "line",
        metavar="OVERLAY[,PARAMETER[=VALUE]...]",
        help="as in config.txt; OVERLAY is the name of an installed one, or a .dtbo file",
    )
    parser.add_argument("output", metavar="OUTPUT.dtbo", type=Path)
    arguments = parser.parse_args()
    try:
        arguments.output.write_bytes(fill_in(arguments.line))
    except (Refusal, OSError) as error:
        sys.exit(f"epaper-overlay: {error}")


if __name__ == "__main__":
    main()
