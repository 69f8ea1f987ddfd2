/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <ss7lab/codec/sccp_pdu.h>

const struct value_string sccp_type_names[] = {
	{ SCCP_CR, "CR" },     { SCCP_CC, "CC" },	{ SCCP_CREF, "CREF" }, { SCCP_RLSD, "RLSD" },
	{ SCCP_RLC, "RLC" },   { SCCP_DT1, "DT1" },	{ SCCP_DT2, "DT2" },   { SCCP_AK, "AK" },
	{ SCCP_UDT, "UDT" },   { SCCP_UDTS, "UDTS" },	{ SCCP_ED, "ED" },     { SCCP_EA, "EA" },
	{ SCCP_RSR, "RSR" },   { SCCP_RSC, "RSC" },	{ SCCP_ERR, "ERR" },   { SCCP_IT, "IT" },
	{ SCCP_XUDT, "XUDT" }, { SCCP_XUDTS, "XUDTS" }, { SCCP_LUDT, "LUDT" }, { SCCP_LUDTS, "LUDTS" },
	{ 0, NULL },
};

const struct value_string sccp_cause_names[] = {
	{ SCCP_CAUSE_NO_TRANSLATION_NATURE, "no translation for an address of such nature" },
	{ SCCP_CAUSE_NO_TRANSLATION, "no translation for this specific address" },
	{ SCCP_CAUSE_SUBSYSTEM_CONGESTION, "subsystem congestion" },
	{ SCCP_CAUSE_SUBSYSTEM_FAILURE, "subsystem failure" },
	{ SCCP_CAUSE_UNEQUIPPED_USER, "unequipped user" },
	{ SCCP_CAUSE_MTP_FAILURE, "MTP failure" },
	{ SCCP_CAUSE_NETWORK_CONGESTION, "network congestion" },
	{ SCCP_CAUSE_UNQUALIFIED, "unqualified" },
	{ SCCP_CAUSE_TRANSPORT_ERROR, "error in message transport" },
	{ SCCP_CAUSE_LOCAL_ERROR, "error in local processing" },
	{ SCCP_CAUSE_CANNOT_REASSEMBLE, "destination cannot perform reassembly" },
	{ SCCP_CAUSE_SCCP_FAILURE, "SCCP failure" },
	{ SCCP_CAUSE_HOP_COUNTER, "hop counter violation" },
	{ SCCP_CAUSE_CANNOT_SEGMENT, "segmentation not supported" },
	{ SCCP_CAUSE_SEGMENTATION_FAILURE, "segmentation failure" },
	{ 0, NULL },
};

const struct value_string sccp_option_names[] = {
	{ SCCP_OPTION_SEGMENTATION, "Segmentation" },
	{ SCCP_OPTION_IMPORTANCE, "Importance" },
	{ 0, NULL },
};

const struct value_string scmg_type_names[] = {
	{ SCMG_SSA, "SSA" }, { SCMG_SSP, "SSP" }, { SCMG_SST, "SST" }, { SCMG_SOR, "SOR" }, { SCMG_SOG, "SOG" },
	{ SCMG_SSC, "SSC" }, { SCMG_SBR, "SBR" }, { SCMG_SNR, "SNR" }, { SCMG_SRT, "SRT" }, { 0, NULL },
};
