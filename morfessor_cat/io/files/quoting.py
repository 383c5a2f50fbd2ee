"""Spells an argument for the user's shell, so that a command in a message can be pasted."""

import re
import sys


def quoted(argument: str) -> str:
    if sys.platform == "win32":  # where cmd takes single quotation marks for ordinary characters
        # Backslashes are ordinary too, except before a quotation mark.
        return '"' + re.sub(r'(\\+)(?="|$)', r"\1\1", argument).replace('"', '""') + '"'
    return "'" + argument.replace("'", "'\\''") + "'"


def quoted_if_needed(argument: str) -> str:
    plain = r"[\w+:./\\-]+" if sys.platform == "win32" else r"(?a)[\w@%+=:,./-]+"
    return argument if re.fullmatch(plain, argument) else quoted(argument)
