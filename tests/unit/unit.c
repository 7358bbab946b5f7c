// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <sys/mman.h>

#include "unit.h"

#define GUARD 65536UL
#define ROOM (4 * GUARD)

u32 seeds(u32 usual)
{
	const char *effort = getenv("TRAWL_TEST_EFFORT");

	return effort ? usual * strtoul(effort, NULL, 10) : usual;
}

struct trawl_set *compile_texts(const char *const *texts, u32 flags, const char *engine)
{
	struct trawl_options options = { .size = sizeof(options), .engine = engine };
	struct trawl_pattern patterns[16];
	struct trawl_error error;
	struct trawl_set *set;
	size_t count = 0;

	for (; texts[count]; count++)
		patterns[count] = (struct trawl_pattern){ texts[count], strlen(texts[count]),
							  flags };
	if (trawl_compile(patterns, count, &options, &set, &error))
		fail_msg("refused: %s", error.message);
	return set;
}

struct trawl_set *compile_one(const char *text, u32 flags)
{
	return compile_texts((const char *[]){ text, NULL }, flags, NULL);
}

int count_match(const struct trawl_match *match, void *count)
{
	++*(size_t *)count;
	return 0;
}

size_t count_matches(const struct trawl_set *set, const void *text, size_t len)
{
	size_t count = 0;

	assert_int_equal(trawl_scan(set, text, len, count_match, &count), 0);
	return count;
}

const u8 *guarded(const void *text, size_t len, bool at_end)
{
	static u8 *room;

	if (!room) {
		u8 *all = mmap(NULL, ROOM + 2 * GUARD, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1,
			       0);

		assert_ptr_not_equal(all, MAP_FAILED);
		room = all + GUARD;
		assert_int_equal(mprotect(room, ROOM, PROT_READ | PROT_WRITE), 0);
	}
	assert_true(len <= ROOM);
	return memcpy(at_end ? room + ROOM - len : room, text, len);
}

static void check_both_ways(const struct trawl_set *set, const u8 *text, u32 text_len,
			    struct checker whole, const char *engine, u64 seed)
{
	struct checker pieces = whole;
	u64 random = seed;
	u32 longest = 1U << random_below(&random, 11);
	struct trawl_stream *stream;

	trawl_scan(set, guarded(text, text_len, seed % 2), text_len, check_match, &whole);
	assert_int_equal(trawl_stream_open(set, &stream), 0);
	for (u32 at = 0, len; at < text_len; at += len) {
		len = min_t(u32, random_below(&random, longest + 1), text_len - at);
		trawl_stream_scan(stream, guarded(text + at, len, at % 2), len, check_match,
				  &pieces);
	}
	trawl_stream_end(stream, check_match, &pieces);
	trawl_stream_close(stream);
	if (!checker_is_content(&whole) || !checker_is_content(&pieces))
		fail_msg("%s, seed %llu: of %zu matches, %zu are right whole and %zu in pieces",
			 engine, (unsigned long long)seed, whole.count, whole.seen, pieces.seen);
}

void check_sample(const struct trawl_set *set, const struct sample *sample, const char *engine,
		  u64 seed)
{
	check_both_ways(set, sample->text, sample->len,
			(struct checker){ sample->matches, sample->match_count }, engine, seed);
}

void check_text(const struct trawl_set *set, const char *text, const struct trawl_match *matches,
		size_t count, u64 seed)
{
	check_both_ways(set, (const u8 *)text, strlen(text), (struct checker){ matches, count },
			text, seed);
}

void random_word(u64 *random, char *text, size_t len, u32 letters)
{
	for (size_t i = 0; i < len; i++)
		text[i] = (char)('a' + random_below(random, letters));
	text[len] = 0;
}
