/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <errno.h>
#include <ftw.h>
#include <libgen.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <osmocom/core/talloc.h>

#include <ss7lab/lab/system.h>

#define LOG_TAIL_BYTES 2048
#define LOG_TAIL_LINES 10
#define WALK_OPEN_FOLDERS 8

static volatile sig_atomic_t interrupted_by;

static void on_interrupt(int signal_number)
{
	interrupted_by = signal_number;
}

void interrupt_catch(void)
{
	static const int signals[] = { SIGINT, SIGTERM, SIGHUP };
	const struct sigaction action = { .sa_handler = on_interrupt };

	for (size_t i = 0; i < sizeof(signals) / sizeof(signals[0]); i++) {
		struct sigaction old;

		/* Under nohup, SIGHUP stays ignored. */
		if (signals[i] != SIGHUP || (sigaction(SIGHUP, NULL, &old) == 0 && old.sa_handler != SIG_IGN))
			sigaction(signals[i], &action, NULL);
	}
}

int interrupt_check(struct error *err)
{
	return interrupted_by ? error_set(err, "interrupted") : 0;
}

void interrupt_obey(void)
{
	if (!interrupted_by)
		return;
	signal(interrupted_by, SIG_DFL);
	raise(interrupted_by);
}

int folder_make(const char *path, struct error *err)
{
	char partial[PATH_MAX];
	const size_t len = strlen(path);
	struct stat st;

	if (len == 0 || len >= sizeof(partial))
		return error_set(err, "a folder's name has 1 to %d characters", PATH_MAX - 1);
	for (size_t end = 1; end <= len; end++) {
		if (path[end] && path[end] != '/')
			continue;
		snprintf(partial, sizeof(partial), "%.*s", (int)end, path);
		if (mkdir(partial, 0777) < 0 && errno != EEXIST)
			return error_set(err, "cannot make the folder %s: %s", partial, strerror(errno));
	}
	if (stat(path, &st) < 0 || !S_ISDIR(st.st_mode))
		return error_set(err, "%s is not a folder", path);
	return access(path, W_OK) < 0 ? error_set(err, "cannot write to %s: %s", path, strerror(errno)) : 0;
}

static int remove_entry(const char *path, const struct stat *st, int type, struct FTW *ftw)
{
	remove(path);
	return 0;
}

static int remove_folder(char *path)
{
	nftw(path, remove_entry, WALK_OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
	return 0;
}

char *folder_make_temporary(void *ctx, struct error *err)
{
	const char *parent = getenv("TMPDIR");
	char *path = talloc_asprintf(ctx, "%s/ss7lab-XXXXXX", parent && parent[0] ? parent : P_tmpdir);

	if (!mkdtemp(path)) {
		error_format(err, "cannot make the folder %s: %s; TMPDIR says where it goes", path, strerror(errno));
		talloc_free(path);
		return NULL;
	}
	talloc_set_destructor(path, remove_folder);
	return path;
}

void open_files_unlimit(void)
{
	struct rlimit files;

	if (getrlimit(RLIMIT_NOFILE, &files) == 0) {
		files.rlim_cur = files.rlim_max;
		setrlimit(RLIMIT_NOFILE, &files);
	}
}

pid_t child_fork(struct error *err)
{
	const pid_t parent = getpid();
	pid_t pid;

	fflush(NULL);
	pid = fork();
	if (pid < 0)
		return error_set(err, "cannot start a process: %s", strerror(errno));
	if (pid == 0 && (prctl(PR_SET_PDEATHSIG, SIGTERM) < 0 || getppid() != parent))
		_exit(EXIT_FAILURE);
	return pid;
}

const char *child_describe(void *ctx, int wait_status)
{
	if (WIFSIGNALED(wait_status))
		return talloc_asprintf(ctx, "was killed by signal %d (%s)", WTERMSIG(wait_status),
				       strsignal(WTERMSIG(wait_status)));
	return talloc_asprintf(ctx, "exited with status %d", WEXITSTATUS(wait_status));
}

const char *program_path(void *ctx, const char *name)
{
	char self[PATH_MAX];
	const char *path;

	if (!realpath("/proc/self/exe", self))
		return name;
	path = talloc_asprintf(ctx, "%s/%s", dirname(self), name);
	return access(path, X_OK) == 0 ? path : name;
}

void error_append_log(struct error *err, const char *path)
{
	FILE *log = fopen(path, "r");
	char tail[LOG_TAIL_BYTES + 1];
	size_t len = 0, start, lines = 0;

	if (log) {
		if (fseek(log, -LOG_TAIL_BYTES, SEEK_END) < 0)
			rewind(log);
		len = fread(tail, 1, LOG_TAIL_BYTES, log);
		fclose(log);
	}
	while (len && tail[len - 1] == '\n')
		len--;
	tail[len] = '\0';
	for (start = len; start && (tail[start - 1] != '\n' || ++lines < LOG_TAIL_LINES);)
		start--;
	if (len)
		error_append(err, "; its last log lines:\n%s", tail + start);
	else
		error_append(err, "; its log is empty");
}
