"""Checks the files that .ci/release has put in dist/. It needs Linux."""

import hashlib
import re
import shutil
import struct
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
DIST = ROOT / "dist"


def run(*command: str | Path, cwd: Path = ROOT, env: dict[str, str] | None = None) -> str:
    return subprocess.check_output(command, cwd=cwd, env=env, text=True).strip()


VERSION = run(sys.executable, "-m", "hatchling", "version")
HOST = "-".join(run("go", "env", "GOHOSTOS", "GOHOSTARCH").split())

# For each target, how its wheel's name ends, and what file(1) says of a program for it.
TARGETS = {
    "linux-amd64": ("musllinux_1_1_x86_64", r"ELF 64-bit .*x86-64.*statically linked"),
    "linux-arm64": ("musllinux_1_1_aarch64", r"ELF 64-bit .*aarch64.*statically linked"),
    "darwin-amd64": ("macosx_*_x86_64", r"Mach-O 64-bit .*x86_64"),
    "darwin-arm64": ("macosx_*_arm64", r"Mach-O 64-bit .*arm64"),
    "windows-amd64": ("win_amd64", r"PE32\+ .*x86-64"),
    "windows-arm64": ("win_arm64", r"PE32\+ .*(Aarch64|ARM64)"),
}


def wheel_of(target: str) -> Path:
    ending, _ = TARGETS[target]
    [wheel] = DIST.glob(f"twicesat-{VERSION}-py3-none-*{ending}.whl")
    return wheel


def platforms_of(wheel: Path) -> list[str]:
    return wheel.stem.split("-")[-1].split(".")


def unpack_program(target: str, folder: Path) -> Path:
    """Unpack the target's archive, and return the program in it."""
    name = f"twicesat-{VERSION}-{target}"
    archive, program = (".zip", "twicesat.exe") if target.startswith("windows") else (".tar.gz", "twicesat")
    shutil.unpack_archive(DIST / (name + archive), folder)
    return folder / name / program


def test_checksums_cover_every_file() -> None:
    files = [path for path in DIST.iterdir() if path.name != "SHA256SUMS"]
    assert len(files) == 2 * len(TARGETS)
    lines = {f"{hashlib.sha256(path.read_bytes()).hexdigest()}  {path.name}" for path in files}
    assert set((DIST / "SHA256SUMS").read_text().splitlines()) == lines


def test_everyone_may_read_the_files() -> None:
    assert {path.stat().st_mode & 0o444 for path in DIST.iterdir()} == {0o444}


@pytest.mark.parametrize("target", TARGETS)
def test_archive_holds_the_program_of_its_name(target: str, tmp_path: Path) -> None:
    program = unpack_program(target, tmp_path)
    _, header = TARGETS[target]
    assert re.match(header, run("file", "--brief", program))

    system, processor = target.split("-")
    oldest_processor = "GOAMD64=v1" if processor == "amd64" else "GOARM64=v8.0"
    build = set(run("go", "version", "-m", program).split())
    assert {"github.com/twicesat/twicesat/cmd/twicesat", "CGO_ENABLED=0"} <= build
    assert {f"GOOS={system}", f"GOARCH={processor}", oldest_processor} <= build


@pytest.mark.parametrize("target", TARGETS)
def test_wheel_holds_the_same_program(target: str, tmp_path: Path) -> None:
    wheel = wheel_of(target)
    run("unzip", "-q", wheel, "-d", tmp_path)
    [program] = (tmp_path / "twicesat/bin").iterdir()
    archived = unpack_program(target, tmp_path)
    assert program.name == archived.name
    assert program.read_bytes() == archived.read_bytes()
    assert program.stat().st_mode & 0o111 == 0o111

    lines = (tmp_path / f"twicesat-{VERSION}.dist-info/WHEEL").read_text().splitlines()
    tags = {line for line in lines if line.startswith("Tag: ")}
    assert tags == {f"Tag: py3-none-{platform}" for platform in platforms_of(wheel)}


@pytest.mark.parametrize("target", ["linux-amd64", "linux-arm64"])
def test_linux_tags_name_one_processor(target: str) -> None:
    processor = "x86_64" if target == "linux-amd64" else "aarch64"
    libraries = ["manylinux2014", "manylinux_2_17", "musllinux_1_1"]
    assert platforms_of(wheel_of(target)) == [f"{library}_{processor}" for library in libraries]


@pytest.mark.parametrize("target", ["darwin-amd64", "darwin-arm64"])
def test_macos_tag_is_the_oldest_that_the_program_allows(target: str, tmp_path: Path) -> None:
    program = unpack_program(target, tmp_path).read_bytes()
    # The load command LC_BUILD_VERSION, its size and the platform macOS. The oldest version follows.
    command = struct.pack("<III", 0x32, 24, 1)
    _, minor, major = struct.unpack_from("<BBH", program, program.index(command) + len(command))
    [platform] = platforms_of(wheel_of(target))
    assert platform.startswith(f"macosx_{major}_{minor}_")


def check_command(command: Path, folder: Path) -> None:
    """Run the command in the folder, which is all its PATH."""
    environment = {"PATH": str(folder)}
    expected = f"twicesat version {VERSION}"
    if (ROOT / ".git").is_dir():
        expected += " commit " + run("git", "rev-parse", "HEAD")
        if run("git", "status", "--porcelain"):
            expected += " (modified)"
    assert run(command, "--version", cwd=folder, env=environment) == expected

    # The complete graph on four vertices has 41 edge covers: OEIS A006129.
    (folder / "k4.edges").write_text("a b\na c\na d\nb c\nb d\nc d\n")
    answer = run(command, "count", "k4.edges", "--problem", "edge-covers", cwd=folder, env=environment)
    assert "c s exact arb int 41" in answer.splitlines()


def test_archive_works_without_go(tmp_path: Path) -> None:
    check_command(unpack_program(HOST, tmp_path), tmp_path)


def test_wheel_works_without_go(tmp_path: Path) -> None:
    environment = {"PATH": str(tmp_path)}
    python = tmp_path / "venv/bin/python"
    run(sys.executable, "-m", "venv", tmp_path / "venv")
    # pip chooses among all the wheels by their tags.
    run(python, "-m", "pip", "install", "--no-index", "--find-links", DIST, "twicesat", cwd=tmp_path, env=environment)
    check_command(tmp_path / "venv/bin/twicesat", tmp_path)

    script = "import twicesat; print(twicesat.count([[1, 2], [-2, 3]]).exact)"
    assert run(python, "-c", script, cwd=tmp_path, env=environment) == "4"
