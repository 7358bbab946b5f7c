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
	[TRAWL_FIELD_PAYLOAD] = "payload",
	[TRAWL_FIELD_DNS] = "dns",
	[TRAWL_FIELD_SNI] = "sni",
	[TRAWL_FIELD_HOST] = "host",
};

#define FIELDS (sizeof(fields) / sizeof(*fields))

static void help(void)
{
	puts("trawl match options:\n"
	     "[!] --set NAME      match any pattern of a set that 'trawl set load' made\n"
	     "    --field FIELD   where to look:\n"
	     "                      payload  after the IP and transport headers (the default)\n"
	     "                      dns      the question name of a DNS message\n"
	     "                      sni      the server name of a TLS ClientHello\n"
	     "                      host     the Host header of an HTTP/1 request\n"
	     "    --flow          follow TCP streams, to find what is cut across segments");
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
		while (info->field < FIELDS && strcmp(call->arg, fields[info->field]) != 0)
			info->field++;
		if (info->field == FIELDS)
			xtables_error(PARAMETER_PROBLEM, "--field takes payload, dns, sni or host");
		break;
	default:
		info->flags |= XT_TRAWL_FLOW;
		break;
	}
}

static void write_rule(const struct xt_entry_match *match, const char *dashes)
{
	const struct xt_trawl_info *info = (const void *)match->data;

	printf("%s %sset %.*s", info->flags & XT_TRAWL_INVERT ? " !" : "", dashes, TRAWL_NAME_SIZE,
	       info->name);
	if (info->field != TRAWL_FIELD_PAYLOAD)
		printf(" %sfield %s", dashes,
		       info->field < FIELDS ? fields[info->field] : "unknown");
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

static struct xtables_match trawl_match = {
	.version = XTABLES_VERSION,
	.name = "trawl",
	.family = NFPROTO_UNSPEC,
	.size = XT_ALIGN(sizeof(struct xt_trawl_info)),
	.userspacesize = offsetof(struct xt_trawl_info, set),
	.help = help,
	.x6_parse = parse,
	.x6_options = options,
	.print = print,
	.save = save,
};

static __attribute__((constructor)) void register_match(void)
{
	xtables_register_match(&trawl_match);
}
