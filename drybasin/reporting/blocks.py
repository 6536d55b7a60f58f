"""The blocks of a dossier that only name a picture, which is drawn when the page is made."""

from typing import Any

from drybasin.pages.html import Block


def figure_block(name: str, description: str, **data: Any) -> Block:
    """The picture that `reporting.page` knows by `name`, with its alt text and the data from which it is drawn."""
    return {"kind": "figure", "name": name, "alt": description, "data": data}
