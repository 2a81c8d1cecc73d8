"""Run chromasn from this folder, on a machine that has only Python.

    python run.py app         work in the browser, from your exports to the report
    python run.py demo        validate a simulated study and write its report
    python run.py test        run the tests
    python run.py --help      list chromasn's other commands, which run the same way

The first run installs what it needs into the folder .venv beside this file, and nowhere else.
"""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
LEAST_PYTHON = (3, 11)
INSTALL = [PYTHON, "-m", "pip", "install", "-q", "--disable-pip-version-check"]
# Few users have a compiler, and the newest release of a package may have no wheel for their system.
WHEELS_FIRST, WHEELS_ONLY = "--prefer-binary", "--only-binary=:all:"


def set_up(extras):
    """Install chromasn with these extras, unless that is done and nothing has changed since."""
    stamp = VENV / f"installed-{extras}"
    wanted = os.fsencode(ROOT) + (ROOT / "pyproject.toml").read_bytes()
    if PYTHON.exists() and stamp.exists() and stamp.read_bytes() == wanted:
        return
    print(f"Installing into {VENV}. This takes a few minutes, once.", file=sys.stderr)
    if not (PYTHON.exists() and any(PYTHON.parent.glob("pip*"))):
        # One whose Python is gone is begun afresh. Any other may be the user's own.
        step(
            [sys.executable, "-m", "venv", *([] if PYTHON.exists() else ["--clear"]), VENV],
            "Check that you may write to this folder. On Debian and Ubuntu, install python3-venv.",
        )
    step(
        [*INSTALL, WHEELS_FIRST, "-e", "."],
        "Check the internet connection and any proxy. A very new Python may lack some "
        "packages. On Windows for ARM, the x64 edition of Python has them all.",
    )
    with compiling():  # which the first run would otherwise wait for
        packages = list(packages_of(extras))
        together = [*INSTALL, WHEELS_ONLY, *(package for _, package in packages)]
        if not succeeds(together, stderr=subprocess.DEVNULL):
            install_each(packages, stamp)
    stamp.write_bytes(wanted)


def install_each(packages, stamp):
    for extra, package in packages:
        if not succeeds([*INSTALL, WHEELS_ONLY, package]):
            print(
                f"Going on without {package}, of the '{extra}' extra, for the reason above. "
                f"To try again, delete {stamp}",
                file=sys.stderr,
            )


def compiling():
    """A process that compiles the kernels. If it fails, the first command will say why."""
    command = [PYTHON, "-m", "chromasn.study.warm_up"]
    return subprocess.Popen(command, cwd=ROOT, stderr=subprocess.DEVNULL)


def packages_of(extras):
    """Each extra's requirements, with those of the extras that it names."""
    import tomllib

    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    for extra in extras.split(","):
        for package in project["optional-dependencies"][extra]:
            if package.startswith("chromasn["):
                yield from packages_of(package[len("chromasn[") : -1])
            else:
                yield extra, package


def succeeds(command, **options):
    return not subprocess.call(command, cwd=ROOT, stdout=sys.stderr, **options)


def step(command, remedy):
    if not succeeds(command):
        sys.exit(f"The set-up failed, for the reason above. {remedy}")


def main(arguments):
    if not arguments:
        sys.exit(__doc__)
    if sys.version_info < LEAST_PYTHON:
        sys.exit(f"chromasn needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    if arguments[0] == "test":
        set_up("test")
        return subprocess.call([PYTHON, "-m", "pytest", *arguments[1:]], cwd=ROOT)
    set_up("app,pdf" if arguments[0] == "app" else "pdf")
    with subprocess.Popen([PYTHON, "-m", "chromasn", *arguments]) as command:
        try:
            return command.wait()
        except KeyboardInterrupt:  # it got the Ctrl-C too, and is closing its files
            return command.wait()


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
