"""A packed package has the jar. One that is installed from a clone builds it here."""

import shutil
import subprocess
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py

HERE = Path(__file__).resolve().parent


def build_jar(into: Path) -> None:
    root = HERE.parents[2]
    maven = shutil.which("mvn")
    if not (root / "pom.xml").exists():
        raise SystemExit("lockstep: the jar is built from the whole repository, which is not here")
    if maven is None:
        raise SystemExit(
            "lockstep: Maven is needed to build the jar. "
            "Install it, as with 'apt install maven' or 'brew install maven'"
        )
    command = [maven, "-B", "-q", "-Dmaven.test.skip", "package"]
    if subprocess.run(command, cwd=root, stdin=subprocess.DEVNULL).returncode != 0:
        raise SystemExit("lockstep: Maven could not build the jar. It needs a JDK of version 17 or later")
    built = [root / "target" / name for name in ("lockstep.jar", "THIRD-PARTY-NOTICES.txt")]
    for file in [*built, *root.glob("config/*.options")]:
        shutil.copy(file, into)


class BuildWithJar(build_py):
    def run(self) -> None:
        super().run()
        if not (HERE / "lockstep" / "lockstep.jar").exists():
            build_jar(Path(self.build_lib, "lockstep"))


setup(cmdclass={"build_py": BuildWithJar})
