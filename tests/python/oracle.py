"""Prints seeded versions and specifiers as JSON, with what PyPI's `packaging` makes of them."""

import json
import random

from packaging.specifiers import InvalidSpecifier, SpecifierSet
from packaging.version import InvalidVersion, Version

rng = random.Random(440)


def sometimes(chance: float, text: str) -> str:
    return text if rng.random() < chance else ""


def labelled(*words: str) -> str:
    before, after = rng.choices(["", "", ".", "-", "_"], k=2)
    return before + rng.choice(words) + after + rng.choice(["", "0", "1", "2", "010"])


def release() -> str:
    numbers = rng.choices(
        ["0", "0", "0", "1", "1", "2", "10"] * 9 + ["9" * 16, "9" * 17], k=rng.choice([1, 1, 2, 2, 2, 3, 4, 5, 9])
    )
    return sometimes(0.05, "v") + sometimes(0.1, rng.choice(["0!", "1!", "1!", "70000!"])) + ".".join(numbers)


def version() -> str:
    local = rng.choice(".-_").join(rng.choices(["0", "00", "2", "10", "a", "A1", "1a", "z"], k=rng.randint(1, 3)))
    return (
        release()
        + sometimes(0.35, labelled("a", "alpha", "B", "beta", "c", "RC", "pre", "preview"))
        + sometimes(0.3, rng.choice([labelled("post", "rev", "r"), "-1"]))
        + sometimes(0.3, labelled("dev"))
        + sometimes(0.2, "+" + local)
    )


def damaged() -> str:
    text = version()
    at = rng.randint(0, len(text))
    return text[:at] + rng.choice(".-_+!ax") + text[at:]


def clause() -> str:
    operator = rng.choice(["==", "!=", "<", "<=", ">", ">=", "~="])
    return operator + sometimes(0.2, " ") + (release() + ".*" if rng.random() < 0.15 else version())


def main() -> None:
    valid: dict[str, Version] = {}
    invalid = []
    for text in [version() for _ in range(1200)] + [damaged() for _ in range(400)]:
        # Longer ones are shortened, and keep their order only in Python's own terms.
        if len(text) > 60:
            continue
        try:
            valid[text] = Version(text)
        except InvalidVersion:
            invalid.append(text)
    ranks = {one: rank for rank, one in enumerate(sorted(set(valid.values())))}
    specifiers: dict[str, str | None] = {}
    for _ in range(600):
        text = ", ".join(clause() for _ in range(rng.choice([1, 1, 1, 2, 3])))
        if max(map(len, text.split(","))) > 60:
            continue
        try:
            allowed = SpecifierSet(text, prereleases=True)
            specifiers[text] = "".join("01"[one in allowed] for one in valid.values())
        except InvalidSpecifier:
            specifiers[text] = None
    versions = [[text, ranks[one], one.is_prerelease] for text, one in valid.items()]
    print(json.dumps({"versions": versions, "invalid": invalid, "specifiers": specifiers}))


if __name__ == "__main__":
    main()
