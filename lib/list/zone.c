// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Response policy zones (RPZ): zone files, as in RFC 1035 section 5, in which
 * a record's owner, less the zone's own name, is a name to act on.
 */
#include "domains.h"

static char *next_word(char *at)
{
	at += strcspn(at, BLANKS);
	return at + strspn(at, BLANKS);
}

static bool is_word(const char *at, const char *words)
{
	return trawl_is_among(at, strcspn(at, BLANKS), words);
}

static bool is_ttl(const char *at)
{
	return *at >= '0' && *at <= '9' &&
	       strspn(at, "0123456789smhdwSMHDW") == strcspn(at, BLANKS);
}

/* Returns the type that follows a record's time and class, or NULL. */
static char *find_type(char *at)
{
	for (int i = 0; i < 2 && (is_ttl(at) || is_word(at, "IN")); i++)
		at = next_word(at);
	if (!*next_word(at))
		return NULL;
	/* The shortest types could be names in a hosts file, so their data has to fit. */
	if (is_word(at, "A AAAA"))
		return trawl_is_address(next_word(at)) ? at : NULL;
	if (is_word(at, "NS MX"))
		return *at < 'a' || at[strlen(at) - 1] == '.' ? at : NULL;
	return is_word(at, "CNAME SOA TXT PTR SRV DNAME HTTPS RRSIG NSEC DNSKEY ZONEMD") ? at :
											   NULL;
}

bool trawl_split_record(char *line, bool may_lack_owner, struct trawl_record *record)
{
	char *type = may_lack_owner ? find_type(line) : NULL;

	record->owner = type ? NULL : line;
	record->type = type ? type : find_type(next_word(line));
	if (!record->type)
		return false;
	record->data = next_word(record->type);
	record->data[strcspn(record->data, BLANKS)] = '\0';
	record->type[strcspn(record->type, BLANKS)] = '\0';
	line[strcspn(line, BLANKS)] = '\0';
	return true;
}

/* Writes a name in full, without its final dot. One too long to be valid is cut, and stays so. */
static void qualify(const struct trawl_dialect *zone, const char *name, char *full)
{
	size_t len = strlen(name);
	char joined[2 * TRAWL_ZONE_NAME_SIZE];

	if (!strcmp(name, "@"))
		name = "";
	if (len && name[0] && name[len - 1] == '.')
		snprintf(joined, sizeof(joined), "%.*s", (int)len - 1, name);
	else
		snprintf(joined, sizeof(joined), "%.*s%s%s", TRAWL_ZONE_NAME_SIZE - 1, name,
			 *name && *zone->origin ? "." : "", zone->origin);
	snprintf(full, TRAWL_ZONE_NAME_SIZE, "%.*s", TRAWL_ZONE_NAME_SIZE - 1, joined);
}

static int read_directive(struct trawl_reader *reader, char *line)
{
	struct trawl_dialect *zone = &reader->dialect;
	char *value = next_word(line);

	if (is_word(line, "$TTL"))
		return 0;
	if (!is_word(line, "$ORIGIN"))
		return trawl_skip(reader, "a zone's $INCLUDE or $GENERATE is not followed");
	value[strcspn(value, ";" BLANKS)] = '\0';
	qualify(zone, value, zone->origin);
	if (!zone->has_apex && *zone->origin) {
		memcpy(zone->apex, zone->origin, sizeof(zone->apex));
		zone->has_apex = true;
	}
	return 0;
}

/* Returns false if @name is not under the zone's own name. */
static bool cut_apex(const struct trawl_dialect *zone, char *name)
{
	size_t len = strlen(name), apex = strlen(zone->apex);

	if (!apex)
		return len;
	if (len <= apex + 1 || name[len - apex - 1] != '.' ||
	    strcasecmp(name + len - apex, zone->apex) != 0)
		return false;
	name[len - apex - 1] = '\0';
	return true;
}

/* Returns why the record is of no use, or NULL. */
static const char *read_action(struct trawl_reader *reader, const struct trawl_record *record,
			       const char *name, u32 *flags)
{
	const char *trigger = strrchr(name, '.'), *data = record->data;
	bool is_cname = is_word(record->type, "CNAME");

	if (trigger && !strncasecmp(trigger, ".rpz-", strlen(".rpz-")))
		return "an RPZ rule on an address or a name server";
	if (is_cname && is_word(data, ". *. rpz-drop."))
		return NULL;
	/* The older way to let a name pass is to point it at itself. */
	if (is_cname &&
	    (is_word(data, "rpz-passthru.") ||
	     (!strncasecmp(data, name, strlen(name)) && !strcmp(data + strlen(name), ".")))) {
		*flags |= TRAWL_EXCEPTION;
		return NULL;
	}
	if (!trigger || !is_word(record->type, "CNAME A AAAA") || !strncasecmp(data, "rpz-", 4))
		return "a record that neither blocks a name nor lets it pass";
	trawl_note_redirection(reader, data);
	return NULL;
}

/*
 * A name and its subdomains take two records, which make one entry if they are
 * neighbours. Returns 1 if the next line is the other one, 0 if not, or -errno.
 */
static int take_other_half(struct trawl_reader *reader, const struct trawl_record *record)
{
	char *line = reader->pattern, *owner = record->owner;
	struct trawl_lines *lines = &reader->lines;
	int result = owner ? trawl_next_line(lines, reader->error) : 0;
	struct trawl_record next;

	if (result <= 0)
		return result;
	snprintf(line, sizeof(reader->pattern), "%.*s",
		 min_t(int, strcspn(lines->text, ";"), TRAWL_MAX_TEXT), lines->text);
	lines->again = !trawl_split_record(line, false, &next) ||
		       trawl_skip_prefix(&owner, "*.") == trawl_skip_prefix(&next.owner, "*.") ||
		       strcmp(owner, next.owner) != 0 || strcmp(record->type, next.type) != 0 ||
		       strcmp(record->data, next.data) != 0;
	return !lines->again;
}

static int read_record(struct trawl_reader *reader, const struct trawl_record *record)
{
	struct trawl_dialect *zone = &reader->dialect;
	char full[TRAWL_ZONE_NAME_SIZE], *name = full;
	const char *fault;
	u32 flags;
	int both;

	if (record->owner)
		qualify(zone, record->owner, zone->owner);
	if (is_word(record->type, "SOA")) {
		memcpy(zone->apex, zone->owner, sizeof(zone->apex));
		if (!*zone->origin)
			memcpy(zone->origin, zone->owner, sizeof(zone->origin));
		zone->has_apex = true;
	}
	if (!strcasecmp(zone->owner, zone->apex))
		return 0;
	memcpy(full, zone->owner, sizeof(full));
	if (!cut_apex(zone, name))
		return trawl_skip(reader, "the record's name is outside the zone");
	flags = trawl_skip_prefix(&name, "*.") ? TRAWL_SUBDOMAINS : TRAWL_EXACT;
	fault = read_action(reader, record, name, &flags);
	if (fault)
		return trawl_skip(reader, fault);
	both = take_other_half(reader, record);
	return both < 0 ? both :
			  trawl_emit_name(reader, name, both ? flags & TRAWL_EXCEPTION : flags);
}

bool trawl_try_zone(struct trawl_reader *reader, char *line, int *result)
{
	struct trawl_dialect *zone = &reader->dialect;
	size_t len = strcspn(line, ";");
	struct trawl_record record;

	if (zone->in_brackets) {
		zone->in_brackets = !memchr(line, ')', len);
		return true;
	}
	if (*line == '$' && is_word(line, "$TTL $ORIGIN $INCLUDE $GENERATE")) {
		*result = read_directive(reader, line);
		return true;
	}
	if (!strpbrk(line, BLANKS) || len >= sizeof(reader->scratch))
		return false;
	/* The record must outlast a look at the next line. */
	memcpy(reader->scratch, line, len);
	reader->scratch[len] = '\0';
	if (!trawl_split_record(reader->scratch,
				line > reader->lines.text || is_word(line, "IN NS"), &record))
		return false;
	zone->in_brackets = is_word(record.type, "SOA RRSIG DNSKEY ZONEMD") &&
			    memchr(line, '(', len) && !memchr(line, ')', len);
	*result = read_record(reader, &record);
	return true;
}
