"""Writes the types, bounds and generics of rustdoc's JSON as Rust that another crate can compile."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

Json = dict[str, Any]


def variant(value: Json) -> tuple[str, Any]:
    """The name and content of one of rustdoc's enums."""
    [(kind, content)] = value.items()
    return kind, content


def angled(items: list[str]) -> str:
    return f"<{', '.join(items)}>" if items else ""


@dataclass(frozen=True)
class Syntax:
    # Gives the public path of the item with an id.
    path_of: Callable[[int], str]
    # What `Self` stands for.
    self_type: str = "Self"
    # The name to give each lifetime that the source leaves out.
    elided: str = "'_"

    def lifetime(self, name: str | None) -> str:
        return self.elided if name is None or name == "'_" else name

    def type(self, value: Json) -> str:
        kind, content = variant(value)
        match kind:
            case "resolved_path":
                return self.path(content)
            case "generic":
                return self.self_type if content == "Self" else str(content)
            case "primitive":
                return "!" if content == "never" else str(content)
            case "tuple":
                return "(" + " ".join(f"{self.type(item)}," for item in content) + ")"
            case "slice":
                return f"[{self.type(content)}]"
            case "array":
                return f"[{self.type(content['type'])}; {content['len']}]"
            case "borrowed_ref":
                return self.reference(content)
            case "impl_trait":
                return f"impl {self.bounds(content)}"
            case "dyn_trait":
                traits = [self.trait(trait) for trait in content["traits"]]
                lifetimes = [self.lifetime(content["lifetime"])] if content["lifetime"] else []
                return "dyn " + " + ".join(traits + lifetimes)
            case "function_pointer":
                inputs = [type_ for _, type_ in content["sig"]["inputs"]]
                return self.binder(content) + "fn" + self.call(inputs, content["sig"]["output"])
            case "qualified_path":
                return f"{self.type(content['self_type'])}::{content['name']}"
        raise ValueError(f"cannot write a type of the kind {kind}")

    def reference(self, content: Json) -> str:
        lifetime = self.lifetime(content["lifetime"])
        start = "&" if lifetime == "'_" else f"&{lifetime} "
        if content["is_mutable"]:
            start += "mut "
        target = self.type(content["type"])
        return f"{start}({target})" if target.startswith(("dyn ", "impl ")) else start + target

    def call(self, inputs: list[Json], output: Json | None) -> str:
        # A closure's or a function pointer's elided lifetimes are its own.
        inner = replace(self, elided="'_")
        arguments = ", ".join(inner.type(type_) for type_ in inputs)
        return f"({arguments}) -> {inner.type(output)}" if output else f"({arguments})"

    def path(self, path: Json, constraints: list[str] | None = None) -> str:
        name = self.path_of(path["id"])
        kind, content = variant(path["args"] or {"angle_bracketed": {"args": [], "constraints": []}})
        if kind == "parenthesized":
            return name + self.call(content["inputs"], content["output"])

        arguments = [self.argument(argument) for argument in content["args"]]
        for constraint in content["constraints"]:
            arguments.append(f"{constraint['name']} = {self.type(constraint['binding']['equality']['type'])}")
        return name + angled(arguments + (constraints or []))

    def argument(self, argument: Json) -> str:
        kind, content = variant(argument)
        return self.lifetime(content) if kind == "lifetime" else self.type(content)

    def binder(self, content: Json) -> str:
        lifetimes = [parameter["name"] for parameter in content["generic_params"]]
        return f"for{angled(lifetimes)} " if lifetimes else ""

    def trait(self, content: Json) -> str:
        maybe = "?" if content.get("modifier") == "maybe" else ""
        return self.binder(content) + maybe + self.path(content["trait"])

    def bounds(self, bounds: list[Json]) -> str:
        written = []
        for kind, content in map(variant, bounds):
            if kind == "trait_bound":
                written.append(self.trait(content))
            elif kind == "outlives":
                written.append(self.lifetime(content))
            else:
                captured = [variant(capture)[1] for capture in content]
                names = [self.lifetime(name) if name.startswith("'") else name for name in captured]
                written.append(f"use<{', '.join(names)}>")
        return " + ".join(written)

    def parameters(self, generics: Json) -> list[str]:
        """The parameters with their bounds, but for those that an `impl Trait` argument stands for."""
        written = []
        for parameter in generics["params"]:
            kind, content = variant(parameter["kind"])
            if kind == "type" and content["is_synthetic"]:
                continue
            bounds = " + ".join(content["outlives"]) if kind == "lifetime" else self.bounds(content["bounds"])
            written.append(f"{parameter['name']}: {bounds}" if bounds else parameter["name"])
        return written

    def predicates(self, generics: Json) -> list[str]:
        written = []
        for predicate in generics["where_predicates"]:
            content = predicate["bound_predicate"]
            written.append(f"{self.binder(content)}{self.type(content['type'])}: {self.bounds(content['bounds'])}")
        return written
