# SPDX-License-Identifier: GPL-3.0-or-later
"""An M3UA peer and the SCCP it sends, written from RFC 4666 and Q.713 and sharing nothing with the programs under test."""

import dataclasses
import socket
import struct

TIMEOUT_S = 20
PORT = 2905

ERR, NTFY, DATA = 0x000, 0x001, 0x101
DUNA, DAVA, DAUD, DUPU = 0x201, 0x202, 0x203, 0x205
ASPUP, ASPDN, BEAT, ASPUP_ACK, ASPDN_ACK, BEAT_ACK = range(0x301, 0x307)
ASPAC, ASPIA, ASPAC_ACK, ASPIA_ACK = range(0x401, 0x405)
REG_REQ, REG_RSP, DEREG_REQ, DEREG_RSP = range(0x901, 0x905)

CONTEXT, BEAT_DATA, MODE, ERROR_CODE, STATUS, ASP_ID, AFFECTED = 0x06, 0x09, 0x0B, 0x0C, 0x0D, 0x11, 0x12
ROUTING_KEY, REG_RESULT, KEY_ID, KEY_DPC, PROTOCOL_DATA, REG_STATUS = 0x207, 0x208, 0x20A, 0x20B, 0x210, 0x212
OVERRIDE, LOADSHARE = 1, 2

UDT, UDTS, XUDT, XUDTS = 9, 10, 17, 18

SCTP_SNDRCV, SCTP_NODELAY, SCTP_EVENTS = 1, 3, 11
Params = dict[int, int | bytes | None]


def pack_params(params: Params) -> bytes:
    values = [(tag, v if isinstance(v, bytes) else v.to_bytes(4)) for tag, v in params.items() if v is not None]
    return b"".join(struct.pack(">HH", tag, len(v) + 4) + v + bytes(-len(v) % 4) for tag, v in values)


def unpack_params(body: bytes) -> dict[int, bytes]:
    params = {}
    while body:
        tag, length = struct.unpack_from(">HH", body)
        params[tag] = body[4:length]
        body = body[length + -length % 4 :]
    return params


def message(kind: int, params: Params | None = None) -> bytes:
    body = pack_params(params or {})
    return struct.pack(">BxHI", 1, kind, len(body) + 8) + body


def data_message(opc: int, dpc: int, data: bytes, context: int | None = None, si: int = 3, sls: int = 0) -> bytes:
    return message(DATA, {CONTEXT: context, PROTOCOL_DATA: struct.pack(">IIBBBB", opc, dpc, si, 0, 0, sls) + data})


@dataclasses.dataclass
class Transfer:
    opc: int
    dpc: int
    si: int
    sls: int
    data: bytes


class Peer:
    def __init__(self, connection: socket.socket, pc: int = 0) -> None:
        self.socket, self.pc = connection, pc
        self.sctp = connection.proto == socket.IPPROTO_SCTP
        self.reader = connection.makefile("rb")
        self.ppid, self.stream = b"", 0
        connection.settimeout(TIMEOUT_S)
        if self.sctp:
            connection.setsockopt(socket.IPPROTO_SCTP, SCTP_NODELAY, 1)
            connection.setsockopt(socket.IPPROTO_SCTP, SCTP_EVENTS, b"\1")
        else:
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)

    def close(self) -> None:
        self.reader.close()
        self.socket.close()

    def write(self, octets: bytes, stream: int | None = None) -> None:
        if not self.sctp:
            self.socket.sendall(octets)
            return
        info = struct.pack("H6x4s20x", int(octets[2] == 1) if stream is None else stream, (3).to_bytes(4))
        self.socket.sendmsg([octets], [(socket.IPPROTO_SCTP, SCTP_SNDRCV, info)])

    def send(self, kind: int, params: Params | None = None) -> None:
        self.write(message(kind, params))

    def read(self) -> tuple[int, dict[int, bytes]]:
        if self.sctp:
            octets, control, _, _ = self.socket.recvmsg(65536, 256)
            if control:
                self.stream, self.ppid = struct.unpack_from("H6x4s", control[0][2])
        else:
            octets = self.reader.read(8)
            octets += self.reader.read(int.from_bytes(octets[4:]) - 8) if octets else b""
        if not octets:
            raise ConnectionResetError("the connection was closed")
        return int.from_bytes(octets[2:4]), unpack_params(octets[8:])

    def expect(self, kind: int) -> dict[int, bytes]:
        """The next message but for notifications and announcements, which must be of this kind."""
        while True:
            got, params = self.read()
            if got == kind:
                return params
            if got not in (NTFY, DAVA, DUNA):
                raise AssertionError(f"expected message {kind:#05x}, got {got:#05x} {params}")

    def request(self, kind: int, answer: int, params: Params | None = None) -> dict[int, bytes]:
        self.send(kind, params)
        return self.expect(answer)

    def error(self) -> int:
        return int.from_bytes(self.expect(ERR)[ERROR_CODE])

    def expect_nothing(self) -> None:
        """Whatever was sent before has been handled, and brought no answer."""
        self.request(BEAT, BEAT_ACK)

    def news_of(self, pc: int) -> int:
        """DUNA or DAVA, whichever next covers the point code."""
        while True:
            kind, params = self.read()
            for (entry,) in struct.iter_unpack(">I", params.get(AFFECTED, b"")):
                if (entry & 0xFFFFFF) >> (entry >> 24) == pc >> (entry >> 24):
                    return kind

    def transfer(self, dpc: int, data: bytes, **label: int) -> None:
        self.write(data_message(self.pc, dpc, data, **label))

    def receive(self) -> Transfer:
        value = self.expect(DATA)[PROTOCOL_DATA]
        return Transfer(*struct.unpack_from(">IIBxxB", value), value[12:])


def ssn_address(ssn: int, pc: int | None = None) -> bytes:
    return bytes([0x42, ssn]) if pc is None else struct.pack("<BHB", 0x43, pc, ssn)


def bcd(digits: str, pad: str = "0") -> bytes:
    return bytes.fromhex("".join(high + low for low, high in zip(digits[::2], digits[1::2] + pad)))


def title_address(digits: str, pad: str = "0") -> bytes:
    """Routes on a title of translation type 0, E.164, international; without an SSN."""
    return bytes([0x10, 0, 0x12 - len(digits) % 2, 4]) + bcd(digits, pad)


@dataclasses.dataclass
class Sccp:
    called: bytes
    calling: bytes
    data: bytes
    kind: int = UDT
    class_or_cause: int = 0x80
    hops: int = 15
    options: bytes = b""

    def encode(self, order: tuple[int, ...] = (0, 1, 2)) -> bytes:
        extended = self.kind >= XUDT
        parts, pointers, body = (self.called, self.calling, self.data), bytearray(3 + extended), b""
        for index in order:
            pointers[index] = len(pointers) - index + len(body)
            body += bytes([len(parts[index])]) + parts[index]
        if self.options:
            pointers[3] = 1 + len(body)
            body += self.options + b"\0"
        return bytes([self.kind, self.class_or_cause, self.hops][: 2 + extended]) + pointers + body

    @staticmethod
    def decode(octets: bytes) -> "Sccp":
        extended = octets[0] >= XUDT
        called, calling, data, options = (at + octets[at] for at in range(2 + extended, 6 + extended))
        pdu = Sccp(*(octets[at + 1 : at + 1 + octets[at]] for at in (called, calling, data)), octets[0], octets[1])
        if extended:
            pdu.hops, pdu.options = octets[2], octets[options:-1] if octets[6] else b""
        return pdu
