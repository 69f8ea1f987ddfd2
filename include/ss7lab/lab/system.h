/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the launcher needs of the system: signals, folders and child processes. */
#pragma once

#include <stdbool.h>
#include <sys/types.h>

#include <ss7lab/base/error.h>

/* From now on SIGINT, SIGTERM and SIGHUP only set a flag, and break waits. */
void interrupt_catch(void);
/* Fails if one has come. */
int interrupt_check(struct error *err);
/* Dies of the signal, if one has come, as the shell expects. */
void interrupt_obey(void);

/* With its parents. One that exists is fine. */
int folder_make(const char *path, struct error *err);
/* A new private folder, which talloc_free() removes with all that is in it. */
char *folder_make_temporary(void *ctx, struct error *err);

/* Raises the limit on open files as far as this user may. */
void open_files_unlimit(void);

/* fork(), but the child gets SIGTERM when this process ends, however that happens. */
pid_t child_fork(struct error *err);
/* "exited with status 1" or "was killed by signal 9 (Killed)" */
const char *child_describe(void *ctx, int wait_status);
/* The path of a program beside this one; or else its bare name, to be found on PATH. */
const char *program_path(void *ctx, const char *name);

/* Adds the last lines of a log file to the error. */
void error_append_log(struct error *err, const char *path);
