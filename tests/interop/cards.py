# SPDX-License-Identifier: GPL-3.0-or-later
"""The card's side of authentication, with libosmogsm's algorithms, and subscribers who have these cards."""

import ctypes

import lab
from programs import Program

OSMOGSM = ctypes.CDLL("libosmogsm.so")

SIM_IMSI, USIM_IMSI, KEYLESS_IMSI = "901700000000001", "901700000000002", "90170000000003"
KI, K, OPC = (bytes(range(first, first + 16)) for first in (0x10, 0x40, 0xA0))
SUBSCRIBERS = f"""imsi,msisdn,algorithm_2g,ki,k,opc
{SIM_IMSI},49301,comp128v1,{KI.hex()},,
{USIM_IMSI},493022,,,{K.hex()},{OPC.hex()}
{KEYLESS_IMSI},,,,,
"""


def provision(hlr: Program) -> Program:
    (hlr.dir / "subscribers.csv").write_text(SUBSCRIBERS)
    lab.ss7lab("subscribers", "import", "subscribers.csv", cwd=hlr.dir)
    return hlr


def sim_answer(rand: bytes) -> tuple[bytes, bytes]:
    """SRES and Kc"""
    sres, kc = (ctypes.create_string_buffer(size) for size in (4, 8))
    OSMOGSM.comp128(KI, rand, sres, kc)
    return sres.raw, kc.raw


def usim_answer(rand: bytes, autn: bytes, last_sqn: int = 0) -> dict[str, bytes]:
    """RES, CK and IK; or AUTS if the SQN is not above the last."""
    ik, ck, res, auts = (ctypes.create_string_buffer(size) for size in (16, 16, 8, 14))
    verdict = OSMOGSM.milenage_check(OPC, K, last_sqn.to_bytes(6), rand, autn, ik, ck, res,
                                     ctypes.byref(ctypes.c_size_t()), auts)
    if verdict == -1:
        raise AssertionError("the AUTN is not genuine")
    return {"auts": auts.raw} if verdict else {"res": res.raw, "ck": ck.raw, "ik": ik.raw}


def kc_of(answer: dict[str, bytes]) -> bytes:
    """3GPP TS 33.102, 6.8.1.2"""
    ck, ik = answer["ck"], answer["ik"]
    return bytes(ck[i] ^ ck[i + 8] ^ ik[i] ^ ik[i + 8] for i in range(8))
