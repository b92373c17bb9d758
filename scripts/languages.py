"""Bring the files in tarvos3d/languages up to date with the texts in the code, or begin one: languages.py [CODE]"""

import ast
import sys
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po, write_po

PACKAGE = Path(__file__).resolve().parents[1] / "tarvos3d"
KEYWORDS = {"tr": (1,), "to_translate": (1,), "trn": (1, 2), "trc": ((1, "c"), 2)}


def marked_calls(file, keywords, comment_tags, options):
    """An extractor for Babel. Its own one does not look into f-strings before Python 3.12."""
    for node in ast.walk(ast.parse(file.read())):
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id in keywords:
            texts = [argument.value if isinstance(argument, ast.Constant) else None for argument in node.args]
            if texts and isinstance(texts[0], str):
                yield node.lineno, node.func.id, texts, []


def texts_in_the_code() -> Catalog:
    texts = Catalog(project="tarvos3d")
    for file, _, text, _, context in extract_from_dir(PACKAGE, [("**.py", marked_calls)], keywords=KEYWORDS):
        texts.add(text, locations=[(Path(file).as_posix(), None)], context=context)
    return texts


def updated(code: str, texts: Catalog) -> Catalog:
    """What is new has an empty translation, and what has gone is dropped."""
    path, catalogue = PACKAGE / "languages" / f"{code}.po", Catalog(locale=code, project="tarvos3d", fuzzy=False)
    catalogue.version = catalogue.msgid_bugs_address = catalogue.last_translator = catalogue.language_team = ""
    catalogue.header_comment = "# The texts of tarvos3d. Keep every {place} and every `keyword` as it is."
    old = Catalog(locale=code)
    if path.exists():
        with path.open("rb") as file:
            old = read_po(file)
    for text in list(texts)[1:]:
        known = old.get(text.id, text.context)
        catalogue.add(text.id, known.string if known else None, text.locations, context=text.context)
    return catalogue


def save(catalogue: Catalog) -> None:
    with (PACKAGE / "languages" / f"{catalogue.locale}.po").open("wb") as file:
        write_po(file, catalogue, width=120, sort_by_file=True, include_lineno=False)


def main() -> None:
    texts = texts_in_the_code()
    for code in sys.argv[1:] or [path.stem for path in (PACKAGE / "languages").glob("*.po")]:
        save(catalogue := updated(code, texts))
        missing = sum(not (all(text.string) if text.pluralizable else text.string) for text in catalogue)
        print(f"{code}: {len(catalogue):,} texts, {missing:,} without a translation")


if __name__ == "__main__":
    main()
