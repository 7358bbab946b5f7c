// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The compact trie against an array of flags. */
#include "../../lib/dictionary/stream.h"
#include "unit.h"

#define KEYS 300

struct model {
	struct key {
		u8 bytes[8];
		size_t len;
		bool present;
	} key[KEYS]; /* all different, and in order */
	size_t count, walked;
};

static int in_order(const void *left, const void *right)
{
	const struct key *a = left, *b = right;
	int order = memcmp(a->bytes, b->bytes, min_t(size_t, a->len, b->len));

	return order ? order : (int)a->len - (int)b->len;
}

static void make_keys(struct model *m, u64 *random, const char *letters)
{
	for (size_t i = 0; i < KEYS; i++) {
		m->key[i] = (struct key){ .len = random_below(random, 7) };
		for (size_t at = 0; at < m->key[i].len; at++)
			m->key[i].bytes[at] = letters[random_below(random, 3)];
	}
	qsort(m->key, KEYS, sizeof(*m->key), in_order);
	m->count = 0;
	for (size_t i = 0; i < KEYS; i++)
		if (!i || in_order(&m->key[i], &m->key[m->count - 1]))
			m->key[m->count++] = m->key[i];
}

static void pass_absent(struct model *m)
{
	while (m->walked < m->count && !m->key[m->walked].present)
		m->walked++;
}

static int expect_next(const void *key, size_t len, void *context)
{
	struct model *m = context;

	pass_absent(m);
	assert_true(m->walked < m->count && m->key[m->walked].len == len);
	assert_memory_equal(key, m->key[m->walked++].bytes, len);
	return 0;
}

static void random_changes_agree(void **state)
{
	static struct model m;

	for (u64 seed = 1; seed <= seeds(60); seed++) {
		/* A NUL in a key must not pass for its end mark. */
		bool with_nuls = seed % 10 == 0;
		struct trawl_dict *dict;
		u64 random = seed;

		make_keys(&m, &random, with_nuls ? "\0\1\xff" : "ab\xe9");
		assert_int_equal(trawl_dict_open(with_nuls ? 50 : seed % 7,
						 with_nuls ? 3 : 1 + seed % 4 * 2, &dict),
				 0);
		for (size_t step = 0; step < 1500; step++) {
			struct key *key = &m.key[random_below(&random, m.count)];
			bool inserts = one_in(&random, step / 500 == 1 ? 8 : 2);

			assert_int_equal(trawl_dict_find(dict, key->bytes, key->len), key->present);
			assert_int_equal((inserts ? trawl_dict_insert :
						    trawl_dict_delete)(dict, key->bytes, key->len),
					 key->present);
			key->present = inserts;
		}
		m.walked = 0;
		trawl_dict_walk(dict, expect_next, &m);
		pass_absent(&m);
		assert_int_equal(m.walked, m.count);

		for (size_t i = 0; i < m.count && seed % 3; i++)
			assert_int_equal(trawl_dict_delete(dict, m.key[i].bytes, m.key[i].len),
					 m.key[i].present);
		if (seed % 3)
			assert_int_equal(trawl_dict_count(dict, TRAWL_DICT_TREEMAP_BITS), 1);
		trawl_dict_close(dict);
	}
}

static void expect_bits(const struct trawl_bits *bits, const char *digits)
{
	assert_int_equal(bits->count, strlen(digits));
	for (size_t i = 0; digits[i]; i++)
		assert_int_equal(trawl_bit(bits, i), digits[i] - '0');
}

/* Its letters have five bits. */
static struct trawl_dict *the_papers_example(size_t separation_depth)
{
	static const char *const words[] = { "air", "art", "bag", "bus", "tea", "try", "zoo" };
	struct trawl_dict *dict;

	assert_int_equal(trawl_dict_open(separation_depth, 2, &dict), 0);
	for (size_t i = 0; i < ARRAY_SIZE(words); i++) {
		u32 code = (words[i][0] - 'a') << 11 | (words[i][1] - 'a') << 6 |
			   (words[i][2] - 'a') << 1;

		assert_int_equal(trawl_dict_insert(dict, (u8[]){ code >> 8, code }, 2), 0);
	}
	return dict;
}

static void the_papers_example_has_its_bit_stream(void **state)
{
	struct trawl_dict *dict = the_papers_example(0);
	struct trawl_leaf zoo = trawl_descend(dict->root, trawl_key_of("\xcb\x9c", 2));

	expect_bits(&dict->root->treemap, "0000011111011");
	expect_bits(&dict->root->leafmap, "1100011");
	/* The paper counts from 1: bit 13, leaf 7 and bucket 4. */
	assert_true(zoo.node == 12 && zoo.leaf == 6 && zoo.entry == 3);
	trawl_dict_close(dict);

	dict = the_papers_example(2);
	expect_bits(&dict->root->treemap, "0011011");
	assert_int_equal(trawl_dict_count(dict, TRAWL_DICT_TREES), 3);
	assert_int_equal(trawl_dict_count(dict, TRAWL_DICT_KEYS), 7);
	trawl_dict_close(dict);
}

static void the_longest_keys_are_told_apart(void **state)
{
	static const u8 zeros[TRAWL_DICT_MAX_KEY + 1];
	struct trawl_dict *dict;

	assert_int_equal(trawl_dict_open(5, 1, &dict), 0);
	for (size_t len = TRAWL_DICT_MAX_KEY - 2; len <= TRAWL_DICT_MAX_KEY; len++)
		assert_int_equal(trawl_dict_insert(dict, zeros, len), 0);
	assert_int_equal(trawl_dict_insert(dict, zeros, sizeof(zeros)), -E2BIG);
	assert_int_equal(trawl_dict_find(dict, zeros, sizeof(zeros)), 0);
	assert_int_equal(trawl_dict_find(dict, zeros, TRAWL_DICT_MAX_KEY), 1);
	assert_int_equal(trawl_dict_find(dict, NULL, 0), 0);
	trawl_dict_close(dict);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(random_changes_agree),
		cmocka_unit_test(the_papers_example_has_its_bit_stream),
		cmocka_unit_test(the_longest_keys_are_told_apart),
	};

	return cmocka_run_group_tests_name("dict", tests, NULL, NULL);
}
