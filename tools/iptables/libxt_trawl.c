// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The options of 'iptables -m trawl'. */
#include <stdio.h>
#include <string.h>
#include <trawl.h>
#include <trawl/xt_trawl.h>
#include <xtables.h>

#define NAME_BYTES "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_."

enum {
	OPTION_SET,
	OPTION_FIELD,
	OPTION_FLOW
};

static const struct xt_option_entry options[] = {
	{ .name = "set",
	  .id = OPTION_SET,
	  .type = XTTYPE_STRING,
	  .flags = XTOPT_MAND | XTOPT_INVERT },
	{ .name = "field", .id = OPTION_FIELD, .type = XTTYPE_STRING },
	{ .name = "flow", .id = OPTION_FLOW, .type = XTTYPE_NONE },
	XTOPT_TABLEEND,
};

static const char *const fields[] = {
	[TRAWL_FIELD_PAYLOAD] = "payload", [TRAWL_FIELD_DNS] = "dns",
	[TRAWL_FIELD_SNI] = "sni",	   [TRAWL_FIELD_HOST] = "host",
	[TRAWL_FIELD_ANSWER] = "answer",
};

#define FIELDS (sizeof(fields) / sizeof(*fields))

static void help(void)
{
	puts("trawl match options:\n"
	     "[!] --set NAME      match any pattern of a set that 'trawl set load' made\n"
	     "    --field FIELDS  where to look, with commas between several:\n"
	     "                      payload  after the IP and transport headers (the default)\n"
	     "                      dns      the question name of a DNS message\n"
	     "                      sni      the server name in a hello of TLS or QUIC\n"
	     "                      host     the host of an HTTP/1 request\n"
	     "                      answer   each CNAME target in a DNS response\n"
	     "    --flow          follow TCP and QUIC, to find what is cut across packets");
}

/* One field is written as revision 0 does, so that -C and -D know the rules of either. */
static void parse_fields(struct xt_trawl_info *info, const char *list)
{
	uint32_t bits = 0;

	for (size_t len;; list += len + 1) {
		len = strcspn(list, ",");
		for (info->field = 0; info->field < FIELDS; info->field++)
			if (strlen(fields[info->field]) == len &&
			    !strncmp(list, fields[info->field], len))
				break;
		if (info->field == FIELDS)
			xtables_error(PARAMETER_PROBLEM,
				      "--field takes payload, dns, sni, host or answer, not '%.*s'",
				      (int)len, list);
		bits |= TRAWL_FIELD_BIT(info->field);
		if (!list[len])
			break;
	}
	if (bits != TRAWL_FIELD_BIT(info->field)) {
		info->field = bits;
		info->flags |= XT_TRAWL_FIELDS;
	}
}

static void parse(struct xt_option_call *call)
{
	struct xt_trawl_info *info = call->data;
	size_t len;

	xtables_option_parse(call);
	switch (call->entry->id) {
	case OPTION_SET:
		len = strlen(call->arg);
		if (!len || len >= sizeof(info->name) || strspn(call->arg, NAME_BYTES) != len)
			xtables_error(PARAMETER_PROBLEM,
				      "--set takes a name of 1 to %d letters, digits and - _ .",
				      TRAWL_NAME_SIZE - 1);
		memcpy(info->name, call->arg, len);
		info->flags |= call->invert ? XT_TRAWL_INVERT : 0;
		break;
	case OPTION_FIELD:
		parse_fields(info, call->arg);
		break;
	default:
		info->flags |= XT_TRAWL_FLOW;
		break;
	}
}

static void check_revision_0(struct xt_fcheck_call *call)
{
	const struct xt_trawl_info *info = call->data;

	if (info->flags & XT_TRAWL_FIELDS || info->field > TRAWL_FIELD_HOST)
		xtables_error(PARAMETER_PROBLEM, "the loaded xt_trawl is too old for this --field");
}

static void write_rule(const struct xt_entry_match *match, const char *dashes)
{
	const struct xt_trawl_info *info = (const void *)match->data;
	uint32_t bits = info->flags & XT_TRAWL_FIELDS ? info->field : TRAWL_FIELD_BIT(info->field);

	printf("%s %sset %.*s", info->flags & XT_TRAWL_INVERT ? " !" : "", dashes, TRAWL_NAME_SIZE,
	       info->name);
	if (bits != TRAWL_FIELD_BIT(TRAWL_FIELD_PAYLOAD)) {
		printf(" %sfield", dashes);
		for (uint32_t field = 0; field < FIELDS; field++)
			if (bits & TRAWL_FIELD_BIT(field))
				printf("%c%s", bits & (TRAWL_FIELD_BIT(field) - 1) ? ',' : ' ',
				       fields[field]);
	}
	if (info->flags & XT_TRAWL_FLOW)
		printf(" %sflow", dashes);
}

static void print(const void *ip, const struct xt_entry_match *match, int numeric)
{
	fputs(" trawl", stdout);
	write_rule(match, "");
}

static void save(const void *ip, const struct xt_entry_match *match)
{
	write_rule(match, "--");
}

static __attribute__((constructor)) void register_matches(void)
{
	static struct xtables_match matches[2];

	for (uint8_t revision = 0; revision < 2; revision++) {
		matches[revision] = (struct xtables_match){
			.version = XTABLES_VERSION,
			.name = "trawl",
			.revision = revision,
			.family = NFPROTO_UNSPEC,
			.size = XT_ALIGN(sizeof(struct xt_trawl_info)),
			.userspacesize = offsetof(struct xt_trawl_info, set),
			.help = help,
			.x6_parse = parse,
			.x6_fcheck = revision ? NULL : check_revision_0,
			.x6_options = options,
			.print = print,
			.save = save,
		};
		xtables_register_match(&matches[revision]);
	}
}
