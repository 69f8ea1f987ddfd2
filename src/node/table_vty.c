/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Looking into the tables from the VTY. It is not counted. */
#include <string.h>

#include <ss7lab/node/table.h>
#include <ss7lab/node/vty_util.h>

#define SHOWN_MAX 1000

static void show_table(struct vty *vty, const struct node *node, const struct table *table)
{
	const struct record *record;
	size_t cursor = 0;
	char line[256];

	for (size_t i = 0; i < SHOWN_MAX && (record = map_next(&table->records, &cursor)); i++) {
		table->desc->describe(record, line, sizeof(line));
		vty_out(vty, "%s %s %010" PRIu64 ": %s%s", node->name, table->desc->name, record->min, line,
			VTY_NEWLINE);
	}
	if (table->records.count > SHOWN_MAX)
		vty_out(vty, "%s %s: %zu more%s", node->name, table->desc->name, table->records.count - SHOWN_MAX,
			VTY_NEWLINE);
}

DEFUN(show_tables, show_tables_cmd, "show tables [NODE]", SHOW_STR "The records in the nodes' tables\nOne node only\n")
{
	struct node *node;

	if (argc && !node_vty_pick(vty, NULL, argv[0]))
		return CMD_WARNING;
	llist_for_each_entry(node, &all_nodes, entry) {
		const struct map_node *at = map_node_of(node);

		if (!node->type->speaks_map || (argc && strcmp(node->name, argv[0]) != 0))
			continue;
		for (size_t i = 0; i < MAP_NODE_MAX_TABLES && at->tables[i]; i++)
			show_table(vty, node, at->tables[i]);
	}
	return CMD_SUCCESS;
}

void table_vty_install(void)
{
	install_element_ve(&show_tables_cmd);
}
