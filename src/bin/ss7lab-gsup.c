/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <ss7lab/gsup/bridge.h>
#include <ss7lab/node/daemon.h>

int main(int argc, char **argv)
{
	return daemon_main(&gsup_type, argc, argv);
}
