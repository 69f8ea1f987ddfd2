/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The part of the daemons' configs that depends on the transport. */
#include <ss7lab/base/setting.h>
#include <ss7lab/lab/lab.h>

#define M3UA_PORT 2905
#define ACCESS_PORT 2906

#define LINK_DELAY(link_class, name)                                                          \
	[link_class] = { .key = "delay." name,                                                \
			 .help = "milliseconds that a message takes on a link of this class", \
			 .type = SETTING_UINT,                                                \
			 .max = 1000 }

static struct setting link_delays[] = {
	LINK_DELAY(LINK_ACCESS, "access"),     LINK_DELAY(LINK_LOCAL, "local"),
	LINK_DELAY(LINK_MSC_LSTP, "msc-lstp"), LINK_DELAY(LINK_LSTP_LSTP, "lstp-lstp"),
	LINK_DELAY(LINK_LSTP_HLR, "lstp-hlr"), LINK_DELAY(LINK_LSTP_RSTP, "lstp-rstp"),
	LINK_DELAY(LINK_RSTP_HLR, "rstp-hlr"), LINK_DELAY(LINK_LAYER2, "layer2"),
	LINK_DELAY(LINK_LAYER3, "layer3"),     LINK_DELAY(LINK_LAYER4, "layer4"),
	LINK_DELAY(LINK_LAYER5, "layer5"),     LINK_DELAY(LINK_LAYER6, "layer6"),
	LINK_DELAY(LINK_LAYER7, "layer7"),     LINK_DELAY(LINK_LAYER8, "layer8"),
};
SETTINGS(link_delays)

int lab_choose_transport(struct lab *lab, struct error *err)
{
	if (lab->options->clock == CLOCK_VIRTUAL)
		lab->transport = TRANSPORT_MEMORY;
	else if (lab->options->transport == TRANSPORT_SCTP)
		return error_set(err, "a lab does not run over SCTP; use --transport tcp");
	else
		lab->transport = TRANSPORT_TCP;
	return 0;
}

static const struct plan_daemon *far_end(const struct plan_link *link, const struct plan_daemon *daemon)
{
	return link->server == daemon ? link->client : link->server;
}

void lab_write_links(FILE *out, const struct lab *lab, const struct plan_daemon *daemon)
{
	for (size_t i = 0; i < daemon->num_links; i++) {
		const struct plan_link *link = daemon->links[i];
		const struct plan_daemon *peer = far_end(link, daemon);
		const uint32_t delay_ms = setting_uint(&link_delays[link->link_class]);

		fprintf(out, "link %s-to-%s\n transport %s\n", daemon->name, peer->name,
			lab_transport_name(lab->transport));
		fprintf(out, " %s %s %u\n", link->server == daemon ? "listen" : "connect", link->server->address,
			link->link_class == LINK_ACCESS ? ACCESS_PORT : M3UA_PORT);
		fprintf(out, " asp-id %u\n class %s\n", link->id, link_class_names[link->link_class]);
		if (peer->num_nodes == 1)
			fprintf(out, " adjacent %u\n", peer->nodes[0].pc);
		if (delay_ms)
			fprintf(out, " delay %u\n", delay_ms);
	}
}

void lab_write_routes(FILE *out, const struct lab *lab, const struct plan_daemon *daemon)
{
	for (const struct plan_route *route = daemon->routes; route < daemon->routes + daemon->num_routes; route++) {
		if (!route->last_pc)
			fputs(" route default", out);
		else if (route->first_pc == route->last_pc)
			fprintf(out, " route %u", route->first_pc);
		else
			fprintf(out, " route %u-%u", route->first_pc, route->last_pc);
		fprintf(out, " link %s-to-%s\n", daemon->name, far_end(route->link, daemon)->name);
	}
}
