// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The settings with which dnsmasq and Unbound block names. */
#include "domains.h"

/* After "address=/" or "server=/": names between slashes, then what to do with them. */
static int read_dnsmasq(struct trawl_reader *reader, char *names, bool is_server)
{
	char *last, *rest, *name;
	int result = 0;
	u32 flags = 0;

	names[strcspn(names, BLANKS)] = '\0';
	last = strrchr(names, '/');
	if (!last || names + strspn(names, "/") > last)
		return trawl_skip(reader, "a dnsmasq line without a name between slashes");
	/* The server # is the usual one, so these names are answered after all. */
	if (is_server && !strcmp(last + 1, "#"))
		flags = TRAWL_EXCEPTION;
	else if (is_server && last[1])
		return trawl_skip(reader, "a dnsmasq line that forwards the name, not blocks it");
	trawl_note_redirection(reader, last + 1);
	*last = '\0';
	for (name = strtok_r(names, "/", &rest); name && !result; name = strtok_r(NULL, "/", &rest))
		if (*name == '*' && !strpbrk(name + 1, "*?%"))
			result = trawl_emit_starred_name(reader, name, flags);
		else
			result = trawl_emit_name(reader, name + (*name == '.'), flags);
	return result;
}

bool trawl_try_dnsmasq(struct trawl_reader *reader, char *line, int *result)
{
	bool is_server = trawl_skip_prefix(&line, "server=/") ||
			 trawl_skip_prefix(&line, "local=/");

	if (!is_server && !trawl_skip_prefix(&line, "address=/"))
		return false;
	*result = read_dnsmasq(reader, line, is_server);
	return true;
}

/* Takes a word, or all that is between quotes, and moves *@at past it. */
static char *take_value(char **at)
{
	char *value = *at + strspn(*at, BLANKS), *end;

	if (*value == '"' || *value == '\'') {
		end = strchrnul(value + 1, *value);
		value++;
	} else {
		end = value + strcspn(value, BLANKS);
	}
	*at = end + (*end != '\0');
	*end = '\0';
	return value;
}

static bool is_same_name(const char *a, const char *b)
{
	size_t len = strlen(a);

	len -= len && a[len - 1] == '.';
	return !strncasecmp(a, b, len) && !b[len + (b[len] == '.')];
}

static int read_local_zone(struct trawl_reader *reader, char *at)
{
	static const char blocking[] = "always_nxdomain always_refuse always_null always_nodata "
				       "always_deny deny refuse static redirect inform_deny "
				       "inform_redirect";
	static const char resolving[] = "transparent typetransparent always_transparent inform";
	char *name = take_value(&at), *type = take_value(&at), *zone = reader->dialect.owner;
	size_t len = strcspn(type, "#");

	zone[0] = '\0';
	if (trawl_is_among(type, len, resolving))
		return trawl_emit_name(reader, name, TRAWL_EXCEPTION);
	if (!trawl_is_among(type, len, blocking))
		return trawl_skip(reader,
				  "an Unbound zone that neither blocks nor resolves its names");
	snprintf(zone, sizeof(reader->dialect.owner), "%s", name);
	return trawl_emit_name(reader, name, 0);
}

static int read_local_data(struct trawl_reader *reader, char *at)
{
	struct trawl_record record;

	if (!trawl_split_record(take_value(&at), false, &record) ||
	    !trawl_is_among(record.type, strlen(record.type), "A AAAA CNAME"))
		return trawl_skip(reader, "Unbound data that is not an address");
	trawl_note_redirection(reader, record.data);
	/* It only gives the answer for the zone that was just blocked. */
	if (!reader->note && is_same_name(record.owner, reader->dialect.owner))
		return 0;
	return trawl_emit_name(reader, record.owner, TRAWL_EXACT);
}

bool trawl_try_unbound(struct trawl_reader *reader, char *line, int *result)
{
	if (trawl_skip_prefix(&line, "server:")) {
		line += strspn(line, BLANKS);
		if (!*line || *line == '#')
			return true;
	}
	if (trawl_skip_prefix(&line, "local-zone:"))
		*result = read_local_zone(reader, line);
	else if (trawl_skip_prefix(&line, "local-data:"))
		*result = read_local_data(reader, line);
	else
		return false;
	return true;
}
