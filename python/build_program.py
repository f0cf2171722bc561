"""The step of the build that compiles the Go program into the wheel."""

import os
import shutil
import subprocess
import sysconfig
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class BuildProgram(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        go = shutil.which("go")
        if go is None:
            raise RuntimeError("building twicesat needs Go on the PATH; see https://go.dev/dl/")
        host = "-".join(subprocess.check_output([go, "env", "GOHOSTOS", "GOHOSTARCH"], text=True).split())
        platforms = {host: sysconfig.get_platform().replace("-", "_").replace(".", "_")} | self.config["platforms"]
        target = os.environ.get("TWICESAT_TARGET", host)
        if target not in platforms:
            raise RuntimeError(f"TWICESAT_TARGET is {target!r}, and must be one of {', '.join(platforms)}")
        system, processor = target.split("-")
        program = "python/src/twicesat/bin/twicesat" + (".exe" if system == "windows" else "")
        # The program must fit the tag, whatever "go env -w" has set. An empty value would not overrule that.
        environment = dict(os.environ, CGO_ENABLED="0", GOOS=system, GOARCH=processor, GOAMD64="v1", GOARM64="v8.0")
        command = [go, "build", "-trimpath", "-ldflags=-s", "-o", program, "./cmd/twicesat"]
        subprocess.run(command, cwd=self.root, env=environment, check=True)

        build_data["tag"] = f"py3-none-{platforms[target]}"
        build_data["pure_python"] = False
        build_data["artifacts"].append("/" + program)
