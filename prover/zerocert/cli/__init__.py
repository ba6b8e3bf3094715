"""The command `zerocert`.

Each command is the module of the same name in this package, and a line of `COMMANDS`. The module defines
either a function `command` or, if it has subcommands, a `typer.Typer` called `app`. Only the module of the
command that runs is imported.
"""

import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated, Any, NoReturn

import typer

from zerocert_check.errors import CheckError

from .common import complain

COMMANDS = (
    "prove",
    "audit",
    "explain",
    "export",
    "algebraic",
    "archive",
    "serve",
)


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    """Run a command and exit with its status. Set ZEROCERT_DEBUG=1 to see the traceback of a bug."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    if arguments is None:  # the process is ours, and start-up is most of a short command's time
        gc.set_threshold(50_000)  # imports make many objects and no garbage
        os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")  # spares a search of every package
    _prepare_streams()
    try:
        group = _group(words[:1] if words and words[0] in COMMANDS else COMMANDS)
        try:
            group.main(_shield_formulas(group, words), prog_name="zerocert", windows_expand_args=False)
        finally:
            sys.stdout.flush()
    except KeyboardInterrupt:
        sys.exit(130)
    except BrokenPipeError:  # the reader has gone, as with `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(141)
    except CheckError as error:
        complain(str(error))
        sys.exit(error.status)
    except OSError as error:
        complain(f"{error.filename}: {error.strerror}" if error.filename else error.strerror or str(error))
        sys.exit(2)
    except Exception as error:
        if os.environ.get("ZEROCERT_DEBUG"):
            raise
        complain(f"this is a bug in zerocert: {type(error).__name__}: {error} (ZEROCERT_DEBUG=1 shows where)")
        sys.exit(3)
    sys.exit(0)


def _prepare_streams() -> None:
    """No character may fail to print, and a stream that the caller has closed is an empty one."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, mode))  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def _group(names: Sequence[str]) -> Any:
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        rich_markup_mode="markdown",
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_options)
    for name in names:
        module = import_module(f"{__name__}.{name}")
        if hasattr(module, "app"):
            app.add_typer(module.app, name=name)
        else:
            app.command(name)(module.command)
    return typer.main.get_command(app)


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"zerocert {version('zerocert')}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Decide whether an expression is identically zero, with a certificate for `zerocert-check`."""


def _shield_formulas(command: Any, words: list[str]) -> list[str]:
    """Move the arguments behind `--`, so that a formula such as `-cos(x) + 1` is not read as options."""
    if subcommands := getattr(command, "commands", None):
        if words and words[0] in subcommands:
            return [words[0], *_shield_formulas(subcommands[words[0]], words[1:])]
        return words
    takes_value = {"-h": False} | {
        name: not parameter.is_flag
        for parameter in command.params
        if parameter.param_type_name == "option"
        for name in parameter.opts
    }
    options: list[str] = []
    arguments: list[str] = []
    rest = iter(words)
    for word in rest:
        if word == "--":
            arguments.extend(rest)
        elif takes_value.get(word):
            if (value := next(rest, None)) is None:
                return [*options, word]  # the parser reports the missing value
            options += [word, value]
        elif word in takes_value or _looks_like_option(word, takes_value):
            options.append(word)
        else:
            arguments.append(word)
    return [*options, "--", *arguments] if arguments else options


def _looks_like_option(word: str, takes_value: dict[str, bool]) -> bool:
    """`--name`, `--name=value` or `-j4`. A misspelt long option is an option still, and gets its error."""
    if word.startswith("--"):
        return word[2:].partition("=")[0].replace("-", "_").isidentifier()
    return takes_value.get(word[:2], False) and word[2:].isdigit()
