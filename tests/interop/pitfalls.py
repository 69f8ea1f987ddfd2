# SPDX-License-Identifier: GPL-3.0-or-later
"""What the STP must do on every transport, and what has tripped other M3UA and SCCP stacks.

The STP has point code 1. Peer N has routing context N and point code 10+N: 1 and 2 in override mode, 3 in loadshare.
"""

import contextlib
import itertools
import socket
import threading

import lab
import peer as p
from programs import HOST, Program

STP = """stp stp1
 point-code 1
 route 11 link peer1
 route 12 link peer2
 route 13 link peer3
 route 64-127 link peer3
 gtt 4917 point-code 12 ssn 6
 gtt 49170 point-code 13 ssn 6
"""
MODES = {1: "override", 2: "override", 3: "loadshare"}
CALLER = p.ssn_address(7, 11)


class Pitfalls:
    """A test case adds `protocol`, and these two parts of a config."""

    protocol: int
    listening_links: str
    connecting_link: str  # "up", to port 2906, with routing context 7

    def start(self, before="", after=""):
        self.stp = Program(self, "ss7lab-stp", before + self.listening_links + STP + after).start()

    def connect(self, number, second=False):
        """Over SCTP the STP knows a peer by its port."""
        connection = socket.socket(socket.AF_INET, socket.SOCK_STREAM, self.protocol)
        self.enterContext(connection)
        connection.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        connection.bind((HOST, 3000 + 10 * second + number if self.protocol == socket.IPPROTO_SCTP else 0))
        connection.connect((HOST, p.PORT))
        return self.enterContext(contextlib.closing(p.Peer(connection, 10 + number)))

    def inactive(self, number, second=False):
        peer = self.connect(number, second)
        peer.request(p.ASPUP, p.ASPUP_ACK, {p.ASP_ID: number})
        return peer

    def active(self, number, second=False):
        peer = self.inactive(number, second)
        peer.request(p.ASPAC, p.ASPAC_ACK, {p.CONTEXT: number})
        return peer

    def pair(self, **config):
        self.start(**config)
        return self.active(1), self.active(2)

    def gateway(self, more=""):
        """Starts the STP as an ASP, and gives the function that accepts its next connection."""
        listener = self.enterContext(socket.socket(socket.AF_INET, socket.SOCK_STREAM, self.protocol))
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.settimeout(p.TIMEOUT_S)
        self.start(before=self.connecting_link + more, after=" route 20-29 link up\n")
        listener.bind((HOST, 2906))
        listener.listen()
        return lambda: self.enterContext(contextlib.closing(p.Peer(listener.accept()[0], 20)))

    def activate_asp(self, gateway):
        self.assertEqual(gateway.read()[0], p.ASPUP)
        gateway.send(p.ASPUP_ACK)
        self.assertEqual(gateway.expect(p.ASPAC)[p.CONTEXT], (7).to_bytes(4))
        gateway.send(p.ASPAC_ACK)
        gateway.expect_nothing()

    def translate(self, sender, receiver, pdu, order=(0, 1, 2)):
        sender.transfer(1, pdu.encode(order))
        return p.Sccp.decode(receiver.receive().data)

    def test_an_address_that_cannot_be_bound_is_named(self):
        with socket.socket(socket.AF_INET, socket.SOCK_STREAM, self.protocol) as taken:
            taken.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            taken.bind((HOST, p.PORT))
            taken.listen()
            said = Program(self, "ss7lab-stp", self.listening_links + STP).refusal()
        self.assertRegex(said, rf"{HOST} port 2905: Address already in use; '(listen|local-ip)'")

    def test_any_user_part_is_relayed_untouched(self):
        a, b = self.pair()
        for si, data in ((5, b"isup"), (3, bytes.fromhex("0601020300010155")), (15, bytes(4000))):
            a.transfer(12, data, si=si, sls=0x8B, context=1)
            self.assertEqual(b.receive(), p.Transfer(11, 12, si, 0x8B, data))

    def test_a_missing_routing_context_means_the_only_server(self):
        self.start()
        a, b = self.inactive(1), self.active(2)
        a.request(p.ASPAC, p.ASPAC_ACK)
        a.transfer(12, b"x")
        self.assertEqual(b.expect(p.DATA)[p.CONTEXT], (2).to_bytes(4))

    def test_context_0_is_not_a_missing_one_and_anothers_is_refused(self):
        a, b = self.pair()
        for context in (0, 2):
            a.transfer(12, b"x", context=context)
            self.assertEqual(a.error(), 0x19)
            a.send(p.ASPAC, {p.CONTEXT: context})
            self.assertEqual(a.error(), 0x19)
        b.expect_nothing()

    def test_the_configured_traffic_mode_is_echoed_and_another_refused(self):
        self.start()
        c = self.inactive(3)
        c.send(p.ASPAC, {p.MODE: p.OVERRIDE})
        self.assertEqual(c.error(), 0x05)
        self.assertEqual(c.request(p.ASPAC, p.ASPAC_ACK)[p.MODE], p.LOADSHARE.to_bytes(4))

    def test_the_last_asp_overrides(self):
        a, first = self.pair()
        second = self.active(2, second=True)
        while first.expect(p.NTFY)[p.STATUS] != bytes([0, 2, 0, 2]):
            pass
        a.transfer(12, b"x")
        self.assertEqual(second.receive().data, b"x")
        first.expect_nothing()

    def test_loadshare_keeps_an_sls_on_one_asp(self):
        self.start()
        a, sharers = self.active(1), [self.active(3), self.active(3, second=True)]
        for sls in [*range(16)] * 2:
            a.transfer(13, b"x", sls=sls)
        first, second = ({sharer.receive().sls for _ in range(16)} for sharer in sharers)
        self.assertEqual((len(first), len(second), len(first | second)), (8, 8, 16))
        sharers[0].request(p.ASPIA, p.ASPIA_ACK)
        a.transfer(13, b"x", sls=min(first))
        self.assertEqual(sharers[1].receive().sls, min(first))

    def test_our_asp_waits_for_no_ntfy_and_comes_back(self):
        accept = self.gateway()
        a = self.active(1)
        for _ in range(2):
            gateway = accept()
            self.activate_asp(gateway)
            a.transfer(25, b"there")
            self.assertEqual(gateway.receive().data, b"there")
            gateway.transfer(11, b"back")
            self.assertEqual(a.receive().data, b"back")
            gateway.close()
            self.stp.wait_for("show links", "up: down")

    def test_duna_from_a_gateway_is_passed_on(self):
        gateway = self.gateway()()
        a = self.active(1)
        self.activate_asp(gateway)
        self.assertEqual(a.news_of(25), p.DAVA)
        for kind in (p.DUNA, p.DAVA):
            gateway.send(kind, {p.AFFECTED: 2 << 24 | 24})
            self.assertEqual(a.news_of(25), kind)

    def test_beat_is_echoed_at_any_time(self):
        self.start()
        a = self.connect(1)
        for step in ((p.ASPUP, p.ASPUP_ACK, {p.ASP_ID: 1}), (p.ASPAC, p.ASPAC_ACK), (p.ASPDN, p.ASPDN_ACK)):
            self.assertEqual(a.request(p.BEAT, p.BEAT_ACK), {})
            self.assertEqual(a.request(p.BEAT, p.BEAT_ACK, {p.BEAT_DATA: b"odd"}), {p.BEAT_DATA: b"odd"})
            a.request(*step)

    def test_a_destination_starts_unavailable_and_its_changes_are_announced(self):
        self.start()
        a = self.active(1)
        a.send(p.DAUD, {p.AFFECTED: 100})
        self.assertEqual(a.news_of(100), p.DUNA)
        a.transfer(101, b"x")
        self.assertEqual(a.news_of(101), p.DUNA)
        c = self.active(3)
        self.assertEqual(a.news_of(100), p.DAVA)
        a.send(p.DAUD, {p.AFFECTED: 100})
        self.assertEqual(a.news_of(100), p.DAVA)
        c.close()
        self.assertEqual(a.news_of(100), p.DUNA)

    def test_an_alternate_route_keeps_a_destination_available(self):
        a, b = self.pair(after=" route 12 link peer3 priority 1\n")
        c = self.active(3)
        self.assertEqual(a.news_of(100), p.DAVA)
        b.close()
        self.stp.wait_for("show links", "peer2: down")
        a.transfer(12, b"x")
        self.assertEqual(c.receive().dpc, 12)
        # Whatever was said on the way, the last word is DAVA.
        c.transfer(11, b"end")
        last = p.DAVA
        while (got := a.read())[0] != p.DATA:
            last = got[0] if got[1].get(p.AFFECTED) == (12).to_bytes(4) else last
        self.assertEqual(last, p.DAVA)

    def test_a_peer_that_is_not_configured_is_refused(self):
        self.start()
        with self.assertRaises(ConnectionError):
            stranger = self.connect(9)
            stranger.send(p.ASPUP, {p.ASP_ID: 9})
            self.assertEqual(stranger.error(), 0x0F)
            stranger.read()

    def test_bad_messages_get_their_error_and_do_no_harm(self):
        self.start()
        a, b = self.inactive(1), self.active(2)
        a.transfer(12, b"too early")
        self.assertEqual(a.error(), 0x06)
        a.request(p.ASPAC, p.ASPAC_ACK)
        for octets, code in (
            (b"\2" + p.message(p.BEAT)[1:], 0x01),
            (p.message(0x701), 0x03),
            (p.message(0x102), 0x04),
            (p.message(p.DATA), 0x16),
            (p.message(p.DATA, {p.PROTOCOL_DATA: b"short"}), 0x12),
            (p.message(p.BEAT, {p.BEAT_DATA: 0})[:-6] + bytes([0, 99, 0, 0, 0, 0]), 0x12),
            (p.message(p.DAUD, {p.AFFECTED: b"abc"}), 0x12),
            (p.data_message(11, 1 << 20, b"x"), 0x11),
        ):
            a.write(octets)
            self.assertEqual(a.error(), code, octets.hex())
        a.transfer(1, b"isup", si=5)
        a.expect(p.DUPU)
        a.transfer(1, b"\x09\x80\x03\x05\xff\x02\x42\x06")
        a.transfer(12, b"fine")
        self.assertEqual(b.receive().data, b"fine")
        self.assertEqual(self.stp.get("rate_ctr.abs.sccp.0.malformed"), 1)

    def test_a_title_without_a_rule_is_returned_if_asked_and_counted(self):
        a, _ = self.pair()
        a.transfer(1, p.Sccp(p.title_address("3312"), CALLER, b"quiet", class_or_cause=0).encode())
        back = self.translate(a, a, p.Sccp(p.title_address("3312"), CALLER, b"asked"))
        self.assertEqual(back, p.Sccp(CALLER, p.title_address("3312"), b"asked", p.UDTS, 1))
        self.assertEqual(self.stp.get("rate_ctr.abs.stp.0.gtt:no-rule"), 2)
        self.assertIn("3312", self.stp.log())

    def test_the_pad_of_an_odd_title_is_no_digit_and_leaves_as_0(self):
        a, b = self.pair(after=" gtt 491 point-code 11\n gtt 4910 point-code 12\n")
        for pad in "0f7":
            out = self.translate(a, a, p.Sccp(p.title_address("491", pad), CALLER, b"x"))
            self.assertEqual(out.called[-2:], b"\x94\x01")
        self.assertEqual(self.translate(a, b, p.Sccp(p.title_address("4910"), CALLER, b"x")).data, b"x")

    def test_ansi_addresses(self):
        a, b = self.pair(before="network\n set ss7.variant ansi\n", after=" route 200.2.3 link peer1\n")
        a.pc = 0xC80203
        out = self.translate(a, b, p.Sccp(bytes([0x88, 3]) + p.bcd("4917"), bytes([0xC1, 7]), b"x"))
        self.assertEqual(out.called, bytes([0xC9, 6, 3]) + p.bcd("4917"))
        self.assertEqual(out.calling, bytes([0xC3, 7, 3, 2, 200]))

    def test_parts_in_any_order_and_a_caller_with_only_an_ssn(self):
        a, b = self.pair()
        for order in itertools.permutations(range(3)):
            out = self.translate(a, b, p.Sccp(p.title_address("4917"), p.ssn_address(7), b"data"), order)
            self.assertEqual(out, p.Sccp(b"\x52\x06" + p.title_address("4917")[1:], CALLER, b"data"))

    def test_xudt_and_its_segments_keep_their_options_and_lose_a_hop(self):
        a, b = self.pair()
        for options in (b"", bytes.fromhex("1004c1010203 120105")):
            out = self.translate(a, b, p.Sccp(p.title_address("4917"), CALLER, b"x", p.XUDT, 0x81, 9, options))
            self.assertEqual((out.kind, out.hops, out.options, out.data), (p.XUDT, 8, options, b"x"))
        back = self.translate(a, a, p.Sccp(p.title_address("4917"), CALLER, b"x", p.XUDT, hops=1))
        self.assertEqual((back.kind, back.class_or_cause), (p.XUDTS, 12))

    def test_the_size_is_checked_again_after_translation(self):
        a, b = self.pair()
        fits = p.Sccp(p.title_address("4917"), p.ssn_address(7), bytes(range(249)))
        self.assertEqual(len(self.translate(a, b, fits).encode()), 268)
        fits.data += b"!"
        first, last = self.translate(a, b, fits), p.Sccp.decode(b.receive().data)
        self.assertEqual((first.kind, first.options[2], last.options[2]), (p.XUDT, 0x81, 0x00))
        self.assertEqual((first.options[3:], first.data + last.data), (last.options[3:], fits.data))

    def test_subsystem_management_steers_translation(self):
        a, b = self.pair(after=" gtt 4917 point-code 12 ssn 6 backup 11\n")
        call = p.Sccp(p.title_address("4917"), CALLER, b"x")
        for report, receiver in ((2, a), (1, b)):
            b.transfer(1, p.Sccp(p.ssn_address(1), p.ssn_address(1), bytes([report, 6, 12, 0, 0])).encode())
            alive = self.translate(b, b, p.Sccp(p.ssn_address(1), p.ssn_address(1), bytes([3, 1, 1, 0, 0])))
            self.assertEqual(alive.data, bytes([1, 1, 1, 0, 0]))
            self.assertEqual(self.translate(a, receiver, call).data, b"x")

    def test_a_connection_to_the_stp_itself_is_refused(self):
        a, _ = self.pair()
        a.transfer(1, bytes.fromhex("01 0a0b0c 02 02 00 02 42fe"))
        self.assertEqual(a.receive().data[:4], bytes.fromhex("03 0a0b0c"))

    def test_a_slow_reader_loses_nothing_and_one_that_never_reads_stalls_nobody(self):
        a, b = self.pair()
        c = self.active(3)
        count, filler = 3000, bytes(7000)

        def flood(dpc):
            for number in range(count):
                a.transfer(dpc, number.to_bytes(4) + filler)

        sender = threading.Thread(target=flood, args=(12,))
        sender.start()
        received = [int.from_bytes(b.receive().data[:4]) for _ in range(count)]
        sender.join()
        self.assertEqual(received, list(range(count)))
        lab.until(lambda: flood(12) or "drop:queue-full" in self.stp.vty.command("show links"), "a full queue")
        a.transfer(13, b"still")
        self.assertEqual(c.receive().data, b"still")

    def test_write_round_trips(self):
        self.start(before=self.connecting_link, after=" route default link up priority 3\n translator 5\n role rstp\n")
        self.stp.configure("link peer1", "delay 2", "class layer3", "exit", "stp stp1", "no gtt 49170")
        self.stp.configure("stp stp1", "gtt default translation-type 3 plan 6 point-code 9 backup 8 route-on gt")
        written = []
        for _ in range(2):
            self.stp.vty.command("enable")
            self.stp.vty.command("write")
            written.append(self.stp.config.read_text())
            self.stp.stop()
            self.stp.start()
        self.assertEqual(*written)
        self.assertNotIn("49170", written[0])
        for line in ("delay 2", "class layer3", "route 64-127 link peer3", "route default link up priority 3", "role rstp"):
            self.assertIn(f" {line}\n", written[0])
        self.assertIn(" gtt default translation-type 3 plan 6 point-code 9 backup 8 route-on gt\n", written[0])
