import sys

from field_unit.language.speaker import LANGUAGES
from field_unit.translating import catalogues
from field_unit.translating.extraction import Fault, Text, everything


def main() -> int:
    found = list(everything())
    problems = [f"{each.place}: {each.what}" for each in found if isinstance(each, Fault)]
    texts = [each for each in found if isinstance(each, Text)]
    for language in LANGUAGES[1:]:
        path, catalogue = catalogues.path_of(language), catalogues.read(language)
        catalogue = catalogues.in_step(catalogue, texts)
        path.write_bytes(catalogues.as_po(catalogue))
        path.with_suffix(".mo").write_bytes(catalogues.as_mo(catalogue))
        problems += catalogues.problems(catalogue)
    print(*problems or ["Every message is translated."], sep="\n")
    return bool(problems)


sys.exit(main())
