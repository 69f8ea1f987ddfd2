/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The HLR's config, and provisioning by VTY. */
#include <string.h>

#include <ss7lab/base/digits.h>
#include <ss7lab/base/vty_nodes.h>
#include <ss7lab/hlr/hlr.h>
#include <ss7lab/node/vty_util.h>

#define SUBSCRIBER_STR "A subscriber\nThe ten digits of its MIN\n"
#define UPDATE_STR SUBSCRIBER_STR "Change it\n"

DEFUN(cfg_database, cfg_database_cmd, "database .FILE",
      "Where the subscribers are stored\nAn SQLite file, or :memory:\n")
{
	struct hlr *hlr = vty->index;

	if (!vty_in_config_file(vty))
		return CMD_WARNING;
	talloc_free(hlr->db_path);
	hlr->db_path = talloc_steal(hlr, argv_concat(argv, argc, 0));
	return CMD_SUCCESS;
}

DEFUN(cfg_durability, cfg_durability_cmd, "location-durability (checkpoint|strict)",
      "When a location is written to disk\nAt the next checkpoint (timer X9)\nBefore it is acknowledged\n")
{
	hlr_of(vty->index)->strict = argv[0][0] == 's';
	return CMD_SUCCESS;
}

DEFUN(cfg_lab_subscribers, cfg_lab_subscribers_cmd, "lab-subscribers <0-10000000>",
      "At the start, create the subscribers from MIN 5550000001 on, if they are missing\nHow many\n")
{
	hlr_of(vty->index)->lab_subscribers = vty_uint(argv[0]);
	return CMD_SUCCESS;
}

void hlr_config_write(const struct node *node, struct vty *vty)
{
	const struct hlr *hlr = hlr_of(node);

	vty_out(vty, " database %s%s", hlr->db_path, VTY_NEWLINE);
	vty_out(vty, " location-durability %s%s", hlr->strict ? "strict" : "checkpoint", VTY_NEWLINE);
	if (hlr->lab_subscribers)
		vty_out(vty, " lab-subscribers %u%s", hlr->lab_subscribers, VTY_NEWLINE);
}

/* Copies the subscriber, or for `is_new` starts one. Returns the HLR, or NULL after telling the user why not. */
static struct hlr *pick(struct vty *vty, const char *min, bool is_new, struct hlr_subscriber *subscriber)
{
	struct hlr *hlr = hlr_of(node_vty_pick(vty, &hlr_type, NULL));
	const struct hlr_subscriber *found;

	*subscriber = (struct hlr_subscriber){ 0 };
	if (!hlr)
		return NULL;
	if (!digits_parse(min, MIN_DIGITS, &subscriber->record.min)) {
		vty_out(vty, "%% A MIN has %d digits%s", MIN_DIGITS, VTY_NEWLINE);
		return NULL;
	}
	found = map_get(&hlr->by_min, subscriber->record.min);
	if (is_new != !found) {
		vty_out(vty, "%% Subscriber %s %s%s", min, found ? "exists already" : "does not exist", VTY_NEWLINE);
		return NULL;
	}
	if (found)
		*subscriber = *found;
	return hlr;
}

static int store(struct vty *vty, struct hlr *hlr, const struct hlr_subscriber *subscriber)
{
	struct error err;

	return hlr_provision(hlr, subscriber, &err) < 0 ? vty_refuse(vty, &err) : CMD_SUCCESS;
}

DEFUN(subscriber_create, subscriber_create_cmd, "subscriber MIN create", SUBSCRIBER_STR "Create it\n")
{
	struct hlr_subscriber subscriber;
	struct hlr *hlr = pick(vty, argv[0], true, &subscriber);

	return hlr ? store(vty, hlr, &subscriber) : CMD_WARNING;
}

DEFUN(subscriber_delete, subscriber_delete_cmd, "subscriber MIN delete", SUBSCRIBER_STR "Delete it\n")
{
	struct hlr_subscriber subscriber;
	struct hlr *hlr = pick(vty, argv[0], false, &subscriber);
	struct error err;

	if (!hlr)
		return CMD_WARNING;
	return hlr_delete(hlr, subscriber.record.min, &err) < 0 ? vty_refuse(vty, &err) : CMD_SUCCESS;
}

DEFUN(subscriber_esn, subscriber_esn_cmd, "subscriber MIN update esn ESN",
      UPDATE_STR "The serial number that the mobile must present\nEight hexadecimal digits, or 'any'\n")
{
	struct hlr_subscriber subscriber;
	struct hlr *hlr = pick(vty, argv[0], false, &subscriber);

	if (!hlr)
		return CMD_WARNING;
	if (strcmp(argv[1], "any") == 0) {
		subscriber.esn = 0;
	} else if (osmo_is_hexstr(argv[1], 8, 8, true)) {
		subscriber.esn = (uint32_t)strtoul(argv[1], NULL, 16);
	} else {
		vty_out(vty, "%% An ESN has eight hexadecimal digits%s", VTY_NEWLINE);
		return CMD_WARNING;
	}
	return store(vty, hlr, &subscriber);
}

DEFUN(subscriber_mdn, subscriber_mdn_cmd, "subscriber MIN update number NUMBER",
      UPDATE_STR "The directory number\nUp to 15 digits, or 'none'\n")
{
	struct hlr_subscriber subscriber;
	struct hlr *hlr = pick(vty, argv[0], false, &subscriber);

	if (!hlr)
		return CMD_WARNING;
	if (OSMO_STRLCPY_ARRAY(subscriber.mdn, strcmp(argv[1], "none") == 0 ? "" : argv[1]) > HLR_NUMBER_MAX) {
		vty_out(vty, "%% A directory number has up to %d digits%s", HLR_NUMBER_MAX, VTY_NEWLINE);
		return CMD_WARNING;
	}
	return store(vty, hlr, &subscriber);
}

DEFUN(show_subscriber, show_subscriber_cmd, "show subscriber MIN", SHOW_STR SUBSCRIBER_STR)
{
	struct hlr_subscriber s;

	if (!pick(vty, argv[0], false, &s))
		return CMD_WARNING;
	vty_out(vty, "MIN: %010" PRIu64 "%s", s.record.min, VTY_NEWLINE);
	if (s.esn)
		vty_out(vty, "ESN: %08x%s", s.esn, VTY_NEWLINE);
	if (s.mdn[0])
		vty_out(vty, "Number: %s%s", s.mdn, VTY_NEWLINE);
	if (!hlr_is_attached(&s))
		vty_out(vty, "Location: none%s", VTY_NEWLINE);
	else if (s.serving.pc)
		vty_out(vty, "Location: MSCID %u, registered by point code %u%s", s.mscid, s.serving.pc, VTY_NEWLINE);
	else
		vty_out(vty, "Location: MSCID %u, registered by global title %0*" PRIu64 "%s", s.mscid,
			s.serving.title_digits, s.serving.title, VTY_NEWLINE);
	return CMD_SUCCESS;
}

DEFUN(show_subscribers, show_subscribers_cmd, "show subscribers", SHOW_STR "How many subscribers there are\n")
{
	const struct hlr *hlr = hlr_of(node_vty_pick(vty, &hlr_type, NULL));
	const struct hlr_subscriber *subscriber;
	size_t cursor = 0, attached = 0;

	if (!hlr)
		return CMD_WARNING;
	while ((subscriber = map_next(&hlr->by_min, &cursor)))
		attached += hlr_is_attached(subscriber);
	vty_out(vty, "%zu subscribers, %zu attached%s", hlr->by_min.count, attached, VTY_NEWLINE);
	return CMD_SUCCESS;
}

void hlr_vty_install(void)
{
	map_node_install();
	install_element(HLR_NODE, &cfg_database_cmd);
	install_element(HLR_NODE, &cfg_durability_cmd);
	install_element(HLR_NODE, &cfg_lab_subscribers_cmd);
	install_element(ENABLE_NODE, &subscriber_create_cmd);
	install_element(ENABLE_NODE, &subscriber_delete_cmd);
	install_element(ENABLE_NODE, &subscriber_esn_cmd);
	install_element(ENABLE_NODE, &subscriber_mdn_cmd);
	install_element_ve(&show_subscriber_cmd);
	install_element_ve(&show_subscribers_cmd);
}
