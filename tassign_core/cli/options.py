"""Arguments and options that several commands take."""

from pathlib import Path

import click

PATH = click.Path(path_type=Path, readable=False)  # the readers say what is wrong with a file
file_argument = click.argument("file", type=PATH)
out_option = click.option("--out", "-o", type=PATH, help="Write into a copy here, and leave FILE as it is.")
json_option = click.option("--json", "as_json", is_flag=True, help="Print the result as one JSON object.")
