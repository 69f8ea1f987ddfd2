/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Q.714 5.3: the status of subsystems. Nothing is sent unless a subsystem is missing or a peer asks. */
#include <osmocom/core/talloc.h>

#include <ss7lab/stack/log_limit.h>
#include <ss7lab/stack/sccp_internal.h>

#define TEST_INTERVAL_US 5000000
/* After so many tests, traffic is let through again; if the subsystem is still missing, that brings a new SSP. */
#define MAX_TESTS 12
#define MAX_PROHIBITED 1024

/* A prohibited subsystem of another point */
struct subsystem {
	struct sccp_service *sccp;
	uint32_t pc;
	uint8_t ssn;
	unsigned int tests;
	struct osmo_timer_list test;
};

static uint64_t key_of(uint32_t pc, uint8_t ssn)
{
	return (uint64_t)pc << 8 | ssn;
}

static void send_scmg(struct sccp_service *sccp, uint32_t dpc, enum scmg_type type, uint32_t pc, uint8_t ssn)
{
	const struct scmg_msg scmg = { .type = type, .ssn = ssn, .pc = pc };
	uint8_t bytes[SCMG_MAX_LEN];
	struct sccp_unitdata msg = {
		.called = { .presence = OSMO_SCCP_ADDR_T_PC | OSMO_SCCP_ADDR_T_SSN,
			    .ri = OSMO_SCCP_RI_SSN_PC,
			    .pc = dpc,
			    .ssn = OSMO_SCCP_SSN_MGMT },
		.data = { bytes, scmg_encode(bytes, network_variant(), &scmg) },
	};

	msg.calling = msg.called;
	msg.calling.pc = sccp->point->pc;
	sccp_send(sccp, &msg);
}

static int destroy(struct subsystem *subsystem)
{
	osmo_timer_del(&subsystem->test);
	return 0;
}

static void allow(struct sccp_service *sccp, uint32_t pc, uint8_t ssn)
{
	talloc_free(map_remove(&sccp->prohibited, key_of(pc, ssn)));
}

static void test(void *data)
{
	struct subsystem *subsystem = data;

	if (++subsystem->tests == MAX_TESTS) {
		allow(subsystem->sccp, subsystem->pc, subsystem->ssn);
		return;
	}
	send_scmg(subsystem->sccp, subsystem->pc, SCMG_SST, subsystem->pc, subsystem->ssn);
	clock_schedule(&subsystem->test, TEST_INTERVAL_US);
}

static void prohibit(struct sccp_service *sccp, uint32_t pc, uint8_t ssn)
{
	struct subsystem *subsystem;

	if (ssn <= OSMO_SCCP_SSN_MGMT || scmg_prohibited(sccp, pc, ssn) || sccp->prohibited.count == MAX_PROHIBITED)
		return;
	LOG_LIMITED(DSCCP, sccp->point->name, "subsystem %u of point %u is prohibited", ssn, pc);
	subsystem = talloc(sccp, struct subsystem);
	OSMO_ASSERT(subsystem);
	*subsystem = (struct subsystem){ .sccp = sccp, .pc = pc, .ssn = ssn };
	osmo_timer_setup(&subsystem->test, test, subsystem);
	clock_schedule(&subsystem->test, TEST_INTERVAL_US);
	talloc_set_destructor(subsystem, destroy);
	map_put(&sccp->prohibited, key_of(pc, ssn), subsystem);
}

bool scmg_prohibited(const struct sccp_service *sccp, uint32_t pc, uint8_t ssn)
{
	return sccp->prohibited.count && map_get(&sccp->prohibited, key_of(pc, ssn));
}

void scmg_report_missing(struct sccp_service *sccp, uint32_t dpc, uint8_t ssn)
{
	send_scmg(sccp, dpc, SCMG_SSP, sccp->point->pc, ssn);
}

void scmg_receive(struct sccp_service *sccp, const struct sccp_packet *in)
{
	struct scmg_msg msg;

	if (scmg_decode(in->pdu.data, network_variant(), &msg) < 0) {
		sccp_count(SCCP_CTR_MALFORMED);
	} else if (msg.pc == sccp->point->pc) {
		/* A test of a subsystem that is not in service gets no answer (5.3.4.3). */
		if (msg.type == SCMG_SST && (msg.ssn == OSMO_SCCP_SSN_MGMT || sccp_find_user(sccp, msg.ssn)))
			send_scmg(sccp, in->pc, SCMG_SSA, msg.pc, msg.ssn);
	} else if (msg.type == SCMG_SSP) {
		prohibit(sccp, msg.pc, msg.ssn);
	} else if (msg.type == SCMG_SSA) {
		allow(sccp, msg.pc, msg.ssn);
	}
}
