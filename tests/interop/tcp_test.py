# SPDX-License-Identifier: GPL-3.0-or-later
"""The STP against an independent peer over TCP."""

import socket
import unittest

import lab
import peer as p
import tap
import uml
from pitfalls import CALLER, MODES, Pitfalls
from programs import HOST, Program, example


class Tcp(Pitfalls, unittest.TestCase):
    protocol = socket.IPPROTO_TCP
    listening_links = "".join(
        f"link peer{n}\n listen {HOST} 2905\n asp-id {n}\n routing-context {n}\n traffic-mode {mode}\n"
        for n, mode in MODES.items()
    )
    connecting_link = f"link up\n connect {HOST} 2906\n routing-context 7\n"

    def test_a_kernel_without_sctp_is_named_and_tcp_offered(self):
        if uml.kernel_has_sctp():
            self.skipTest("this kernel has SCTP")
        said = Program(self, "ss7lab-stp", example("ss7lab-stp.cfg")).refusal()
        self.assertRegex(said, "cs7 instance 0: this kernel has no SCTP.*'transport tcp'")

    def test_context_0_can_be_configured(self):
        self.listening_links = self.listening_links.replace("routing-context 2", "routing-context 0")
        self.start()
        a, b = self.active(1), self.inactive(2)
        b.request(p.ASPAC, p.ASPAC_ACK, {p.CONTEXT: 0})
        a.transfer(12, b"x")
        self.assertEqual(b.expect(p.DATA)[p.CONTEXT], bytes(4))

    def test_messages_may_be_cut_anywhere_but_a_bad_length_ends_the_connection(self):
        a, b = self.pair()
        octets = p.data_message(11, 12, b"one") + p.data_message(11, 12, b"other")
        for cut in range(1, len(octets)):
            a.write(octets[:cut])
            self.stp.vty.command("show nodes")  # a turn of the STP's event loop
            a.write(octets[cut:])
            self.assertEqual((b.receive().data, b.receive().data), (b"one", b"other"))
        a.write(p.message(p.BEAT)[:4] + bytes([0, 1, 0, 0]))
        self.assertEqual(a.error(), 0x07)
        self.assertRaises(ConnectionError, a.read)

    def test_our_beat_follows_asp_up_and_silence_ends_the_connection(self):
        accept = self.gateway(" heartbeat 1\n")
        gateway = accept()
        self.activate_asp(gateway)
        gateway.expect(p.BEAT)
        gateway.expect(p.BEAT)
        self.assertRaises(ConnectionError, gateway.read)
        self.activate_asp(accept())

    def test_wireshark_reads_the_capture_without_a_warning(self):
        a, b = self.pair(before="capture stp.pcap\n")
        self.translate(a, b, p.Sccp(p.title_address("49171"), CALLER, bytes(255)))
        b.receive()
        self.translate(a, a, p.Sccp(p.title_address("1"), CALLER, b"x"))
        self.stp.stop()
        fields = ("ip.dst", "sccp.message_type", "sccp.msg.reassembled.length", "_ws.expert")
        self.assertEqual(
            lab.tshark(self.stp.dir / "stp.pcap", *fields),
            [["10.0.0.12", "0x11", "", ""], ["10.0.0.12", "0x11", "255", ""], ["10.0.0.11", "0x0a", "", ""]],
        )


tap.main()
