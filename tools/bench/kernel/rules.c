// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <err.h>

#include "shim.h"

#include "../../../kmod/find.h"
#include "../../../kmod/scratch.h"
#include "../../../kmod/simd.h"
#include "../../../lib/core/plan/compile.h"
#include "rules.h"

extern int (*const trawl_init_bm)(void), (*const trawl_init_kmp)(void);
static struct ts_ops *registered;
static size_t searches;

int textsearch_register(struct ts_ops *ops)
{
	registered = ops;
	return 0;
}

int textsearch_unregister(struct ts_ops *ops)
{
	return 0;
}

/* An FPU section once the task's registers are saved, which leaves only book-keeping. */
const struct trawl_isa_ops *trawl_simd_begin(const struct trawl_set *set, size_t len)
{
	searches++;
	return len >= TRAWL_SIMD_MIN_BYTES ? set->isa : &trawl_isa_scalar;
}

void trawl_simd_end(const struct trawl_isa_ops *isa)
{
}

/* No set that is timed here has expressions. */
struct trawl_scratch_area *trawl_scratch_lock(struct trawl_search *search)
{
	errx(2, "a set needs scratch");
}

void trawl_scratch_unlock(struct trawl_scratch_area *area)
{
}

static unsigned int find(struct ts_config *conf, struct ts_state *state)
{
	u32 pattern;

	return trawl_find(*(void **)ts_config_priv(conf), conf, state, &pattern);
}

static unsigned int next_block(unsigned int consumed, const u8 **block, struct ts_config *conf,
			       struct ts_state *state)
{
	const struct piece *packet;

	memcpy(&packet, state->cb, sizeof(void *));
	*block = (const u8 *)packet->bytes + consumed;
	return consumed < packet->len ? packet->len - consumed : 0;
}

static struct ts_config *trawl_rule(struct list list, const struct trawl_isa_ops *isa)
{
	static struct ts_ops ops = { .find = find };
	struct trawl_request request = { trawl_kernel_limits(TRAWL_KERNEL_DEFAULT_MEMORY), isa,
					 .filters = TRAWL_ALL_FILTERS };
	struct ts_config *conf = alloc_ts_config(sizeof(void *), 0);
	struct trawl_failure failure = { "out of memory" };

	if (!conf ||
	    trawl_set_compile(&request, list.pattern, list.count, ts_config_priv(conf), &failure))
		errx(2, "%s", failure.cause);
	conf->ops = &ops;
	return conf;
}

static struct ts_config *stock_rule(const struct trawl_pattern *pattern, int (*init)(void))
{
	struct ts_config *conf = init() ? NULL :
					  registered->init(pattern->text, pattern->len, 0, 0);

	if (!conf)
		errx(2, "the kernel's provider refused a pattern");
	conf->ops = registered;
	return conf;
}

struct rules make_rules(const char *algorithm, struct list list, const struct haystack *packets)
{
	bool is_bm = !strcmp(algorithm, "bm"), is_stock = is_bm || !strcmp(algorithm, "kmp");
	struct rules rules = { allocate(list.count, sizeof(void *)), is_stock ? list.count : 1,
			       packets };

	for (size_t i = 0; i < rules.count; i++) {
		if (is_stock)
			rules.conf[i] = stock_rule(&list.pattern[i],
						   is_bm ? trawl_init_bm : trawl_init_kmp);
		else
			rules.conf[i] = trawl_rule(list, strcmp(algorithm, "avx2") ?
								 &trawl_isa_scalar :
								 &trawl_isa_avx2);
		rules.conf[i]->get_next_block = next_block;
	}
	return rules;
}

/* As in a chain, the first rule that matches ends the packet's way. */
void run_rules(void *context)
{
	struct rules *rules = context;

	rules->matched = 0;
	for (const struct piece *packet = rules->packets->piece;
	     packet < rules->packets->piece + rules->packets->count; packet++) {
		for (size_t i = 0; i < rules->count; i++) {
			struct ts_state state;

			memcpy(state.cb, &packet, sizeof(void *));
			if (textsearch_find(rules->conf[i], &state) != UINT_MAX) {
				rules->matched++;
				break;
			}
		}
	}
}
