#!/usr/bin/env python3
"""A pass in Python: it replaces a multiplication by a power of two with a shift.

    kontra cps --json program.hs | python3 examples/shift.py | kontra run --lang json -
"""

import json
import sys
from typing import Any

Json = dict[str, Any]


def exponent(atom: Json) -> int | None:
    """The n for which an atom is the literal 2**n, if there is one."""
    factor = int(atom.get("i64", "0"))
    if factor > 0 and factor.bit_count() == 1:
        return factor.bit_length() - 1
    return None


def rewrite(binding: Json) -> None:
    if binding["kind"] != "primitive" or binding["name"] != "i64.mul":
        return
    operand, factor = binding["arguments"]
    count = exponent(factor)
    if count is not None:
        binding["name"] = "i64.shl"
        binding["arguments"] = [operand, {"i64": str(count)}]


def main() -> None:
    program: Json = json.load(sys.stdin.buffer)
    if program["version"] not in (1, 2):
        sys.exit("shift.py knows only versions 1 and 2 of the format")
    for block in program["blocks"]:
        for binding in block["bindings"]:
            rewrite(binding)
    json.dump(program, sys.stdout)


if __name__ == "__main__":
    main()
