/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <arpa/inet.h>
#include <string.h>
#include <strings.h>

#include <ss7lab/base/array.h>
#include <ss7lab/base/parse.h>
#include <ss7lab/lab/hosts.h>

#define SEPARATORS " \t,"
#define NAME_MAX_LEN 63

/* It becomes the name of a folder. */
static int check_name(const char *name, struct error *err)
{
	if (strlen(name) > NAME_MAX_LEN || !osmo_separated_identifiers_valid(name, ".") || strchr(".-", name[0]))
		return error_set(err, "'%s' is no host name: up to %d letters, digits, '-', '_' and '.'", name,
				 NAME_MAX_LEN);
	return 0;
}

static int set_address(struct host *host, const char *text, struct error *err)
{
	struct in_addr address;
	uint32_t number;

	if (inet_pton(AF_INET, text, &address) != 1)
		return error_set(err, "'%s' is no numeric IPv4 address; the line is 'host NAME ADDRESS DAEMON...'",
				 text);
	number = ntohl(address.s_addr);
	if (number >> IN_CLASSA_NSHIFT == 0 || IN_MULTICAST(number) || number == INADDR_BROADCAST)
		return error_set(err, "%s is not the address of one host", text);
	host->is_loopback = number >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
	OSMO_STRLCPY_ARRAY(host->address, text);
	return 0;
}

/* A host may have several lines. */
static const struct host *find_or_add(struct hosts *hosts, void *ctx, const struct host *wanted, struct error *err)
{
	struct host *host;

	for (size_t i = 0; i < hosts->num_hosts; i++) {
		const struct host *other = hosts->hosts[i];
		const bool same_name = strcasecmp(other->name, wanted->name) == 0;

		if (same_name != (strcmp(other->address, wanted->address) == 0))
			error_format(err, "host %s has the address %s already", other->name, other->address);
		else if (other->is_loopback != wanted->is_loopback)
			error_format(err, "%s and host %s at %s cannot reach each other: one is a loopback address",
				     wanted->address, other->name, other->address);
		else if (same_name)
			return other;
		else
			continue;
		return NULL;
	}
	if (hosts->num_hosts == HOSTS_MAX) {
		error_format(err, "a lab has at most %d hosts", HOSTS_MAX);
		return NULL;
	}
	host = talloc_memdup(ctx, wanted, sizeof(*wanted));
	OSMO_ASSERT(host);
	host->name = talloc_strdup(host, wanted->name);
	ARRAY_APPEND(ctx, hosts->hosts, hosts->num_hosts, host);
	return host;
}

static int read_host(struct hosts *hosts, void *ctx, const struct text_file *file, char *rest, struct error *err)
{
	struct host wanted = { .name = strtok_r(rest, SEPARATORS, &rest) };
	const char *address = strtok_r(NULL, SEPARATORS, &rest), *word = strtok_r(NULL, SEPARATORS, &rest);
	const struct host *host;
	const char *where;

	if (!word)
		return error_set(err,
				 "the line is 'host NAME ADDRESS DAEMON...', such as 'host east 192.0.2.1 region1'");
	if (check_name(wanted.name, err) < 0 || set_address(&wanted, address, err) < 0)
		return -1;
	host = find_or_add(hosts, ctx, &wanted, err);
	if (!host)
		return -1;
	where = talloc_asprintf(ctx, "%s:%u", text_file_path(file), text_file_line(file));
	for (; word; word = strtok_r(NULL, SEPARATORS, &rest))
		ARRAY_APPEND(ctx, hosts->rules, hosts->num_rules,
			     (struct host_rule){ talloc_strdup(ctx, word), host, where });
	return 0;
}

static int read_expose(struct hosts *hosts, char *rest, struct error *err)
{
	static const char *const interfaces[] = { "ctrl", "vty", NULL };
	bool *const exposed[] = { &hosts->expose_ctrl, &hosts->expose_vty };
	const char *word = strtok_r(rest, SEPARATORS, &rest);

	do {
		const int index = parse_choice(word ? word : "", "interface", interfaces, err);

		if (index < 0)
			return -1;
		*exposed[index] = true;
	} while ((word = strtok_r(NULL, SEPARATORS, &rest)));
	return 0;
}

int hosts_read_line(struct hosts *hosts, void *ctx, const struct text_file *file, const char *keyword, char *rest,
		    struct error *err)
{
	uint64_t port;

	if (strcasecmp(keyword, "host") == 0)
		return read_host(hosts, ctx, file, rest, err) < 0 ? -1 : 1;
	if (strcasecmp(keyword, "expose") == 0)
		return read_expose(hosts, rest, err) < 0 ? -1 : 1;
	if (strcasecmp(keyword, "first-port") != 0)
		return 0;
	if (parse_uint(rest, IPPORT_RESERVED, UINT16_MAX, &port, err) < 0)
		return -1;
	hosts->first_port = (uint16_t)port;
	return 1;
}
