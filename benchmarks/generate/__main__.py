"""Write a seeded workbook of a given kind and size."""

import argparse
from pathlib import Path

from benchmarks.generate import gap, school, shifts, university
from benchmarks.generate.workbook import save

KINDS = {"university": university, "school": school, "shifts": shifts, "gap": gap}


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.generate", description=__doc__)
    commands = parser.add_subparsers(required=True)
    kinds = {name: commands.add_parser(name, help=str(kind.__doc__).splitlines()[0]) for name, kind in KINDS.items()}
    for name, command in kinds.items():
        command.add_argument("size", type=int, help="the pieces of work")
        command.add_argument("file", type=Path)
        command.add_argument("--seed", type=int, default=1)
        command.set_defaults(sheets=KINDS[name].sheets)
    kinds["shifts"].add_argument("--skill", type=float, default=0.33, help="the share of tasks that each person can do")
    kinds["gap"].add_argument("--type", dest="kind", choices=gap.TYPES, default="d")
    kinds["gap"].add_argument("--people", type=int, default=10)
    options = vars(parser.parse_args(arguments))
    sheets, size, file = (options.pop(name) for name in ("sheets", "size", "file"))
    save(sheets(size, **options), file)


if __name__ == "__main__":
    main()
