// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * trawl nft: prints a table that rejects what a hook or a queue finds. At each
 * point it has two chains, with the search between them:
 *
 *	priority - 10	picks the packets that can hold a name, and asks by a mark
 *	priority	the hook, or the queue, which answers by a mark
 *	priority + 5	acts on the answer, and takes the marks off again
 */
#include <ctype.h>
#include <linux/netfilter.h>
#include <string.h>
#include <trawl/hook.h>

#include "../common/escape.h"
#include "commands.h"

#define ASK_BEFORE 10
#define ACT_AFTER 5
/* Connection tracking, which the table relies on, is at this priority. */
#define CONNTRACK_PRIORITY (-200)
#define DEFAULT_ASK 0x100
#define DEFAULT_MARK 0x200
#define DEFAULT_DONE 0x400
#define DEFAULT_FIELDS                                                         \
	(TRAWL_FIELD_BIT(TRAWL_FIELD_DNS) | TRAWL_FIELD_BIT(TRAWL_FIELD_SNI) | \
	 TRAWL_FIELD_BIT(TRAWL_FIELD_HOST))

struct table {
	const struct marking *marking;
	struct trawl_hook hook;
	uint32_t points;
	char name[sizeof("trawl_queue_") + TRAWL_NAME_SIZE];
};

static bool has_field(const struct table *table, enum trawl_field field)
{
	return table->hook.fields & TRAWL_FIELD_BIT(field);
}

static uint32_t own_bits(const struct table *table)
{
	return table->hook.ask | table->hook.mark | table->hook.done;
}

static void print_commands(struct table *table)
{
	struct trawl_hook *hook = &table->hook;
	bool is_one = !(table->points & (table->points - 1));

	printf("# This table rejects what the %s below finds, and without it rejects %s.\n",
	       table->marking->has_queue ? "queue" : "hook",
	       table->marking->fails_closed ? "all that it would search" : "nothing");
	if (table->marking->has_queue) {
		printf("#   trawl queue --num %u ", table->marking->queue);
		put_marking_options(hook);
		printf("%s --format domains -f LIST\n",
		       table->marking->fails_closed ? " --fail-closed" : "");
		return;
	}
	for (hook->point = 0; point_names[hook->point]; hook->point++) {
		if (!(table->points >> hook->point & 1))
			continue;
		/* The end of the name makes way for the point's, should it be too long for both. */
		if (is_one)
			printf("#   trawl hook add %s ", hook->set);
		else
			printf("#   trawl hook add %.19s-%s ", hook->set, point_names[hook->point]);
		put_hook_options(hook);
		putchar('\n');
	}
}

static void print_tcp_picks(const struct table *table)
{
	printf("\t\t# Not once its name has been judged, and not a bare acknowledgement.\n"
	       "\t\tmeta l4proto tcp ct mark & %#x == %#x return\n"
	       "\t\ttcp flags == ack ip length 40 return\n"
	       "\t\ttcp flags == ack ip length 52 tcp doff 8 return\n"
	       "\t\ttcp flags == ack ip6 length 20 return\n"
	       "\t\ttcp flags == ack ip6 length 32 tcp doff 8 return\n"
	       "\t\tmeta l4proto tcp goto ask\n",
	       table->hook.done, table->hook.done);
}

static void print_picks(const struct table *table)
{
	puts("\tchain pick {");
	if (has_field(table, TRAWL_FIELD_PAYLOAD)) {
		puts("\t\tgoto ask\n\t}\n");
		return;
	}
	if (has_field(table, TRAWL_FIELD_ANSWER))
		puts("\t\tmeta l4proto { tcp, udp } th sport 53 goto ask");
	puts("\t\tct direction reply return");
	print_tcp_picks(table);
	if (has_field(table, TRAWL_FIELD_DNS))
		puts("\t\t# DNS, which on another port is known by how it starts.\n"
		     "\t\tudp dport 53 goto ask\n"
		     "\t\tmeta l4proto udp @th,80,8 & 0xf8 == 0 @th,96,32 0x10000 goto ask");
	if (has_field(table, TRAWL_FIELD_SNI))
		puts("\t\t# The Initial packets of QUIC, in versions 1 and 2.\n"
		     "\t\tmeta l4proto udp @th,64,8 & 0xb0 == 0x80 @th,72,32 0x1 goto ask\n"
		     "\t\tmeta l4proto udp @th,64,8 & 0xb0 == 0x90 @th,72,32 0x6b3343cf goto ask");
	puts("\t}\n");
}

static void print_chains(const struct table *table)
{
	const struct trawl_hook *hook = &table->hook;

	print_picks(table);
	printf("\tchain ask {\n\t\tmeta mark set meta mark & %#x | %#x\n", ~own_bits(table),
	       hook->ask);
	if (table->marking->has_queue)
		printf("\t\tqueue num %u%s\n", table->marking->queue,
		       table->marking->fails_closed ? "" : " bypass");
	printf("\t}\n\n"
	       "\tchain act {\n"
	       "\t\tmeta mark & %#x == %#x goto hit\n"
	       "\t\tmeta mark & %#x == %#x ct mark set ct mark | %#x\n"
	       "\t\tmeta mark set meta mark & %#x\n"
	       "\t}\n\n"
	       "\tchain hit {\n"
	       "\t\tmeta mark set meta mark & %#x\n"
	       "\t\tmeta l4proto tcp counter reject with tcp reset\n"
	       "\t\tcounter reject\n"
	       "\t}\n",
	       hook->mark, hook->mark, hook->done, hook->done, hook->done, ~own_bits(table),
	       ~own_bits(table));

	for (uint32_t point = 0; point_names[point]; point++)
		if (table->points >> point & 1)
			printf("\n\tchain %s_pick {\n"
			       "\t\ttype filter hook %s priority %d; policy accept;\n"
			       "\t\tjump pick\n"
			       "\t}\n\n"
			       "\tchain %s_act {\n"
			       "\t\ttype filter hook %s priority %d; policy accept;\n"
			       "\t\tmeta mark & %#x == %#x jump act\n"
			       "\t}\n",
			       point_names[point], point_names[point], hook->priority - ASK_BEFORE,
			       point_names[point], point_names[point], hook->priority + ACT_AFTER,
			       hook->ask, hook->ask);
}

static bool is_set_name(const char *name)
{
	size_t len = 0;

	while (isalnum((unsigned char)name[len]) || (len && name[len] && strchr("-_.", name[len])))
		len++;
	return len && !name[len] && len < TRAWL_NAME_SIZE;
}

static int check(const struct table *table)
{
	const struct trawl_hook *hook = &table->hook;

	if (!hook->set && !table->marking->has_queue)
		return complain("nft needs --set for a hook, or --num for a queue");
	if (hook->set && !is_set_name(hook->set))
		return complain("--set takes a name of 1 to %d letters, digits and - _ ., not '%s'",
				TRAWL_NAME_SIZE - 1, hook->set);
	if (table->marking->fails_closed && !table->marking->has_queue)
		return complain("--fail-closed is for a queue, so it needs --num");
	if (table->points & 1U << NF_INET_POST_ROUTING)
		return complain("nftables cannot reject at postrouting");
	if (hook->priority <= CONNTRACK_PRIORITY + ASK_BEFORE ||
	    hook->priority > INT32_MAX - ACT_AFTER)
		return complain("--priority must be from %d to %d, to follow connection tracking",
				CONNTRACK_PRIORITY + ASK_BEFORE + 1, INT32_MAX - ACT_AFTER);
	if (hook->ask & hook->mark || hook->ask & hook->done || hook->mark & hook->done)
		return complain("--ask %#x, --mark %#x and --done %#x must have no bits in common",
				hook->ask, hook->mark, hook->done);
	if (table->marking->unlisted && has_field(table, TRAWL_FIELD_PAYLOAD))
		return complain("--unlisted is about names, so --field must leave out the payload");
	return 0;
}

int run_nft(const struct options *options)
{
	const struct marking *marking = &options->marking;
	struct table table = {
		.marking = marking,
		.points = marking->points ? marking->points : 1U << NF_INET_FORWARD,
		.hook = {
			.set = marking->set,
			.fields = options->fields ? options->fields : DEFAULT_FIELDS,
			.flags = TRAWL_HOOK_FLOW | marking->unlisted * TRAWL_HOOK_UNLISTED,
			.priority = marking->has_priority ? marking->priority : DEFAULT_PRIORITY,
			.ask = marking->ask ? marking->ask : DEFAULT_ASK,
			.mark = marking->mark ? marking->mark : DEFAULT_MARK,
			.done = marking->done ? marking->done : DEFAULT_DONE,
		},
	};

	if (check(&table))
		return STATUS_ERROR;
	if (marking->set)
		snprintf(table.name, sizeof(table.name), "trawl_%s", marking->set);
	else
		snprintf(table.name, sizeof(table.name), "trawl_queue_%u", marking->queue);

	print_commands(&table);
	printf("\n# Loading this again replaces the table, in one step.\n"
	       "table inet %s\ndelete table inet %s\n\ntable inet %s {\n",
	       table.name, table.name, table.name);
	print_chains(&table);
	puts("}");
	return 0;
}
