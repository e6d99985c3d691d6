"""What the source must be like, for every text to reach its reader in the reader's language."""

import ast
import re
from pathlib import Path

from drivers.errors import FieldUnitError
from field_unit.translating.extraction import ROOT

CODES = Path(__file__).with_name("error_codes.txt")
_SENTENCE = re.compile(r"[A-Z{].* .* .*[.}]")
_BUILDERS = ("Message", "Remedy")


def calls(modules):
    for path, tree in modules.items():
        for node in ast.walk(tree):
            if isinstance(node, ast.Call):
                name = getattr(node.func, "id", None) or getattr(node.func, "attr", "")
                yield f"{path}:{node.lineno}", name, node


def error_kinds(kind=FieldUnitError):
    return {kind.__name__: kind}.items() | {
        pair for each in kind.__subclasses__() for pair in error_kinds(each)
    }


def bare_texts(node):
    """Every string that is neither a message's, a help text, a summary nor a docstring."""
    is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    is_message = isinstance(node, ast.Call) and ast.unparse(node.func).startswith(
        (*_BUILDERS, "routes.")
    )
    if is_docstring or is_message:
        return
    if isinstance(node, ast.JoinedStr):
        yield "".join(
            getattr(part, "value", None) if isinstance(part, ast.Constant) else "{}"
            for part in node.values
        )
    elif isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.value
    else:
        for child in ast.iter_child_nodes(node):
            yield from bare_texts(child)


def test_no_sentence_stands_outside_a_message(modules, extracted):
    known = "\n".join(each.english for each in extracted if each.file == "field_unit/cli")  # help
    # For programmers, or written into files.
    elsewhere = ("translating/", "web/openapi.py", "web/routing.py", "format/shapes.py")
    bare = [
        (path, text)
        for path, tree in modules.items()
        if not any(part in path for part in elsewhere)
        for text in bare_texts(tree)
        if _SENTENCE.fullmatch(text) and len(re.findall(r"[a-z]{2,} [a-z]{2,}", text)) > 1
        if not all(part in known for part in text.split("{}"))
    ]
    assert bare == []


def test_every_error_is_raised_with_a_message_and_a_code(modules, extracted):
    kinds = dict(error_kinds())  # extracting has imported them all
    general = {"failed", "bad_input", "device_failed"}
    raised = [(place, kinds[name], call) for place, name, call in calls(modules) if name in kinds]
    assert len(raised) > 300
    for place, kind, call in raised:
        assert not any(isinstance(each, ast.Constant | ast.JoinedStr) for each in call.args[:1]), (
            place
        )
        assert kind.code not in general or "code" in {each.arg for each in call.keywords}, place


def test_no_error_code_is_lost(modules):
    """Scripts rely on them. Add a new one to error_codes.txt, and never take one out."""
    source = "\n".join((ROOT / path).read_text() for path in modules)
    listed = set(CODES.read_text().split())
    assert {code for code in listed if f'"{code}"' not in source} == set()
    assert set(re.findall(r'\bcode ?= ?"([a-z_]+)"', source)) - listed == set()


def test_no_remedy_sends_a_phone_to_the_command_line(modules):
    def on_the_page(name, call):
        keywords = [each.value for each in call.keywords if each.arg == "page"]
        wordings = [*call.args, *keywords] if name in _BUILDERS else []
        return [each.value for each in wordings if isinstance(each, ast.Constant)]

    terminal_only = ("field_unit/cli/", "controller/doctor/", "unit/client.py")
    assert [
        (place, text)
        for place, name, call in calls(modules)
        if not any(part in place for part in terminal_only)
        for text in on_the_page(name, call)
        if re.search(r"`field-unit|(^| )--\w", text)
    ] == []


def test_every_public_class_says_what_it_is(modules):
    assert [
        f"{path}: {node.name}"
        for path, tree in modules.items()
        for node in tree.body
        if isinstance(node, ast.ClassDef) and node.name[0] != "_" and not ast.get_docstring(node)
    ] == []
