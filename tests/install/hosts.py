# SPDX-License-Identifier: GPL-3.0-or-later
"""Hosts as network namespaces on one bridge, which run exported units in systemd's place."""

import configparser
import contextlib
import pathlib
import subprocess

import netns
from lab import Json

DESK = "192.0.2.100"


def isolate() -> bool:
    """Runs this script anew in a network namespace of its own. False if there can be none."""
    return netns.isolate("ip link add br0 type bridge && ip link add v0 type veth peer name v1")


def ip(*commands: str, on: list[str] | None = None) -> None:
    subprocess.run([*(on or []), "ip", "-batch", "-"], input="\n".join(commands) + "\n", text=True, check=True)


def read_unit(path: pathlib.Path) -> configparser.ConfigParser:
    unit = configparser.ConfigParser(interpolation=None)
    unit.read_string(path.read_text().replace("\\\n", " "))
    return unit


class Hosts(contextlib.ExitStack):
    """The hosts of `ss7lab export --json`, whose files are in `folder`. Each host's folder stands for its root."""

    def __init__(self, folder: pathlib.Path, daemons: list[Json]) -> None:
        super().__init__()
        self.folder = folder
        self.addresses = {daemon["host"]: daemon["address"] for daemon in daemons}
        self.enter: dict[str, list[str]] = {}
        self.units: dict[str, subprocess.Popen[bytes]] = {}

    def boot(self) -> None:
        ip("link set lo up", "link add br0 type bridge", f"address add {DESK}/24 dev br0", "link set br0 up")
        self.callback(ip, "link delete br0")
        for host, address in self.addresses.items():
            self.connect(host, address)
            root = self.folder / host
            for config in root.glob("etc/ss7lab/*/*.cfg"):
                config.write_text(config.read_text().replace(" /etc/", f" {root}/etc/"))
            for unit in read_unit(root / "etc/systemd/system/ss7lab-exported.target")["Unit"]["Wants"].split():
                self.start(host, unit)

    def connect(self, host: str, address: str) -> None:
        command = ["unshare", "--net", "sh", "-c", "echo && exec cat"]
        holder = self.enter_context(subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE))
        holder.stdout.readline()
        self.enter[host] = ["nsenter", "--net", "--target", str(holder.pid)]
        ip(f"link add to-{host} type veth peer name eth0 netns {holder.pid}", f"link set to-{host} master br0 up")
        self.callback(ip, f"link delete to-{host}")
        ip("link set lo up", f"address add {address}/24 dev eth0", "link set eth0 up", on=self.enter[host])

    def start(self, host: str, unit: str) -> None:
        root = self.folder / host
        service = read_unit(root / "etc/systemd/system" / unit)["Service"]
        state = root / service["WorkingDirectory"].lstrip("/")
        state.mkdir(parents=True, exist_ok=True)
        command = [f"{root}{word}" if word.startswith("/etc/") else word for word in service["ExecStart"].split()]
        self.units[unit] = self.enter_context(subprocess.Popen(self.enter[host] + command, cwd=state))
        self.callback(self.units[unit].terminate)

    def listeners(self, host: str) -> set[str]:
        """Each "ADDRESS:PORT" that listens there."""
        table = subprocess.run([*self.enter[host], "ss", "-Hltn"], capture_output=True, text=True, check=True).stdout
        return {line.split()[3] for line in table.splitlines()}
