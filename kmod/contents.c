// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <linux/percpu.h>

#include "compat.h"
#include "contents.h"
#include "scratch.h"
#include "simd.h"

#define CACHED_PATTERNS 128
#define PATTERNS_BETWEEN_YIELDS 4096

static unsigned long max_set_bytes = TRAWL_KERNEL_DEFAULT_MEMORY;
module_param(max_set_bytes, ulong, 0644);
MODULE_PARM_DESC(max_set_bytes, "The most memory that loading one set may take (default: 256 MiB)");

static unsigned long max_packet_cycles = TRAWL_KERNEL_PACKET_CYCLES;
module_param(max_packet_cycles, ulong, 0644);
MODULE_PARM_DESC(
	max_packet_cycles,
	"The most that a set's expressions may cost for 1,500 bytes (default: 10,000,000)");

/*
 * A counter for every pattern on every CPU would be too large, and shared ones
 * too slow. So each CPU counts its recent patterns, in words of pattern << 32 |
 * count, and adds one to the shared counter only when it needs the slot.
 */
struct trawl_hit_cache {
	u64 slot[CACHED_PATTERNS];
};

struct trawl_contents *trawl_contents_new(void)
{
	struct trawl_contents *contents = kzalloc(sizeof(*contents), GFP_KERNEL_ACCOUNT);

	if (contents) {
		INIT_LIST_HEAD(&contents->chunks);
		kref_init(&contents->ref);
	}
	return contents;
}

static void release(struct kref *ref)
{
	struct trawl_contents *contents = container_of(ref, struct trawl_contents, ref);
	struct trawl_chunk *chunk, *next;

	list_for_each_entry_safe(chunk, next, &contents->chunks, node) {
		kvfree(chunk);
		cond_resched();
	}
	trawl_set_free(contents->set);
	free_percpu(contents->recent);
	kvfree(contents->hits);
	/* A base has none of its own, so this goes no deeper. */
	trawl_contents_put(contents->base);
	kfree(contents);
}

void trawl_contents_put(struct trawl_contents *contents)
{
	if (contents)
		kref_put(&contents->ref, release);
}

static int fail(struct trawl_failure *failure, int err, const char *cause, u64 limit)
{
	*failure = (struct trawl_failure){ cause, TRAWL_NOWHERE, TRAWL_NOWHERE, limit };
	return err;
}

static int over_cap(struct trawl_failure *failure, size_t cap, u64 reached)
{
	fail(failure, -E2BIG, "the set needs more bytes than the memory cap, max_set_bytes", cap);
	failure->reached = reached;
	return -E2BIG;
}

/* With room for @len bytes of attributes. */
static struct trawl_chunk *add_chunk(struct trawl_contents *contents, size_t len,
				     struct trawl_failure *failure)
{
	size_t cap = READ_ONCE(max_set_bytes);
	struct trawl_chunk *chunk;
	size_t size = struct_size(chunk, attributes, len);

	contents->bytes += size;
	if (contents->bytes > cap)
		return ERR_PTR(over_cap(failure, cap, contents->bytes));
	chunk = trawl_env_zalloc(size);
	if (!chunk)
		return ERR_PTR(fail(failure, -ENOMEM, "out of memory", 0));
	list_add_tail(&chunk->node, &contents->chunks);
	return chunk;
}

static int append(struct trawl_contents *contents, struct trawl_chunk *chunk,
		  const struct nlattr *attribute, struct trawl_failure *failure)
{
	if (contents->count == TRAWL_KERNEL_MAX_PATTERNS)
		return fail(failure, -E2BIG, "the set has too many patterns",
			    TRAWL_KERNEL_MAX_PATTERNS);
	memcpy(chunk->attributes + chunk->len, attribute, attribute->nla_len);
	chunk->len += NLA_ALIGN(attribute->nla_len);
	contents->count++;
	return 0;
}

int trawl_contents_add(struct trawl_contents *contents, const struct nlattr *attributes, int len,
		       struct trawl_failure *failure)
{
	struct trawl_chunk *chunk = add_chunk(contents, NLA_ALIGN(len), failure);
	const struct nlattr *attribute;
	int left;

	if (IS_ERR(chunk))
		return PTR_ERR(chunk);
	nla_for_each_attr(attribute, attributes, len, left)
		if (nla_type(attribute) == TRAWL_A_PATTERN &&
		    append(contents, chunk, attribute, failure))
			return -E2BIG;
	return 0;
}

static const struct nlattr *first_of(const struct trawl_chunk *chunk)
{
	return (const struct nlattr *)chunk->attributes;
}

int trawl_contents_copy(struct trawl_contents *contents, const struct trawl_contents *from,
			trawl_keep_fn fn, void *context, struct trawl_failure *failure)
{
	const struct trawl_chunk *source;
	const struct nlattr *attribute;
	struct trawl_chunk *chunk;
	size_t len = 0;
	u32 index = 0;
	int left;

	list_for_each_entry(source, &from->chunks, node)
		len += source->len;
	chunk = add_chunk(contents, len, failure);
	if (IS_ERR(chunk))
		return PTR_ERR(chunk);
	list_for_each_entry(source, &from->chunks, node) {
		nla_for_each_attr(attribute, first_of(source), source->len, left) {
			if (fn(attribute, index++, context) &&
			    append(contents, chunk, attribute, failure))
				return -E2BIG;
			if (index % PATTERNS_BETWEEN_YIELDS == 0)
				cond_resched();
		}
	}
	return 0;
}

/* A label that is not well formed leaves its flag, which compiling then refuses. */
struct trawl_pattern trawl_pattern_in(const struct nlattr *attribute)
{
	const struct trawl_pattern_header *header = nla_data(attribute);
	struct trawl_pattern pattern = {
		.text = (const char *)(header + 1),
		.len = nla_len(attribute) - sizeof(*header),
		.flags = header->flags,
		.errors = header->errors,
	};

	if (pattern.len <= TRAWL_KERNEL_MAX_TEXT)
		trawl_cut_label(&pattern);
	return pattern;
}

void trawl_list_patterns(const struct trawl_contents *contents, struct trawl_pattern *pattern)
{
	const struct trawl_chunk *chunk;
	const struct nlattr *attribute;
	u32 index = 0;
	int left;

	list_for_each_entry(chunk, &contents->chunks, node) {
		nla_for_each_attr(attribute, first_of(chunk), chunk->len, left) {
			pattern[index++] = trawl_pattern_in(attribute);
			if (index % PATTERNS_BETWEEN_YIELDS == 0)
				cond_resched();
		}
	}
}

const struct nlattr *trawl_pattern_attribute(const struct trawl_contents *contents, u32 index)
{
	const struct trawl_chunk *chunk;
	const struct nlattr *attribute;
	int left;

	list_for_each_entry(chunk, &contents->chunks, node)
		nla_for_each_attr(attribute, first_of(chunk), chunk->len, left)
			if (!index--)
				return attribute;
	return NULL;
}

/* Leaves contents->set NULL if it has to be compiled whole after all. */
static int try_amending(struct trawl_contents *contents, struct trawl_contents *old,
			const u32 *new_number, struct trawl_request request,
			const struct trawl_pattern *patterns, struct trawl_failure *failure)
{
	struct trawl_contents *base = old->base ? old->base : old;
	struct trawl_change change = { old->set, new_number };
	int err;

	if (base->bytes >= request.limits.memory ||
	    !trawl_can_amend(&change, patterns, contents->count))
		return 0;
	request.limits.memory -= base->bytes;
	err = trawl_set_amend(&request, &change, patterns, contents->count, &contents->set,
			      failure);
	if (err)
		return err == -E2BIG ? 0 : err;
	kref_get(&base->ref);
	contents->base = base;
	contents->bytes += base->bytes;
	return 0;
}

int trawl_contents_amend(struct trawl_contents *contents, struct trawl_contents *old,
			 const u32 *new_number, struct trawl_failure *failure)
{
	struct trawl_request request = { .isa = trawl_simd_best(),
					 .filters = TRAWL_ALL_FILTERS,
					 .no_starts = true };
	size_t cap = READ_ONCE(max_set_bytes), slots = contents->count + 1;
	struct trawl_pattern *patterns;
	int err;

	contents->bytes += slots * sizeof(*contents->hits);
	if (contents->bytes + slots * sizeof(*patterns) >= cap)
		return over_cap(failure, cap, contents->bytes + slots * sizeof(*patterns) + 1);
	request.limits = trawl_kernel_limits(cap - contents->bytes - slots * sizeof(*patterns));
	request.limits.packet_cycles = READ_ONCE(max_packet_cycles);

	contents->recent = alloc_percpu_gfp(struct trawl_hit_cache, GFP_KERNEL_ACCOUNT);
	contents->hits = trawl_env_zalloc(slots * sizeof(*contents->hits));
	patterns = trawl_env_zalloc(slots * sizeof(*patterns));
	if (contents->recent && contents->hits && patterns) {
		trawl_list_patterns(contents, patterns);
		err = old ? try_amending(contents, old, new_number, request, patterns, failure) : 0;
		if (!err && !contents->set)
			err = trawl_set_compile(&request, patterns, contents->count, &contents->set,
						failure);
	} else {
		err = fail(failure, -ENOMEM, "out of memory", 0);
	}
	kvfree(patterns);

	if (err == -E2BIG && failure->limit == request.limits.memory)
		return over_cap(failure, cap, cap - request.limits.memory + failure->reached);
	if (err)
		return err;
	contents->bytes += contents->set->bytes;
	return trawl_scratch_reserve(contents->set, failure);
}

int trawl_contents_compile(struct trawl_contents *contents, struct trawl_failure *failure)
{
	return trawl_contents_amend(contents, NULL, NULL, failure);
}

void trawl_count_hit(struct trawl_contents *contents, u32 pattern)
{
	u64 __percpu *slot = &contents->recent->slot[pattern % CACHED_PATTERNS];
	u64 old, new;

	/* Under nftables a softirq can interrupt this, and the task can change CPU. */
	do {
		old = this_cpu_read(*slot);
		new = old >> 32 == pattern && (u32)old < U32_MAX ? old + 1 : (u64)pattern << 32 | 1;
	} while (this_cpu_cmpxchg(*slot, old, new) != old);

	if (new != old + 1 && (u32)old)
		atomic64_add((u32)old, &contents->hits[old >> 32]);
}
TRAWL_EXPORT(trawl_count_hit);

u64 trawl_hits(const struct trawl_contents *contents, u32 pattern)
{
	u64 hits = atomic64_read(&contents->hits[pattern]);
	int cpu;

	for_each_possible_cpu(cpu) {
		u64 slot = READ_ONCE(
			per_cpu_ptr(contents->recent, cpu)->slot[pattern % CACHED_PATTERNS]);

		if (slot >> 32 == pattern)
			hits += (u32)slot;
	}
	return hits;
}

static void carry(struct trawl_contents *contents, u32 pattern, u64 hits)
{
	if (hits && pattern != TRAWL_NO_PATTERN)
		atomic64_add(hits, &contents->hits[pattern]);
}

void trawl_carry_hits(struct trawl_contents *contents, const struct trawl_contents *old,
		      const u32 *new_number)
{
	int cpu;

	for (u32 pattern = 0; pattern < old->count; pattern++)
		carry(contents, new_number[pattern], atomic64_read(&old->hits[pattern]));
	for_each_possible_cpu(cpu) {
		const u64 *slot = per_cpu_ptr(old->recent, cpu)->slot;

		for (u32 i = 0; i < CACHED_PATTERNS; i++)
			if ((u32)slot[i])
				carry(contents, new_number[slot[i] >> 32], (u32)slot[i]);
	}
}
