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
        program = "python/src/twicesat/bin/twicesat" + (".exe" if os.name == "nt" else "")
        # The wheel is tagged for this machine, whatever "go env -w" has set. An empty value would not overrule that.
        system, processor = subprocess.check_output([go, "env", "GOHOSTOS", "GOHOSTARCH"], text=True).split()
        environment = dict(os.environ, CGO_ENABLED="0", GOOS=system, GOARCH=processor, GOAMD64="v1", GOARM64="v8.0")
        command = [go, "build", "-trimpath", "-ldflags=-s", "-o", program, "./cmd/twicesat"]
        subprocess.run(command, cwd=self.root, env=environment, check=True)

        platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data["tag"] = f"py3-none-{platform}"
        build_data["pure_python"] = False
        build_data["artifacts"].append("/" + program)
