// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Times the compiling that 'trawl set add' asks of the kernel, beside that of a whole load.
 *
 * usage: changes DOMAINS
 */
#include <err.h>

#include "../corpus.h"
#include "../timing.h"
#include "../../../lib/core/plan/amend.h"

struct amending {
	struct trawl_request request;
	struct trawl_change change;
	struct list list;
};

/* The kernel does this for 'trawl set add', or else the whole. */
static void amend(void *context)
{
	const struct amending *a = context;
	struct trawl_failure failure;
	struct trawl_set *set;

	if (a->change.old ?
		    trawl_set_amend(&a->request, &a->change, a->list.pattern, a->list.count, &set,
				    &failure) :
		    trawl_set_compile(&a->request, a->list.pattern, a->list.count, &set, &failure))
		errx(2, "%s", failure.cause);
	trawl_set_free(set);
}

static void compare_changes(struct list all)
{
	struct amending whole = {
		.request = { trawl_kernel_limits(TRAWL_KERNEL_DEFAULT_MEMORY), &trawl_isa_scalar,
			     .filters = TRAWL_ALL_FILTERS },
		.list = all,
	}, one = whole;
	struct runner runners[] = { { amend, &whole }, { amend, &one } };
	u32 *same_number = calloc(all.count, sizeof(*same_number));
	struct trawl_failure failure;
	struct trawl_set *old;

	if (!same_number ||
	    trawl_set_compile(&one.request, all.pattern, all.count - 1, &old, &failure))
		errx(2, "the domains cannot be compiled");
	for (size_t i = 0; i < all.count; i++)
		same_number[i] = i;
	one.change = (struct trawl_change){ old, same_number };
	race(runners, 2);
	printf("Adding one domain to the others: %.0f ms; compiling them all: %.0f ms.\n",
	       1e3 * runners[1].seconds, 1e3 * runners[0].seconds);
	trawl_set_free(old);
	free(same_number);
}

int main(int argc, char **argv)
{
	if (argc != 2)
		errx(2, "usage: changes DOMAINS");
	compare_changes(read_patterns(argv[1], "domains", 0, 0));
	return 0;
}
