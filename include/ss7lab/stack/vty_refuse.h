/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How a VTY command turns its input down. */
#pragma once

#include <osmocom/vty/command.h>

#include <ss7lab/base/error.h>

/* Shows the error and returns the command's status. */
static inline int vty_refuse(struct vty *vty, const struct error *err)
{
	vty_out(vty, "%% %s%s", err->text, VTY_NEWLINE);
	return CMD_WARNING;
}
