// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The commands that add, list and drop the kernel's hooks. */
#include <errno.h>
#include <inttypes.h>
#include <linux/netfilter.h>
#include <trawl/hook.h>

#include "../common/escape.h"
#include "commands.h"

int check_marks(const struct options *options, const char *command)
{
	const struct marking *marking = &options->marking;

	if (!marking->mark)
		return complain("%s needs --mark, the bits that a hit sets", command);
	if (marking->mark & marking->done)
		return complain("--mark and --done have bits in common");
	if (marking->done && !options->flow)
		return complain("--done needs --flow");
	if (marking->unlisted && fields_of(options) & TRAWL_FIELD_BIT(TRAWL_FIELD_PAYLOAD))
		return complain("--unlisted is about names, so --field must leave out the payload");
	return 0;
}

int run_hook_add(const struct options *options)
{
	const struct marking *marking = &options->marking;
	struct trawl_hook hook = {
		.size = sizeof(hook),
		.name = options->operands[0],
		.set = marking->set,
		.fields = fields_of(options),
		.flags = options->flow * TRAWL_HOOK_FLOW | marking->unlisted * TRAWL_HOOK_UNLISTED,
		.point = marking->points ? __builtin_ctz(marking->points) : NF_INET_FORWARD,
		.priority = marking->has_priority ? marking->priority : DEFAULT_PRIORITY,
		.ask = marking->ask,
		.mark = marking->mark,
		.done = marking->done,
	};
	struct trawl_error error;
	int err;

	if (!marking->set)
		return complain("hook add needs --set");
	if (marking->points & (marking->points - 1))
		return complain("a hook is at one point; add one for each");
	if (check_marks(options, "hook add"))
		return STATUS_ERROR;
	err = trawl_kernel_add_hook(&hook, options->force, &error);
	if (err == -ENOENT)
		return complain("hook %s: set %s: %s", hook.name, hook.set, error.message);
	return err ? complain("hook %s: %s", hook.name, error.message) : 0;
}

int run_hook_drop(const struct options *options)
{
	struct trawl_error error;

	if (trawl_kernel_drop_hook(options->operands[0], &error))
		return complain("hook %s: %s", options->operands[0], error.message);
	return 0;
}

void put_marking_options(const struct trawl_hook *hook)
{
	fputs("--field ", stdout);
	put_names(hook->fields, field_names, stdout);
	if (hook->flags & TRAWL_HOOK_FLOW)
		fputs(" --flow", stdout);
	if (hook->flags & TRAWL_HOOK_UNLISTED)
		fputs(" --unlisted", stdout);
	if (hook->ask)
		printf(" --ask %#x", hook->ask);
	printf(" --mark %#x", hook->mark);
	if (hook->done)
		printf(" --done %#x", hook->done);
}

void put_hook_options(const struct trawl_hook *hook)
{
	printf("--set %s --at ", hook->set);
	put_names(1U << hook->point, point_names, stdout);
	printf(" --priority %d ", hook->priority);
	put_marking_options(hook);
}

static int list_hook(const struct trawl_hook *hook, void *context)
{
	if (!((const struct options *)context)->json) {
		printf("%s\t%" PRIu64 " searched\t%" PRIu64 " hits\t", hook->name, hook->searched,
		       hook->hits);
		put_hook_options(hook);
		putchar('\n');
		return 0;
	}
	printf("{\"name\":\"%s\",\"set\":\"%s\",\"field\":\"", hook->name, hook->set);
	put_names(hook->fields, field_names, stdout);
	fputs("\",\"at\":\"", stdout);
	put_names(1U << hook->point, point_names, stdout);
	printf("\",\"priority\":%d,\"flow\":%s,\"unlisted\":%s,\"ask\":%u,\"mark\":%u,\"done\":%u,"
	       "\"searched\":%" PRIu64 ",\"hits\":%" PRIu64 "}\n",
	       hook->priority, hook->flags & TRAWL_HOOK_FLOW ? "true" : "false",
	       hook->flags & TRAWL_HOOK_UNLISTED ? "true" : "false", hook->ask, hook->mark,
	       hook->done, hook->searched, hook->hits);
	return 0;
}

int run_hook_list(const struct options *options)
{
	struct trawl_error error;

	if (trawl_kernel_hooks(list_hook, (void *)options, &error))
		return complain("%s", error.message);
	return 0;
}
