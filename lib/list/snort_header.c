// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <netinet/in.h>

#include "snort.h"

#define MAX_NESTING 8

enum {
	ACTION,
	PROTOCOL,
	SOURCE,
	SOURCE_PORT,
	DIRECTION,
	DESTINATION,
	DESTINATION_PORT,
	WORDS
};

enum answer {
	NO,
	YES,
	UNKNOWN
};

/* A list between brackets is one word, even if it has spaces. */
static size_t split(char *at, char **word)
{
	size_t count = 0;

	while (*(at += strspn(at, BLANKS)) && count <= WORDS) {
		word[count++] = at;
		for (int depth = 0; *at && (depth > 0 || !strchr(BLANKS, *at)); at++)
			depth += (*at == '[') - (*at == ']');
		if (*at)
			*at++ = '\0';
	}
	return count;
}

/* The variables of Suricata's stock configuration. */
static enum answer variable_has(const char *name, size_t len, u32 port)
{
	static const struct {
		const char *names;
		u32 port;
	} variables[] = {
		{ "$HTTP_PORTS $FILE_DATA_PORTS", 80 },
		{ "$FILE_DATA_PORTS", 110 },
		{ "$FILE_DATA_PORTS", 143 },
		{ "$FTP_PORTS", 21 },
		{ "$SSH_PORTS", 22 },
		{ "$MODBUS_PORTS", 502 },
		{ "$ORACLE_PORTS", 1521 },
		{ "$SIP_PORTS", 5060 },
		{ "$SIP_PORTS", 5061 },
		{ "$DNP3_PORTS", 20000 },
	};
	enum answer answer = UNKNOWN;

	if (trawl_is_among(name, len, "$SHELLCODE_PORTS"))
		return port != 80 ? YES : NO;
	for (size_t i = 0; i < ARRAY_SIZE(variables) && answer != YES; i++)
		if (trawl_is_among(name, len, variables[i].names))
			answer = variables[i].port == port ? YES : NO;
	return answer;
}

/* One of any, 80, 1024:, :1023, 80:89 and $NAME. */
static enum answer range_has(const char *at, size_t len, u32 port)
{
	unsigned long low, high;
	char *end;

	if (trawl_is_among(at, len, "any"))
		return YES;
	if (*at == '$')
		return variable_has(at, len, port);
	if (!len || strspn(at, "0123456789:") != len)
		return UNKNOWN;
	low = strtoul(at, &end, 10);
	high = low;
	if (*end == ':')
		high = ++end == at + len ? U16_MAX : strtoul(end, &end, 10);
	if (end != at + len)
		return UNKNOWN;
	return port >= low && port <= high ? YES : NO;
}

/* A list has a port if no member with ! has it, and some other member does or there is none. */
struct port_list {
	bool negated, has_plain, included, excluded;
};

static void add_member(struct port_list *list, bool negated, bool has_port)
{
	list->has_plain |= !negated;
	list->included |= !negated && has_port;
	list->excluded |= negated && has_port;
}

static bool list_has(const struct port_list *list)
{
	return !list->excluded && (list->included || !list->has_plain);
}

static enum answer ports_have(char *at, u32 port)
{
	struct port_list open[MAX_NESTING] = {}, *list = open;

	while (*(at += strspn(at, "," BLANKS))) {
		bool negated = trawl_skip_prefix(&at, "!");
		size_t len = strcspn(at, ",[]" BLANKS);

		if (*at == '[' && list < open + MAX_NESTING - 1) {
			*++list = (struct port_list){ .negated = negated };
			at++;
		} else if (*at == ']' && list > open) {
			add_member(list - 1, list->negated, list_has(list));
			list--;
			at++;
		} else if (range_has(at, len, port) != UNKNOWN) {
			add_member(list, negated, range_has(at, len, port) == YES);
			at += len;
		} else {
			return UNKNOWN;
		}
	}
	if (list > open)
		return UNKNOWN;
	return list_has(open) ? YES : NO;
}

static bool runs_over(const char *protocol, u8 transport)
{
	size_t len = strlen(protocol);

	if (trawl_is_among(protocol, len, "ip pkthdr dns sip krb5 nfs enip"))
		return true;
	if (transport == IPPROTO_UDP)
		return trawl_is_among(protocol, len, "udp dhcp ntp tftp snmp ike quic");
	return trawl_is_among(protocol, len,
			      "tcp tcp-pkt tcp-stream http http1 http2 tls ssl ssh smtp imap pop3 "
			      "ftp ftp-data smb dcerpc rdp rfb mqtt modbus dnp3 telnet");
}

static bool is_any(const char *ports)
{
	return !strcmp(ports, "any");
}

const char *trawl_read_snort_header(struct trawl_reader *reader, char *header)
{
	static const char lost_port[] =
		"a rule has lost its port, and matches on any; --port takes the rules for one port";
	const struct trawl_list_options *options = &reader->options;
	char *word[WORDS + 1], *near, *far;
	size_t count = split(header, word);
	enum answer answer;

	if (options->port && count > PROTOCOL && !runs_over(word[PROTOCOL], options->protocol))
		return "the rule is for another protocol";
	/* Snort 3 may leave out the addresses and ports. */
	if (count <= PROTOCOL + 1)
		return NULL;
	if (count != WORDS)
		return "the rule's header does not have seven parts";

	near = word[DESTINATION_PORT];
	far = word[SOURCE_PORT];
	if (!options->port) {
		reader->note = is_any(near) && is_any(far) ? NULL : lost_port;
		return NULL;
	}
	if (!strcmp(word[DIRECTION], "<>") && !is_any(far) &&
	    ports_have(far, options->port) == YES) {
		far = near;
		near = word[SOURCE_PORT];
	}
	answer = ports_have(near, options->port);
	if (answer == UNKNOWN)
		return "the rule's ports are a variable that is not known, or cannot be read";
	if (answer == NO || (is_any(near) && !is_any(far)))
		return "the rule is for another port";
	if (!is_any(far))
		reader->note = "a rule has lost its source port, and matches from any";
	return NULL;
}
