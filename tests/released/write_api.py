"""Prints Rust that uses every public item of a release: write_api.py RUSTDOC.json...

The result compiles for as long as no item is lost or changed. Since only the compiler judges it, an item may move to
another crate and be exported again. What this script cannot express stops it, so nothing is left out in silence.
"""

import json
import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from rust_syntax import Json, Syntax, angled, variant

RUSTDOC_FORMAT = 57
HEADER = """\
// Written by write_api.py from a release. Never edit it: an error here is an error in its users' code.
#![allow(warnings, clippy::all, clippy::restriction)]

/// Implements each trait with the required methods alone.
#[derive(Debug)]
struct Least;

/// Implements each trait with every method.
#[derive(Debug)]
struct Most;"""
# The compiler implements these, and stable Rust cannot name them.
UNSTABLE_TRAITS = {"Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin"}
NO_GENERICS: Json = {"params": [], "where_predicates": []}


def outside_path(definition: list[str]) -> str:
    """The public path of another project's item. Rustdoc gives the place of its definition, which may be private."""
    crate, *modules, name = definition
    if crate in ("core", "alloc", "std"):
        return f"std::{modules[0]}::{name}"
    if crate == "serde_core":
        return f"serde::{modules[0]}::{name}"
    if crate.startswith("jibyard"):
        raise ValueError(f"{'::'.join(definition)} is in a public signature, but has no public path")
    return f"{crate}::{name}"


def is_exhaustive(item: Json) -> bool:
    return "non_exhaustive" not in item["attrs"]


def signature(syntax: Syntax, name: str, scopes: list[Json], arguments: list[str], output: str | None) -> str:
    """A function's head, with the generics of all `scopes`."""
    parameters = [parameter for scope in scopes for parameter in syntax.parameters(scope)]
    predicates = [predicate for scope in scopes for predicate in syntax.predicates(scope)]
    rest = f"({', '.join(arguments)})"
    if output:
        rest += f" -> {output}"
    if predicates:
        rest += f" where {', '.join(predicates)}"
    if "'this" in rest:
        parameters.append("'this")
    parameters.sort(key=lambda parameter: not parameter.startswith("'"))
    return f"fn {name}{angled(parameters)}{rest}"


def check(head: str, body: str) -> str:
    # A nameless constant gives the function a scope of its own.
    return f"const _: () = {{ {head} {{ {body} }} }};"


class Crate:
    def __init__(self, file: Path, public_paths: dict[tuple[str, ...], str]) -> None:
        self.document: Json = json.loads(file.read_text())
        if self.document["format_version"] != RUSTDOC_FORMAT:
            raise ValueError(f"{file} is not in rustdoc's format {RUSTDOC_FORMAT}")
        self.syntax = Syntax(self.path_of)
        root = self.item(self.document["root"])
        self.exports = sorted(self.exports_of(root, root["name"]), key=lambda export: export[0])

        # All crates share this map from the place of a definition to a path that users can write.
        self.public_paths = public_paths
        for path, item in self.exports:
            public_paths.setdefault(tuple(self.definition(item["id"])), path)

    def item(self, id_: int) -> Json:
        item: Json = self.document["index"][str(id_)]
        return item

    def definition(self, id_: int) -> list[str]:
        return list(self.document["paths"][str(id_)]["path"])

    def path_of(self, id_: int) -> str:
        definition = self.definition(id_)
        return self.public_paths.get(tuple(definition)) or outside_path(definition)

    def exports_of(self, module: Json, path: str) -> Iterator[tuple[str, Json]]:
        for item in map(self.item, module["inner"]["module"]["items"]):
            name = item["name"]
            if use := item["inner"].get("use"):
                if use["is_glob"]:
                    raise ValueError(f"{path} exports {use['source']}::*")
                name = use["name"]
                item = self.item(use["id"])
            yield f"{path}::{name}", item
            if "module" in item["inner"]:
                yield from self.exports_of(item, f"{path}::{name}")

    def checks(self) -> Iterator[str]:
        for path, item in self.exports:
            yield f"\nuse {path} as _;"
            if path == self.path_of(item["id"]):
                yield from self.item_checks(path, item)

    def item_checks(self, path: str, item: Json) -> Iterator[str]:
        kind, content = variant(item["inner"])
        generics = content.get("generics", NO_GENERICS)
        own_type = path + angled([parameter["name"] for parameter in generics["params"]])
        syntax = replace(self.syntax, self_type=own_type)
        match kind:
            case "function":
                yield self.call(self.syntax, path, content, NO_GENERICS)
            case "constant":
                yield f"const _: {syntax.type(content['type'])} = {path};"
            case "type_alias":
                head = signature(syntax, "alias", [generics], [f"it: {own_type}"], syntax.type(content["type"]))
                yield check(head, "it")
            case "struct":
                yield from self.shape(syntax, path, item, generics)
                yield from self.impls(content["impls"])
            case "enum":
                yield from self.enum(syntax, path, item)
                yield from self.impls(content["impls"])
            case "trait":
                yield from self.trait(path, content)
            case "module":
                pass
            case _:
                raise ValueError(f"cannot check {path}, which is a {kind}")

    def call(self, syntax: Syntax, path: str, function: Json, outer: Json) -> str:
        """A function with the same signature, which calls this one."""
        inputs = function["sig"]["inputs"]
        types = [syntax.type(type_) for _, type_ in inputs]
        if inputs and inputs[0][0] == "self" and "borrowed_ref" in inputs[0][1]:
            # A method's result borrows from `self`, which a free function has to spell out.
            syntax_of_result = replace(syntax, elided=inputs[0][1]["borrowed_ref"]["lifetime"] or "'this")
            types[0] = syntax_of_result.type(inputs[0][1])
        else:
            syntax_of_result = syntax

        output = function["sig"]["output"]
        result = syntax_of_result.type(output) if output else None
        arguments = [f"a{place}: {type_}" for place, type_ in enumerate(types)]
        head = signature(syntax, "call", [outer, function["generics"]], arguments, result)
        if function["header"]["is_const"]:
            head = f"const {head}"

        names = [parameter.split(":")[0] for parameter in syntax.parameters(function["generics"])]
        if type_names := [name for name in names if not name.startswith("'")]:
            path += f"::{angled(type_names)}"
        return check(head, f"{path}({', '.join(f'a{place}' for place in range(len(types)))})")

    def shape(self, syntax: Syntax, path: str, item: Json, generics: Json) -> Iterator[str]:
        """Reads each public field of a struct or a variant, and builds one if users can."""
        item_kind, content = variant(item["inner"])
        form, layout = ("unit", []) if isinstance(content["kind"], str) else variant(content["kind"])
        ids = layout["fields"] if isinstance(layout, dict) else layout
        has_private_fields = layout["has_stripped_fields"] if isinstance(layout, dict) else None in ids
        fields = [self.item(id_) for id_ in ids if id_ is not None]
        types = {field["name"]: syntax.type(field["inner"]["struct_field"]) for field in fields}

        # Pointers, since a reference would be coerced to the type that is asked for.
        bindings = "".join(f"{name}: f_{name}, " for name in types)
        reads = "".join(f"let _: *const {type_} = &raw const *f_{name}; " for name, type_ in types.items())
        if types or item_kind == "variant":
            head = signature(syntax, "read", [generics], [f"it: &{syntax.self_type}"], None)
            yield check(head, f"if let {path} {{ {bindings}.. }} = it {{ {reads}}}")

        if is_exhaustive(item) and not has_private_fields:
            if form == "unit":
                literal = path
            elif form == "tuple":
                literal = f"{path}({', '.join(f'f_{name}' for name in types)})"
            else:
                literal = f"{path} {{ {bindings}}}"
            arguments = [f"f_{name}: {type_}" for name, type_ in types.items()]
            yield check(signature(syntax, "build", [generics], arguments, syntax.self_type), literal)

    def enum(self, syntax: Syntax, path: str, item: Json) -> Iterator[str]:
        content = item["inner"]["enum"]
        variants = [self.item(id_) for id_ in content["variants"]]
        for each in variants:
            yield from self.shape(syntax, f"{path}::{each['name']}", each, content["generics"])
        if is_exhaustive(item):
            arms = " ".join(f"{path}::{each['name']} {{ .. }} => {{}}" for each in variants)
            head = signature(syntax, "exhaust", [content["generics"]], [f"it: {syntax.self_type}"], None)
            yield check(head, f"match it {{ {arms} }}")

    def impls(self, ids: list[int]) -> Iterator[str]:
        """Calls each method, and asks for each trait. Traits with the same type and generics share a line."""
        traits = defaultdict(list)
        for id_ in ids:
            impl = self.item(id_)["inner"]["impl"]
            if impl["blanket_impl"] or impl["is_negative"]:
                continue
            if not impl["trait"]:
                yield from self.members(impl)
            elif self.definition(impl["trait"]["id"])[-1] not in UNSTABLE_TRAITS:
                syntax = replace(self.syntax, elided="'this")
                syntax = replace(syntax, self_type=syntax.type(impl["for"]))
                constraints = []
                for member in map(self.item, impl["items"]):
                    if associated := member["inner"].get("assoc_type"):
                        constraints.append(f"{member['name']} = {syntax.type(associated['type'])}")
                traits[syntax.self_type, json.dumps(impl["generics"])].append(syntax.path(impl["trait"], constraints))

        for (type_, generics), bounds in traits.items():
            result = f"&'this (impl ?Sized + {' + '.join(bounds)})"
            head = signature(self.syntax, "implements", [json.loads(generics)], [f"it: &'this {type_}"], result)
            yield check(head, "it")

    def members(self, impl: Json) -> Iterator[str]:
        own_type = self.syntax.type(impl["for"]).replace("'_", "'this_type")
        generics = impl["generics"]
        if "'this_type" in own_type:
            lifetime = {"name": "'this_type", "kind": {"lifetime": {"outlives": []}}}
            generics = {**generics, "params": [lifetime, *generics["params"]]}

        syntax = replace(self.syntax, self_type=own_type)
        for member in map(self.item, impl["items"]):
            kind, content = variant(member["inner"])
            path = f"<{own_type}>::{member['name']}"
            if kind == "function":
                yield self.call(syntax, path, content, generics)
            else:
                yield f"const _: {syntax.type(content['type'])} = {path};"

    def trait(self, path: str, content: Json) -> Iterator[str]:
        methods = [(member["name"], member["inner"]["function"]) for member in map(self.item, content["items"])]
        for implementor in ("Least", "Most"):
            yield f"impl {path} for {implementor} {{"
            for name, function in methods:
                if implementor == "Most" or not function["has_body"]:
                    yield f"    {self.method_head(name, function)} {{ loop {{}} }}"
            yield "}"

        if content["is_dyn_compatible"]:
            bounds = " + ".join(filter(None, ["?Sized", path, self.syntax.bounds(content["bounds"])]))
            yield check(f"fn object(it: Box<dyn {path}>) -> Box<impl {bounds}>", "it")
        yield from self.impls(content["implementations"])

    def method_head(self, name: str, function: Json) -> str:
        arguments = []
        for argument, type_ in function["sig"]["inputs"]:
            arguments.append(f"{'self' if argument == 'self' else '_'}: {self.syntax.type(type_)}")
        output = function["sig"]["output"]
        result = self.syntax.type(output) if output else None
        return signature(self.syntax, name, [function["generics"]], arguments, result)


def main(files: list[str]) -> None:
    public_paths: dict[tuple[str, ...], str] = {}
    crates = [Crate(Path(file), public_paths) for file in sorted(files)]
    lines = [line for crate in crates for line in crate.checks()]
    print(HEADER, *lines, sep="\n")


if __name__ == "__main__":
    main(sys.argv[1:])
