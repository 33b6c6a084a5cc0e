"""A user's program, named by a command with placeholders."""

import os
import re
import shlex
import shutil
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from cutnodes.config.loading import within
from cutnodes.experiments.plan.digests import digest, file_digest
from cutnodes.experiments.plan.paths import not_found
from cutnodes.networks.errors import InputError, shown

#: Doubled braces around a name stand for single ones.
_PLACEHOLDER = re.compile(r"\{(\{[^\W\d][\w-]*\})\}|\{([^\W\d][\w-]*)\}")
_SHELL_OPERATOR = re.compile(r"\|\|?|&&?|;|[12&]?>>?.*|<.*")


@dataclass(frozen=True)
class Program:
    words: tuple[str, ...]
    folder: Path  # where it runs
    input: str = "cut"  # the format of its instance
    stdin: bool = False  # whether that is its standard input
    patterns: tuple[tuple[str, str], ...] = ()  # for its value, its seconds and other metrics

    @property
    def placeholders(self) -> list[str]:
        return [found[2] for word in self.words for found in _PLACEHOLDER.finditer(word) if found[2]]

    def arguments(self, values: Mapping[str, Any]) -> list[str]:
        """A placeholder without a value stays. A value never splits a word, whatever it holds."""

        def fill(found: re.Match[str]) -> str:
            value = found[1] or values.get(found[2], found[0])
            return str(value).lower() if isinstance(value, bool) else str(value)

        return [_PLACEHOLDER.sub(fill, word) for word in self.words]

    def executable(self, values: Mapping[str, Any]) -> Path:
        name = os.path.expanduser(self.arguments(values)[0])
        path = self.folder / name
        if "/" not in name:
            if found := shutil.which(name):
                return Path(found).absolute()
            hint = f" For the one in {self.folder}, write ./{name}." if os.path.isfile(path) else ""
            raise InputError(f"there is no program {shown(name)} on the PATH.{hint}")
        if not os.path.isfile(path):
            raise InputError(f"{not_found(name, [self.folder])} Build the program first.")
        if not os.access(path, os.X_OK):
            raise InputError(f"{path} is not executable. Run `chmod +x` on it, or name its interpreter first.")
        return path

    def version(self, values: Mapping[str, Any]) -> str:
        """Changes with the command and with every file that it names under these values."""
        name, *others = self.arguments(values)
        program = [] if _PLACEHOLDER.search(name) else [self.executable(values)]
        files = [file_digest(file) for file in (*program, *named_files(others, self.folder))]
        return digest(self.words, self.input, self.stdin, self.patterns, files)


def find_program(entry: Mapping[str, Any], parameters: Mapping[str, Any], folders: Sequence[Path]) -> Program:
    """It runs in the folder that holds most of the files that it names, given some values of its parameters."""
    command, patterns = entry["command"], entry.get("parse", {})
    words = _split(command) if isinstance(command, str) else tuple(map(str, command))
    if not words or any("\0" in word for word in words):
        raise InputError("the command must name a program and its arguments, as in './gus {instance}'.")
    for key, pattern in patterns.items():
        with within(f"parse: {key}"):
            _check_pattern(pattern)
    form = entry.get("input", "cut"), entry.get("stdin", False), tuple(sorted(patterns.items()))
    candidates = [Program(words, folder.absolute(), *form) for folder in folders]
    return max(candidates, key=lambda each: len(named_files(each.arguments(parameters), each.folder)))


def named_files(words: Iterable[str], folder: Path) -> list[Path]:
    """The files that these words name: whole, after an `=`, after a one-letter option, or within a script."""
    names = [
        name
        for word in words
        for name in (word, word.partition("=")[2], word[2:] * word.startswith("-"), *word.split())
    ]
    return [folder / name for name in dict.fromkeys(names) if os.path.isfile(folder / name)]


def _check_pattern(pattern: str) -> None:
    try:
        groups = re.compile(pattern).groups
    except re.error as error:
        raise InputError(f"it is no regular expression: {error}.") from None
    if groups != 1:
        hint = " Write any other group as (?:...), and a bracket itself as \\(." * (groups > 1)
        raise InputError(f"the pattern needs one group around the number, as in 'flow: (\\d+)'.{hint}")


def _split(command: str) -> tuple[str, ...]:
    try:
        words = shlex.split(command)
    except ValueError as error:
        raise InputError(f"cannot split the command into words: {str(error).lower()}.") from None
    for word in words:
        if _SHELL_OPERATOR.fullmatch(word) and not any(quote + word in command for quote in "'\"\\"):
            cure = "Write `stdin: true` instead." if word.startswith("<") else "Put that in a script."
            raise InputError(f"a command runs without a shell, so {shown(word)} cannot work. {cure}")
    return tuple(words)
