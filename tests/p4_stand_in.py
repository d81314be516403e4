#!/usr/bin/env -S python3 -S
"""Stands in for `p4 -G`, as Perforce's command reference describes it. It opens no connection.

Each server is a JSON file in the folder `p4d`, beside the folder that holds this program. The default server is `east`,
and the default client `mine`. Commands that start with `set-` are for tests, and are none of Perforce's.
"""

import json
import marshal
import os
import re
import sys
from pathlib import Path
from typing import Any, NoReturn

TOP = Path(__file__).resolve().parent.parent
Fields = dict[str, Any]


def say(code: str, **fields: Any) -> None:
    record = {"code": code, **fields}
    encoded = {key.encode(): value.encode() if isinstance(value, str) else value for key, value in record.items()}
    marshal.dump(encoded, sys.stdout.buffer, 0)


def say_empty(text: str) -> None:
    say("error", data=text + "\n", severity=2, generic=17)


def fail(text: str) -> NoReturn:
    say("error", data=text + "\n", severity=3, generic=1)
    sys.exit(1)


def escape(name: str) -> str:
    return re.sub(r"[%@#*]", lambda found: f"%{ord(found[0]):02X}", name)


def unescape(name: str) -> str:
    return re.sub(r"%(25|40|23|2A)", lambda found: chr(int(found[1], 16)), name)


def match(pattern: str, path: str) -> re.Match[str] | None:
    return re.fullmatch(re.escape(pattern).replace(r"\.\.\.", "(.*)").replace(r"\*", "([^/]*)"), path)


def select(server: Fields, spec: str) -> list[Fields]:
    """The revision of each file that `spec` names, deleted ones too."""
    pattern, mark, revision = re.fullmatch(r"([^@#]*)([@#]?)(.*)", spec).groups()
    found = [it for it in server["revisions"] if match(pattern, it["depotFile"])]
    if mark == "#":
        found = [it for it in found if it["rev"] == revision]
    elif revision.isdigit():
        found = [it for it in found if int(it["change"]) <= int(revision)]
    elif re.fullmatch(r"\d{4}/\d\d/\d\d", revision):
        # Change N is submitted on day N of 2020.
        found = [it for it in found if f"2020/01/{int(it['change']):02}" < revision]
    elif revision in server["labels"]:
        found = [it for it in found if server["labels"][revision].get(it["depotFile"]) == it["rev"]]
    elif mark:
        fail(f"Invalid changelist/client/label/date '@{revision}'.")
    return list({it["depotFile"]: it for it in found}.values())


def facts(revision: Fields) -> Fields:
    return {key: value for key, value in revision.items() if key != "hex"}


def print_files(server: Fields, arguments: list[str]) -> None:
    found = select(server, arguments[-1])
    if not found:
        say_empty(f"{arguments[-1]} - no such file(s).")
    for revision in found:
        content = bytes.fromhex(revision["hex"])
        if "-o" in arguments:
            Path(arguments[arguments.index("-o") + 1]).write_bytes(content)
            continue
        say("stat", **facts(revision))
        if revision["type"] == "utf16":
            content = content.decode("utf-16").encode()
        if revision["action"] != "delete":
            for start in [*range(0, len(content), 4096), len(content)]:
                say("binary" if revision["type"] == "binary" else "text", data=content[start : start + 4096])


def with_wildcards_filled(pattern: str, parts: tuple[str, ...]) -> str:
    rest = iter(parts)
    return re.sub(r"\.\.\.|\*", lambda _: next(rest), pattern)


def local_path(client: Fields, depot_file: str) -> Path | None:
    for line in reversed(client["view"]):
        left, right = (word.strip('"') for word in re.findall(r'"[^"]*"|\S+', line))
        if found := match(left.lstrip("-+"), depot_file):
            inner = with_wildcards_filled(right, found.groups()).split("/", 3)[3]
            return None if left.startswith("-") else Path(client["root"], unescape(inner))
    return None


def sync(server: Fields, client: Fields, arguments: list[str]) -> None:
    for spec in (it for it in arguments if not it.startswith("-")):
        wanted = {it["depotFile"]: it for it in select(server, spec) if it["action"] != "delete"}
        held = [name for name in client["have"] if match(spec.split("@")[0], name)]
        due = [name for name in sorted({*wanted, *held}) if client["have"].get(name) != wanted.get(name, {}).get("rev")]
        due = [(name, path) for name in due if (path := local_path(client, name))]
        if not due:
            say_empty(f"{spec} - file(s) up-to-date.")
        for name, path in due:
            if path.exists() and path.stat().st_mode & 0o200:
                say("info", data=f"{name} - can't update modified file {path}", level=0)
                continue
            say("stat", depotFile=name, clientFile=str(path), action="updated" if name in wanted else "deleted")
            if "-n" in arguments:
                continue
            path.unlink(missing_ok=True)
            client["have"].pop(name, None)
            if name in wanted:
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(bytes.fromhex(wanted[name]["hex"]))
                path.chmod(0o555 if "+x" in wanted[name]["type"] else 0o444)
                client["have"][name] = wanted[name]["rev"]


def client_form(server: Fields, name: str, flag: str) -> None:
    client = server["clients"].get(name)
    if flag == "-i":
        form = {key.decode(): value.decode() for key, value in marshal.load(sys.stdin.buffer).items()}
        if form["Description"] != "Two\nlines\n" or form["Root"] != client["root"]:
            fail("Error in client specification.")
        client["view"] = [form[f"View{index}"] for index in range(sum(key.startswith("View") for key in form))]
        say("info", data=f"Client {name} saved.", level=0)
    elif client:
        view = {f"View{index}": line for index, line in enumerate(client["view"])}
        say("stat", Client=name, Update="2020/01/01 00:00:00", Description="Two\nlines\n", Root=client["root"], **view)
    else:
        say("stat", Client=name, Root=os.getcwd(), View0=f"//depot/... //{name}/...")


def submit(server: Fields) -> None:
    """Makes `//depot` what the folder `depot` is now."""
    change = str(max((int(it["change"]) for it in server["revisions"]), default=0) + 1)
    heads = {it["depotFile"]: it for it in select(server, "//...")}
    now = {name: {"action": "delete", "type": "text", "hex": ""} for name in heads}
    for path in (it for it in sorted((TOP / "depot").rglob("*")) if it.is_symlink() or it.is_file()):
        content = os.readlink(path).encode() + b"\n" if path.is_symlink() else path.read_bytes()
        kind = "utf16" if content.startswith(b"\xff\xfe") else "binary" if b"\0" in content else "text"
        kind = "symlink" if path.is_symlink() else kind + "+x" * bool(path.stat().st_mode & 0o100)
        now["//" + escape(str(path.relative_to(TOP)))] = {"action": "edit", "type": kind, "hex": content.hex()}
    for name, file in now.items():
        head = heads.get(name, {"rev": "0"})
        if any(head.get(key) != value for key, value in file.items()):
            server["revisions"].append({"depotFile": name, "rev": str(int(head["rev"]) + 1), "change": change, **file})


def run(server: Fields, host: str, client: str, command: str, arguments: list[str]) -> None:
    if command == "info":
        say("stat", clientName=client, serverAddress=f"{host}.example.test:1666", caseHandling="sensitive")
    elif command == "changes":
        changes = [int(it["change"]) for it in select(server, arguments[-1])]
        if changes:
            say("stat", change=str(max(changes)), status="submitted")
    elif command == "files":
        for revision in select(server, arguments[-1]):
            say("stat", **facts(revision))
    elif command == "labels":
        for label in (it for it in server["labels"] if select(server, f"{arguments[-1]}@{it}")):
            say("stat", label=label)
    elif command == "print":
        print_files(server, arguments)
    elif command == "client":
        client_form(server, client, arguments[0])
    elif command == "sync":
        sync(server, server["clients"][client], arguments)
    elif command == "set-depot":
        submit(server)
    elif command == "set-label":
        named = [it for spec in arguments[1:] for it in select(server, spec)]
        server["labels"][arguments[0]] = {it["depotFile"]: it["rev"] for it in named}
    elif command == "set-client":
        server["clients"][client] = {"root": str(TOP / arguments[0]), "view": arguments[1:], "have": {}}
    else:
        fail("Unknown command.  Try 'p4 help' for info.")


def main(arguments: list[str]) -> None:
    (TOP / "p4d").mkdir(exist_ok=True)
    with open(TOP / "p4d/log", "a", encoding="utf-8") as log:
        print(*arguments, *["(with a password)"] * ("P4PASSWD" in os.environ), file=log)
    options = {"-p": "east:1666", "-c": "mine"}
    while arguments[0].startswith("-"):
        flag = arguments.pop(0)
        if flag != "-G":
            options[flag] = arguments.pop(0)

    host = re.split(r"[.:]", options["-p"])[0]
    store = TOP / f"p4d/{host}.json"
    if not store.exists() and not arguments[0].startswith("set-"):
        sys.exit("Perforce client error:\n\tConnect to server failed; check $P4PORT.")
    server = json.loads(store.read_text()) if store.exists() else {"revisions": [], "labels": {}, "clients": {}}
    run(server, host, options["-c"], arguments[0], arguments[1:])
    store.write_text(json.dumps(server))


main(sys.argv[1:])
