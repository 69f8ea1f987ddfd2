# SPDX-License-Identifier: GPL-3.0-or-later
"""The STP against an independent peer over real SCTP."""

import contextlib
import socket
import unittest

import peer as p
import uml
from pitfalls import MODES, Pitfalls
from programs import HOST, Program, example


def asp(name, port):
    return f" asp {name} {port} 2905 m3ua\n  remote-ip {HOST}\n  local-ip {HOST}\n"


def server(n, mode):
    asps = asp(f"first{n}", 3000 + n) + asp(f"second{n}", 3010 + n)
    return f"{asps} as peer{n} m3ua\n  asp first{n}\n  asp second{n}\n  traffic-mode {mode}\n  routing-key {n} 0.1.{n + 2}\n"


class Sctp(Pitfalls, unittest.TestCase):
    protocol = socket.IPPROTO_SCTP
    listening_links = (
        "cs7 instance 0\n"
        + "".join(server(n, mode) for n, mode in MODES.items())
        + f" listen m3ua 2905\n  local-ip {HOST}\n"
        + "".join(f"link peer{n}\n transport sctp\n" for n in MODES)
    )
    connecting_link = (
        f"cs7 instance 1\n asp up 2906 0 m3ua\n  remote-ip {HOST}\n  local-ip {HOST}\n  role asp\n  sctp-role client\n"
        " as gateway m3ua\n  asp up\n  routing-key 7 0.0.1\n"
        "link up\n transport sctp\n application-server gateway\n"
    )

    def register(self, number):
        peer = self.inactive(number)
        key = p.pack_params({p.KEY_ID: 1, p.KEY_DPC: peer.pc})
        result = p.unpack_params(peer.request(p.REG_REQ, p.REG_RSP, {p.ROUTING_KEY: key})[p.REG_RESULT])
        self.assertEqual(result[p.REG_STATUS], bytes(4))
        peer.request(p.ASPAC, p.ASPAC_ACK, {p.CONTEXT: result[p.CONTEXT]})
        return peer

    def test_the_ppid_is_3_in_network_order_and_data_avoids_stream_0(self):
        a, b = self.pair()
        self.assertEqual(b.ppid, b"\0\0\0\3")
        a.write(p.data_message(11, 12, b"x"), stream=0)
        self.assertEqual(a.error(), 0x09)
        a.transfer(12, b"x")
        b.receive()
        self.assertEqual((b.ppid, b.stream), (b"\0\0\0\3", 1))

    def test_a_missing_context_is_ambiguous_with_two_servers(self):
        self.start(after="cs7 instance 0\n as more m3ua\n  asp first1\n  routing-key 5 0.6.2\n")
        a, b = self.inactive(1), self.active(2)
        a.send(p.ASPAC)
        self.assertEqual(a.error(), 0x1A)
        a.request(p.ASPAC, p.ASPAC_ACK, {p.CONTEXT: bytes([0, 0, 0, 1, 0, 0, 0, 5])})
        a.transfer(12, b"x")
        self.assertEqual(a.error(), 0x1A)
        b.transfer(50, b"x")
        self.assertEqual(a.expect(p.DATA)[p.CONTEXT], (5).to_bytes(4))

    def test_an_oversized_message_ends_the_association(self):
        a, _ = self.pair()
        a.transfer(12, bytes(9000))
        self.assertRaises(ConnectionError, a.expect, p.ERR)
        self.stp.wait_for("show links", "peer1: down")

    def test_a_registered_sctp_peer_and_a_tcp_peer_reach_each_other(self):
        self.stp = Program(self, "ss7lab-stp", example("ss7lab-stp.cfg")).start()
        tcp = socket.socket(socket.AF_INET, socket.SOCK_STREAM, socket.IPPROTO_TCP)
        tcp.connect((HOST, p.PORT))
        other = self.enterContext(contextlib.closing(p.Peer(tcp, 1001)))
        other.request(p.ASPUP, p.ASPUP_ACK, {p.ASP_ID: 1})
        other.request(p.ASPAC, p.ASPAC_ACK)
        for number in (5, 6):
            registered = self.register(number)
            self.assertEqual(other.news_of(registered.pc), p.DAVA)
            other.transfer(registered.pc, b"there")
            self.assertEqual(registered.receive().data, b"there")
            registered.transfer(1001, b"back")
            self.assertEqual(other.receive().data, b"back")
            registered.close()
            self.assertEqual(other.news_of(registered.pc), p.DUNA)
        self.assertNotIn("rkm", self.stp.vty.command("show links"))
        self.assertEqual(self.stp.get("node.stp1.report")["procedures"]["other"]["transits"], {"lstp": 4})

    def test_a_listener_without_an_address_stays_on_loopback(self):
        self.stp = Program(self, "ss7lab-stp", "cs7 instance 0\n listen m3ua 0\nstp stp1\n point-code 1\n").start()
        self.stp.vty.command("enable")
        self.assertIn("local-ip 127.0.0.1", self.stp.vty.command("show running-config"))


uml.main()
