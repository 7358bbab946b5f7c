// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Every engine, filter and instruction set against brute force, on seeded random cases. */
#include "../../lib/core/filter/buckets.h"
#include "../../lib/core/search/seam.h"
#include "../../lib/support/workspace.h"
#include "unit.h"

/* What a plan may have, in the bits after those of the kinds of filter. */
#define HAS_GLANCE BIT(TRAWL_FILTER_NONE + 1)
#define HAS_SPARE BIT(TRAWL_FILTER_NONE + 2)
#define HAS_SKETCH BIT(TRAWL_FILTER_NONE + 3)

struct trial {
	const struct sample *sample;
	const struct trawl_set *set;
	const struct trawl_isa_ops *isa;
	u32 hit_room;
	u64 seed, random;
};

static void expect_content(const struct trial *t, const struct checker *checker, const char *how)
{
	if (!checker_is_content(checker))
		fail_msg(
			"seed %llu, %s, planned for %s, run on %s, room %u, %s: match %zu of %zu is wrong",
			(unsigned long long)t->seed, trawl_engine(t->set->engine)->name,
			t->set->isa->name, t->isa->name, t->hit_room, how, checker->seen,
			checker->count);
}

static struct trawl_search *start_search(const struct trial *t, struct checker *checker)
{
	static struct trawl_workspace workspace;
	struct trawl_search *search = trawl_workspace_init(&workspace, t->set, check_match,
							   checker);

	*checker = (struct checker){ t->sample->matches, t->sample->match_count };
	search->isa = t->isa;
	search->hit_room = t->hit_room;
	return search;
}

static void check_whole(const struct trial *t, const u8 *text)
{
	struct checker checker;

	trawl_search_block(start_search(t, &checker), text, t->sample->len, 0, t->sample->len, 0);
	expect_content(t, &checker, "whole");
}

static void check_in_pieces(struct trial *t)
{
	struct trawl_seam seam = { .bytes = malloc(trawl_seam_size(t->set) + 1) };
	u32 longest = 1U << random_below(&t->random, 11);
	struct checker checker;
	struct trawl_search *search = start_search(t, &checker);

	for (u32 at = 0, len; at < t->sample->len; at += len) {
		len = min_t(u32, random_below(&t->random, longest + 1), t->sample->len - at);
		trawl_search_next(search, &seam, guarded(t->sample->text + at, len, at % 2), len);
	}
	trawl_search_end(search, &seam);
	free(seam.bytes);
	expect_content(t, &checker, "in pieces");
}

static u32 kinds_in(const struct trawl_set *set)
{
	u32 kinds = set->glance ? HAS_GLANCE : 0;

	for (const struct trawl_part *part = set->parts; part; part = part->next) {
		u32 kind = part->filter ? part->filter->kind : TRAWL_FILTER_NONE;

		kinds |= BIT(kind) | (part->spare ? HAS_SPARE : 0);
		if (kind == TRAWL_FILTER_BUCKETS && ((struct trawl_buckets *)part->filter)->sketch)
			kinds |= HAS_SKETCH;
	}
	return kinds;
}

/* Returns a bit for each kind of filter that was used. */
static u32 check_request(const struct trawl_request *request, const struct sample *sample, u64 seed)
{
	struct trial t = { .sample = sample, .seed = seed, .random = seed };
	struct trawl_failure failure;
	struct trawl_set *set;
	int err = trawl_set_compile(request, sample->patterns, sample->count, &set, &failure);
	u32 kinds;

	/* Random pictures can be too much for Aho-Corasick; the callers see that most are not. */
	if (request->engine >= TRAWL_ENGINE_ACPIC && (err == -ENOSPC || err == -E2BIG))
		return 0;
	if (err)
		fail_msg("seed %llu: %s", (unsigned long long)seed, failure.cause);

	t.set = set;
	/* The kernel runs a set on scalar code whenever the FPU is busy. */
	for (t.isa = request->isa; t.isa; t.isa = request->filters ? t.isa->narrower : NULL) {
		t.hit_room = 256;
		check_whole(&t, guarded(sample->text, sample->len, true));
		check_in_pieces(&t);
		t.hit_room = sample->match_count < 2000 ? random_between(&t.random, 1, 2) : 64;
		check_whole(&t, guarded(sample->text, sample->len, false));
	}
	kinds = kinds_in(set);
	trawl_set_free(set);
	return kinds;
}

/* Returns in how many cases a filter among @wanted was used. */
static u32 check_seeds(struct trawl_request request, const struct sample_shape *shape, u32 count,
		       u32 wanted)
{
	u32 used = 0;

	for (u64 seed = 1; seed <= count; seed++) {
		struct sample *sample = make_sample(seed, shape);
		const struct trawl_isa_ops *isa = trawl_isa_ops(TRAWL_ISA_SCALAR + seed % 3);

		assert_non_null(sample);
		request.isa = isa ? isa : trawl_isa_ops(TRAWL_ISA_BEST);
		used += !!(check_request(&request, sample, seed) & wanted);
		trawl_env_free(sample);
	}
	return used;
}

static bool is_exact(enum trawl_engine engine)
{
	return strstr(trawl_engine(engine)->accepts, "exact");
}

static void each_engine_agrees(void **state)
{
	for (enum trawl_engine engine = TRAWL_ENGINE_AUTO + 1; engine < TRAWL_ENGINES; engine++) {
		struct trawl_request request = { trawl_user_limits(2 << 20), .engine = engine };
		struct sample_shape shape = { 60, 300, 1500, is_exact(engine) };

		if (engine < TRAWL_ENGINE_ACPIC)
			request.limits.memory = 1 << 30;
		assert_true(check_seeds(request, &shape, seeds(120), U32_MAX) > seeds(60));
	}
}

static void each_filter_agrees(void **state)
{
	for (enum trawl_filter_kind kind = 0; kind < TRAWL_FILTER_KINDS; kind++) {
		struct trawl_request request = { trawl_user_limits(1 << 30), .filters = BIT(kind),
						 .force_filter = true };
		struct sample_shape shape = { kind == TRAWL_FILTER_QGRAM ? SAMPLE_PATTERNS : 30,
					      300, 3000,
					      kind == TRAWL_FILTER_PROBE ||
						      kind == TRAWL_FILTER_ANCHORS,
					      kind == TRAWL_FILTER_ANCHORS };

		if (kind == TRAWL_FILTER_LEAPS)
			shape = (struct sample_shape){ 30, 300, 3000, true, .keywords = true };
		assert_true(check_seeds(request, &shape, seeds(240), BIT(kind)) > seeds(40));
	}
}

static void the_planner_agrees(void **state)
{
	struct trawl_request request = { trawl_user_limits(1 << 30), .filters = TRAWL_ALL_FILTERS };

	assert_true(check_seeds(request, &(struct sample_shape){ SAMPLE_PATTERNS, 300, 3000 },
				seeds(400), TRAWL_ALL_FILTERS) > seeds(100));
	assert_true(check_seeds(request, &(struct sample_shape){ 20, 1500, 140000, true },
				seeds(40), TRAWL_ALL_FILTERS) > seeds(10));
}

static void what_short_lists_get_agrees(void **state)
{
	struct trawl_request request = { trawl_user_limits(1 << 30), .filters = TRAWL_ALL_FILTERS };
	struct sample_shape words = { 40, 24, 6000, true, .keywords = true };
	struct sample_shape packets = { 4, 24, 150, true, .keywords = true };

	assert_true(check_seeds(request, &packets, seeds(300), HAS_GLANCE) > seeds(60));
	assert_true(check_seeds(request, &words, seeds(200), HAS_SPARE) > seeds(20));
	if (trawl_isa_ops(TRAWL_ISA_BEST)->width > 8)
		assert_true(check_seeds(request, &words, seeds(300), HAS_SKETCH) > seeds(15));
}

/* The filters for long lists pass over stretches that have no mark, or no byte of any term. */
static void foreign_stretches_hide_no_match(void **state)
{
	u32 kinds = 0;

	for (u64 seed = 1; seed <= seeds(100); seed++) {
		struct trawl_request request = { trawl_user_limits(1 << 30),
						 trawl_isa_ops(TRAWL_ISA_BEST),
						 .filters = BIT(TRAWL_FILTER_QGRAM + seed % 2),
						 .force_filter = true };
		struct sample *sample = make_sample(
			seed, &(struct sample_shape){ 100, 40, 20000, true, .names = seed % 2 });
		u64 random = seed;

		for (u32 at = 0; at < sample->len; at += random_below(&random, 100))
			for (u32 foreign = random_below(&random, 400); foreign && at < sample->len;
			     foreign--)
				sample->text[at++] = 0x80 | random_below(&random, 128);
		find_by_brute_force(sample);
		kinds |= check_request(&request, sample, seed);
		trawl_env_free(sample);
	}
	assert_int_equal(kinds & TRAWL_ALL_FILTERS,
			 BIT(TRAWL_FILTER_QGRAM) | BIT(TRAWL_FILTER_ANCHORS));
}

static void the_kernels_providers_agree(void **state)
{
	static const enum trawl_engine engines[] = { TRAWL_ENGINE_AUTO, TRAWL_ENGINE_SHIFTOR,
						     TRAWL_ENGINE_SHIFTADD, TRAWL_ENGINE_ACPIC };

	for (size_t i = 0; i < ARRAY_SIZE(engines); i++) {
		struct trawl_request request = { trawl_rule_limits(), .engine = engines[i],
						 .filters = TRAWL_ALL_FILTERS };
		struct sample_shape shape = { 2, TRAWL_KERNEL_MAX_LENGTH, 1500,
					      is_exact(engines[i]) };

		request.limits.text = TRAWL_MAX_TEXT;
		request.limits.steps = U64_MAX;
		assert_true(check_seeds(request, &shape, seeds(120), TRAWL_ALL_FILTERS) >
			    seeds(30));
	}
}

static void every_path_agrees_at_every_alignment(void **state)
{
	static u8 buffer[64 + 400] __attribute__((aligned(64)));

	for (u64 seed = 1; seed <= seeds(40); seed++) {
		struct sample *sample = make_sample(
			seed, &(struct sample_shape){
				      6, 40, 400, seed % TRAWL_FILTER_KINDS != TRAWL_FILTER_LANES,
				      seed % TRAWL_FILTER_KINDS == TRAWL_FILTER_ANCHORS });
		struct trawl_request request = { trawl_user_limits(1 << 30),
						 trawl_isa_ops(TRAWL_ISA_BEST),
						 .filters = BIT(seed % TRAWL_FILTER_KINDS),
						 .force_filter = true };
		struct trial t = { .sample = sample, .seed = seed, .hit_room = 256 };
		struct trawl_failure failure;
		struct trawl_set *set;

		assert_int_equal(trawl_set_compile(&request, sample->patterns, sample->count, &set,
						   &failure),
				 0);
		t.set = set;
		for (t.isa = request.isa; t.isa; t.isa = t.isa->narrower)
			for (size_t shift = 0; shift < 64; shift++)
				check_whole(&t, memcpy(buffer + shift, sample->text, sample->len));
		trawl_set_free(set);
		trawl_env_free(sample);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(each_engine_agrees),
		cmocka_unit_test(each_filter_agrees),
		cmocka_unit_test(the_planner_agrees),
		cmocka_unit_test(what_short_lists_get_agrees),
		cmocka_unit_test(foreign_stretches_hide_no_match),
		cmocka_unit_test(the_kernels_providers_agree),
		cmocka_unit_test(every_path_agrees_at_every_alignment),
	};

	return cmocka_run_group_tests_name("oracle", tests, NULL, NULL);
}
