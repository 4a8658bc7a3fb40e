"""The `niyamak` command, which is also manage.py."""

import io
import os
import sys
from importlib.metadata import version

from django.core.management import execute_from_command_line, load_command_class

from config.settings.environment import LOCAL_URL

# These need no database. They run without loading the apps, which is quicker and creates no data folder.
_CALCULATORS = {
    **dict.fromkeys(("tariff", "appraise", "investor", "incentives", "generation_cost"), "tariffs"),
    **dict.fromkeys(("rpo_assess", "rpo_check", "pooled_cost", "set_off"), "rpo"),
}

_USAGE = """Niyamak: renewable energy tariffs and purchase obligations for State Electricity Regulatory Commissions.

  niyamak demo                   serve a demonstration commission
  niyamak init                   set up a real installation
  niyamak serve                  serve it
  niyamak backup FILE            copy its database and uploads into one file
  niyamak restore FILE           bring them back, on either database
  niyamak verify                 check the audit trail, the orders, the files and the fund

  niyamak tariff CASE            compute a tariff from a file or a shipped case
  niyamak rpo_assess FILE        recompute an obligated entity's position
  niyamak rpo_check FILE         check a return's spreadsheet
  niyamak pooled_cost FILE       work out a licensee's pooled cost of purchase
  niyamak set_off FILE FILE      set generation off against consumption, block by block
  niyamak appraise FILE          compare the after-tax returns of plants
  niyamak investor FILE          find the return that a tariff gives its investor
  niyamak incentives FILE        rank subsidies, soft loans and tax reliefs
  niyamak generation_cost FILE   cost a station, and choose between supplies

Add --help to a command for its options. `niyamak help` also lists Django's own commands.
"""


def main() -> None:
    arguments = sys.argv[1:]
    # A redirected stream on Windows would otherwise fail on ₹.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8")
    if not arguments or arguments[0] in ("--help", "-h", "--version"):
        sys.stdout.write(f"{version('niyamak')}\n" if arguments == ["--version"] else _USAGE)
        return
    if arguments[0] == "demo" or "--demo" in arguments:
        os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings.demo"
    elif arguments[0] in (*_CALCULATORS, "help"):
        os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings.base"
    else:
        os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings.installation")
    if arguments[0] != "check":
        # Until it is given an address it answers only this machine, which needs no HTTPS. `check` is left to
        # judge the settings that gunicorn would get.
        os.environ["NIYAMAK_URL"] = os.environ.get("NIYAMAK_URL") or LOCAL_URL
    try:
        line = ["niyamak", *(argument for argument in arguments if argument != "--demo")]
        if app := _CALCULATORS.get(arguments[0]):
            load_command_class(app, arguments[0]).run_from_argv(line)
        else:
            execute_from_command_line(line)
        sys.stdout.flush()
    except BrokenPipeError:
        # The reader, such as `head`, has had enough. Python would fail again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
