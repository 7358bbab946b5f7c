// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Contents never change, so a change makes new ones from the old, and swaps them in. */
#include "../lib/core/pattern/domain.h"
#include "../lib/core/pattern/twins.h"
#include "change.h"
#include "scratch.h"

/* Held from the start of a change until its hits are carried over. A load does not wait for it. */
static DEFINE_MUTEX(change_lock);

struct change {
	struct trawl_builder scratch;
	const struct trawl_contents *given;
	struct trawl_contents *old, *new;
	struct trawl_pattern *pattern; /* those given */
	struct trawl_twins twins; /* of those, the first of each kind */
	bool *is_present; /* in the old set */
	u32 *new_number; /* of each old pattern */
	u32 *given_number; /* of each that was added */
	u32 changed;
	bool deletes;
};

static int index_given(struct change *c)
{
	u32 count = c->given->count;

	c->pattern = trawl_scratch(&c->scratch, count, sizeof(*c->pattern));
	c->is_present = trawl_scratch(&c->scratch, count, sizeof(*c->is_present));
	c->given_number = trawl_scratch(&c->scratch, count, sizeof(*c->given_number));
	c->new_number = trawl_scratch(&c->scratch, c->old->count, sizeof(*c->new_number));
	if (c->scratch.err || trawl_twins_init(&c->twins, &c->scratch, count, 0))
		return c->scratch.err;
	trawl_list_patterns(c->given, c->pattern);
	for (u32 i = count; i-- && !trawl_spend(&c->scratch, 16);)
		*trawl_twin_slot(&c->twins, &c->pattern[i]) = &c->pattern[i];
	return c->scratch.err;
}

static bool keeps_old(const struct nlattr *attribute, u32 index, void *context)
{
	struct trawl_pattern pattern = trawl_pattern_in(attribute);
	struct change *c = context;
	const struct trawl_pattern *twin = *trawl_twin_slot(&c->twins, &pattern);
	bool goes = twin && c->deletes;

	if (twin)
		c->is_present[twin - c->pattern] = true;
	c->new_number[index] = goes ? TRAWL_NO_PATTERN : index - c->changed;
	c->changed += goes;
	return !goes;
}

static bool takes_given(const struct nlattr *attribute, u32 index, void *context)
{
	struct change *c = context;

	if (c->is_present[index] ||
	    *trawl_twin_slot(&c->twins, &c->pattern[index]) != &c->pattern[index])
		return false;
	c->given_number[c->changed++] = index;
	return true;
}

/* The caller knows only the patterns that it gave. */
static void renumber_failure(const struct change *c, struct trawl_failure *failure)
{
	size_t added = failure->pattern - c->old->count;

	failure->pattern = !c->deletes && added < c->changed ? c->given_number[added] :
							       TRAWL_NOWHERE;
	if (failure->pattern == TRAWL_NOWHERE)
		failure->offset = TRAWL_NOWHERE;
}

static int apply(struct change *c, struct net *net, const char *name, struct trawl_failure *failure)
{
	int err;

	c->new = trawl_contents_new();
	if (!c->new)
		trawl_fail(&c->scratch, -ENOMEM, "out of memory");
	if (c->scratch.err || index_given(c)) {
		*failure = c->scratch.failure;
		return c->scratch.err;
	}
	err = trawl_contents_copy(c->new, c->old, keeps_old, c, failure);
	if (!err && !c->deletes)
		err = trawl_contents_copy(c->new, c->given, takes_given, c, failure);
	if (err || !c->changed)
		return err;
	err = trawl_contents_amend(c->new, c->old, c->new_number, failure);
	if (err) {
		renumber_failure(c, failure);
		return err;
	}

	kref_get(&c->new->ref);
	err = trawl_named_set_swap(net, name, c->old, c->new, &failure->cause);
	/* No packet can reach the old contents any more, so their counts are final. */
	if (!err)
		trawl_carry_hits(c->new, c->old, c->new_number);
	return err;
}

int trawl_change_set(struct net *net, const char *name, const struct trawl_contents *given,
		     bool deletes, struct trawl_failure *failure)
{
	int result = -ESTALE;

	failure->cause = "the task was killed";
	if (mutex_lock_killable(&change_lock))
		return -EINTR;
	/* If a load replaces the set meanwhile, the change is made again, to what that loaded. */
	while (result == -ESTALE) {
		struct change c = {
			.scratch.limits = trawl_kernel_limits(SIZE_MAX),
			.given = given,
			.old = trawl_named_set_contents(net, name),
			.deletes = deletes,
		};

		failure->cause = TRAWL_NO_SUCH_SET;
		result = c.old ? apply(&c, net, name, failure) : -ENOENT;
		if (!result)
			result = c.changed;
		trawl_roll_back(&c.scratch, 0);
		trawl_contents_put(c.old);
		trawl_contents_put(c.new);
	}
	mutex_unlock(&change_lock);
	return result;
}

struct trawl_contents *trawl_settled_contents(struct net *net, const char *name)
{
	/* A task that is being killed has no use for exact counts. */
	bool locked = !mutex_lock_killable(&change_lock);
	struct trawl_contents *contents = trawl_named_set_contents(net, name);

	if (locked)
		mutex_unlock(&change_lock);
	return contents;
}

static int keep_pattern(const struct trawl_match *match, void *context)
{
	*(u32 *)context = match->pattern;
	return 1;
}

u32 trawl_deciding_pattern(const struct trawl_contents *contents, const u8 *text, u32 len)
{
	u32 pattern;
	u64 words[TRAWL_KERNEL_STATE_WORDS], hit;
	struct trawl_search search = {
		.set = contents->set,
		.isa = &trawl_isa_scalar,
		.fn = keep_pattern,
		.context = &pattern,
		.state = words,
		.hits = &hit,
		.hit_room = 1,
	};
	struct trawl_scratch_area *area;
	size_t offset;

	/* A name field has no final dot either. */
	if (search.set->entries && text[len - 1] == '.' &&
	    !trawl_domain_fault(text, len - 1, &offset))
		len--;
	area = trawl_scratch_begin(&search);
	if (!trawl_search_name(&search, text, len))
		pattern = trawl_exception_for(&search, text, len);
	trawl_scratch_end(area);
	return pattern;
}
