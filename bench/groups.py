"""Coset enumeration beside GAP's, and the memory and time that large or infinite groups take."""

import shutil

from measure import TOROIDAL, duration, megabytes, once, run

HURWITZ = "<a,b | a^2, b^3, (ab)^7, [a,b]^8>"
# At its usual bound on cosets, GAP would stop and ask. It times the enumeration alone.
GAP_S9 = """
f := FreeGroup(8);; s := GeneratorsOfGroup(f);; r := List(s, x -> x^2);;
for j in [2..8] do for i in [1..j-1] do
  if j = i+1 then Add(r, (s[i]*s[j])^3); else Add(r, (s[i]*s[j])^2); fi;
od; od;
start := Runtime();; table := CosetTableFromGensAndRels(s, r, [] : max := 10^7);;
Print(Length(table[1]), " ", Runtime() - start, "\\n");; QUIT;
"""


def listed(name: str, order: int) -> str:
    """`embed` with no time builds the graph, and only counts it."""
    result = run("embed", name, "--time-limit", "0", "--threads", "1", repeats=5)
    if f"; {order} vertices".encode() not in result.output:
        raise SystemExit(f"{name}: wrong order: {result.output!r}")
    memory = megabytes("embed", name, "--time-limit", "0")
    return f"| `{name}` | {order:,} | {duration(result.seconds)} | {memory:.0f} MB |"


def by_gap() -> str:
    result = once(["gap", "-q", "-A", "-c", GAP_S9]) if shutil.which("gap") else None
    if result is None:
        return "| The same in GAP | | not run | |"
    order, milliseconds = map(int, result.output.split()[-2:])
    return f"| The same in GAP, the enumeration alone | {order:,} | {milliseconds / 1000:.2f} s | |"


def refused(name: str) -> str:
    result = once([TOROIDAL, "embed", name], statuses=[1])
    if result is None or b"may be infinite" not in result.messages:
        raise SystemExit(f"{name} was not refused")
    memory = megabytes("embed", name, statuses=[1])
    return f"| `{name}` | refused | {duration(result.seconds)} | {memory:.0f} MB |"


if __name__ == "__main__":
    print("| group | elements | time | memory |\n|---|---:|---:|---:|")
    rows = [
        listed(HURWITZ, 10_752),
        listed("coxeter:A8", 362_880),
        by_gap(),
        listed("coxeter:E7", 2_903_040),
        refused("<a,b | a^2, b^3, (ab)^7>"),
    ]
    print("\n".join(row.replace(" | a^2", " \\| a^2") for row in rows))
