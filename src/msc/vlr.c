/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The VLR and the pointer table. */
#include <stdio.h>

#include <ss7lab/msc/msc.h>

static void describe(const void *record, char *out, size_t size)
{
	const struct vlr_record *vlr = record;

	if (vlr->pointer)
		snprintf(out, size, "pointer to msc%u", vlr->pointer);
	else
		snprintf(out, size, "in area %u, anchor msc%u", vlr->area, vlr->anchor);
}

static enum db db_of(const void *record)
{
	return ((const struct vlr_record *)record)->pointer ? DB_POINTER : DB_VLR;
}

const struct table_desc vlr_table = {
	.name = "vlr",
	.db = DB_VLR,
	.db_of = db_of,
	.record_size = sizeof(struct vlr_record),
	.describe = describe,
};

struct vlr_record *vlr_set_pointer(struct proc *p, uint32_t msc)
{
	struct vlr_record *vlr = table_claim(p, &vlr_table);

	if (!vlr)
		return NULL;
	proc_touch(p, DB_POINTER);
	vlr->pointer = msc;
	return vlr;
}

struct vlr_record *vlr_register(struct proc *p, uint32_t anchor)
{
	struct vlr_record *vlr = table_claim(p, &vlr_table);

	if (!vlr)
		return NULL;
	proc_touch(p, DB_VLR);
	vlr->pointer = 0;
	vlr->esn = p->esn;
	vlr->area = p->radio.area;
	vlr->cell = p->radio.cell;
	vlr->anchor = anchor;
	p->radio.anchor = anchor;
	return vlr;
}
