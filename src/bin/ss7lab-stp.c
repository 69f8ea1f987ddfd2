/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <ss7lab/node/daemon.h>
#include <ss7lab/stp/stp.h>

int main(int argc, char **argv)
{
	return daemon_main(&stp_type, argc, argv);
}
