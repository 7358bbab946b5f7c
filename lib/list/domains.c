// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Chooses a line's dialect, and reads the simplest: hosts files, expressions and bare names. */
#include "domains.h"

/* Every hosts file starts with these, and nobody means to block them. */
static bool names_this_host(const char *name)
{
	return trawl_is_address(name) ||
	       trawl_is_among(
		       name, strlen(name),
		       "localhost localhost.localdomain localhost4 localhost4.localdomain4 "
		       "localhost6 localhost6.localdomain6 local broadcasthost ip6-localhost "
		       "ip6-loopback ip6-localnet ip6-mcastprefix ip6-allnodes "
		       "ip6-allrouters ip6-allhosts");
}

static bool try_hosts(struct trawl_reader *reader, char *line, int *result)
{
	char *names = line + strcspn(line, BLANKS), *rest, *name;

	/* Some lists save space by writing the address 0.0.0.0 as 0. */
	if (!trawl_is_address(line) && !(*line == '0' && names == line + 1 && *names))
		return false;
	trawl_note_redirection(reader, line);
	names[strcspn(names, "#")] = '\0';
	name = strtok_r(names, BLANKS, &rest);
	*result = name ? 0 : trawl_skip(reader, "an address is not a domain");
	for (; name && !*result; name = strtok_r(NULL, BLANKS, &rest))
		if (!names_this_host(name))
			*result = trawl_emit_bare_name(reader, name);
	return true;
}

/* Such as "a.test##.ad" or "a.test #@#.ad", but not "a.test ## note". */
static bool try_cosmetic(struct trawl_reader *reader, char *line, int *result)
{
	const char *mark = strchr(line, '#');

	if (!mark)
		return false;
	mark += 1 + strspn(mark + 1, "@?$%");
	if (*mark != '#' || strchr(BLANKS, mark[strspn(mark, "#")]))
		return false;
	*result = trawl_skip(reader, "a cosmetic rule, which hides part of a page");
	return true;
}

/* Pi-hole's lists have expressions with no slashes around them. */
static bool try_expression(struct trawl_reader *reader, char *line, int *result)
{
	if (reader->dialect.is_for_browsers || strchr("/|@", *line) || strpbrk(line, BLANKS) ||
	    !(*line == '^' || strstr(line, "\\.") || (*line == '(' && strchr(line, '^'))))
		return false;
	if (strchr(line, ';'))
		*result = trawl_skip(reader, "a Pi-hole expression with conditions");
	else
		*result = trawl_emit_expression(reader, line, 0);
	return true;
}

static int read_bare(struct trawl_reader *reader, char *line)
{
	char *blank = line + strcspn(line, BLANKS), *rest = blank + strspn(blank, BLANKS);

	/* V2Ray's lists have attributes after an @. */
	if (*rest && *rest != '#' && *rest != '@')
		return trawl_skip(reader, "several words, in no form that is known");
	*blank = '\0';
	if (reader->lines_seen == 1 &&
	    trawl_is_among(line, blank - line, "domain domains hostname fqdn"))
		return trawl_skip(reader, "the heading of a column, not a name");
	if (trawl_skip_prefix(&line, "="))
		return trawl_emit_name(reader, line, TRAWL_EXACT);
	if (strchr(line + !strncmp(line, "*.", strlen("*.")), '*') && !strpbrk(line, "?%"))
		return trawl_emit_starred_name(reader, line, TRAWL_EXACT);
	return trawl_emit_bare_name(reader, line);
}

int trawl_read_domains(struct trawl_reader *reader)
{
	static trawl_dialect_fn *const dialects[] = {
		trawl_try_zone,	 try_hosts,	 trawl_try_dnsmasq, trawl_try_unbound, try_cosmetic,
		trawl_try_proxy, try_expression, trawl_try_table,   trawl_try_adblock,
	};
	char *line = trawl_trimmed_line(&reader->lines);
	int result = 0;

	reader->dialect.has_adblock_rules |= *line == '!' || *line == '|' ||
					     !strncmp(line, "@@", 2);
	if (*line == '[' && !strncasecmp(line, "[Adblock", strlen("[Adblock"))) {
		reader->dialect.is_for_browsers = true;
		return 0;
	}
	if (*line == '!' || *line == ';' || !strncmp(line, "// ", strlen("// ")))
		return 0;
	for (size_t i = 0; i < ARRAY_SIZE(dialects); i++)
		if (dialects[i](reader, line, &result))
			return result;
	return read_bare(reader, line);
}
