// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Block lists: plain names, hosts files, adblock rules and dnsmasq settings. */
#include <arpa/inet.h>
#include <idn2.h>

#include "../core/pattern/domain.h"
#include "format.h"

/* A name of 253 bytes may take several times that before it is encoded. */
#define MAX_WRITTEN_NAME 1024

static bool is_address(const char *word)
{
	char address[INET6_ADDRSTRLEN] = "";
	size_t len = strcspn(word, "%" BLANKS);
	struct in6_addr parsed;

	if (len >= sizeof(address))
		return false;
	memcpy(address, word, len);
	return inet_pton(AF_INET, address, &parsed) == 1 ||
	       inet_pton(AF_INET6, address, &parsed) == 1;
}

/* Any address but these sends the name somewhere, which is not quite to block it. */
static void note_redirection(struct trawl_reader *reader, const char *address)
{
	size_t len = strcspn(address, "%" BLANKS);

	if (len && strncmp(address, "127.", strlen("127.")) != 0 &&
	    !trawl_is_among(address, len, "# 0.0.0.0 :: ::0 ::1 0:0:0:0:0:0:0:0"))
		reader->note = "a redirection to another address is taken as a block";
}

static bool is_ascii(const char *text)
{
	while (*text && !(*text & 0x80))
		text++;
	return !*text;
}

/* A name that is not UTF-8 is taken to be Latin-1. Returns NULL if it has no ASCII form. */
static char *to_ascii(const char *name)
{
	const int flags = IDN2_NFC_INPUT | IDN2_NONTRANSITIONAL;
	u8 utf8[2 * MAX_WRITTEN_NAME + 1], *out = utf8, *ascii = NULL;
	int err = idn2_lookup_u8((const u8 *)name, &ascii, flags);

	if (err != IDN2_ENCODING_ERROR)
		return err ? NULL : (char *)ascii;
	for (const u8 *in = (const u8 *)name; *in; in++) {
		if (*in >= 0x80)
			*out++ = 0xc0 | *in >> 6;
		*out++ = *in >= 0x80 ? *in & 0xbf : *in;
	}
	*out = 0;
	return idn2_lookup_u8(utf8, &ascii, flags) ? NULL : (char *)ascii;
}

static int emit_ascii(struct trawl_reader *reader, char *name)
{
	size_t len = strlen(name), offset;
	const char *fault;

	if (len && name[len - 1] == '.')
		name[--len] = '\0';
	if (is_address(name))
		return trawl_skip(reader, "an address is not a domain");
	fault = trawl_domain_fault((const u8 *)name, len, &offset);
	if (fault)
		return trawl_skip(reader, fault);
	for (size_t i = 0; i < len; i++)
		name[i] = (char)trawl_lower(name[i]);
	return trawl_emit(reader, name, len, TRAWL_DOMAIN);
}

static int emit_name(struct trawl_reader *reader, char *name)
{
	int result;

	if (!trawl_skip_prefix(&name, "*."))
		trawl_skip_prefix(&name, ".");
	if (is_ascii(name))
		return emit_ascii(reader, name);

	name = strlen(name) <= MAX_WRITTEN_NAME ? to_ascii(name) : NULL;
	if (!name)
		return trawl_skip(reader, "not a valid international domain name");
	result = emit_ascii(reader, name);
	idn2_free(name);
	return result;
}

/* Every hosts file starts with these, and nobody means to block them. */
static bool names_this_host(const char *name)
{
	static const char *const usual[] = {
		"localhost",	 "localhost.localdomain",
		"localhost4",	 "localhost4.localdomain4",
		"localhost6",	 "localhost6.localdomain6",
		"local",	 "broadcasthost",
		"ip6-localhost", "ip6-loopback",
		"ip6-localnet",	 "ip6-mcastprefix",
		"ip6-allnodes",	 "ip6-allrouters",
		"ip6-allhosts",
	};

	for (size_t i = 0; i < ARRAY_SIZE(usual); i++)
		if (!strcasecmp(name, usual[i]))
			return true;
	return is_address(name);
}

static int read_hosts(struct trawl_reader *reader, char *names)
{
	char *rest, *name;
	int result = 0;

	names[strcspn(names, "#")] = '\0';
	name = strtok_r(names, BLANKS, &rest);
	if (!name)
		return trawl_skip(reader, "an address is not a domain");
	for (; name && !result; name = strtok_r(NULL, BLANKS, &rest))
		if (!names_this_host(name))
			result = emit_name(reader, name);
	return result;
}

/* After "||". Anything that narrows the rule would be lost, so such a rule is skipped. */
static int read_adblock(struct trawl_reader *reader, char *name)
{
	char *end = name + strcspn(name, "^/$|:"), *rest = end;

	if (!trawl_skip_prefix(&rest, "^") || *rest == '/' || *rest == '*')
		return trawl_skip(reader, "an adblock rule for part of a site, not a whole domain");
	trawl_skip_prefix(&rest, "|");
	if (*rest && strcmp(rest, "$important") != 0 && strcmp(rest, "$all") != 0)
		return trawl_skip(reader, "an adblock rule with conditions");
	*end = '\0';
	return emit_name(reader, name);
}

/* After "address=/" or "server=/": names between slashes, then what to do with them. */
static int read_dnsmasq(struct trawl_reader *reader, char *names, bool is_server)
{
	char *last = strrchr(names, '/'), *rest, *name;
	int result = 0;

	if (!last || names + strspn(names, "/") > last)
		return trawl_skip(reader, "a dnsmasq line without a name between slashes");
	if (is_server && last[1])
		return trawl_skip(reader, "a dnsmasq line that forwards the name, not blocks it");
	note_redirection(reader, last + 1);
	*last = '\0';
	for (name = strtok_r(names, "/", &rest); name && !result; name = strtok_r(NULL, "/", &rest))
		result = emit_name(reader, name);
	return result;
}

/* Such as "a.test##.ad" or "a.test #@#.ad", but not "a.test ## note". */
static bool is_cosmetic(const char *line)
{
	const char *mark = strchr(line, '#');

	if (!mark)
		return false;
	mark += 1 + strspn(mark + 1, "@?$%");
	return *mark == '#' && !strchr(BLANKS, mark[strspn(mark, "#")]);
}

/* An adblock rule with no anchor matches anywhere in a URL. */
static bool is_piece_of_url(const struct trawl_dialect *dialect, const char *line)
{
	size_t len = strlen(line);
	bool is_one_label = len < 3 || !memchr(line + 1, '.', len - 2);

	if (*line == '-' || (*line == '_' && is_one_label))
		return true;
	if (dialect->is_for_browsers)
		return is_one_label || strchr("._*", *line) || strchr("._-", line[len - 1]);
	return dialect->has_adblock_rules && is_one_label && (*line == '.' || line[len - 1] == '.');
}

int trawl_read_domains(struct trawl_reader *reader)
{
	char *line = trawl_trimmed_line(&reader->lines);
	char *blank = line + strcspn(line, BLANKS), *rest = blank + strspn(blank, BLANKS);
	struct trawl_dialect *dialect = &reader->dialect;

	dialect->has_adblock_rules |= *line == '!' || *line == '|' || *line == '@';
	if (!strncasecmp(line, "[Adblock", strlen("[Adblock"))) {
		dialect->is_for_browsers = true;
		return 0;
	}
	if (*line == '!')
		return 0;
	if (is_address(line)) {
		note_redirection(reader, line);
		return read_hosts(reader, rest);
	}
	if (is_cosmetic(line))
		return trawl_skip(reader, "a cosmetic rule, which hides part of a page");
	if (*rest && *rest != '#')
		return trawl_skip(reader, "several words, and the first is not an address");
	*blank = '\0';

	if (trawl_skip_prefix(&line, "@@"))
		return trawl_skip(reader, "an adblock exception");
	if (trawl_skip_prefix(&line, "||"))
		return read_adblock(reader, line);
	if (trawl_skip_prefix(&line, "address=/"))
		return read_dnsmasq(reader, line, false);
	if (trawl_skip_prefix(&line, "server=/") || trawl_skip_prefix(&line, "local=/"))
		return read_dnsmasq(reader, line, true);
	if (is_piece_of_url(dialect, line))
		return trawl_skip(reader, "an adblock rule for a piece of a URL");
	return emit_name(reader, line);
}
