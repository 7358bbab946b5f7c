// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* One set, scanned by several threads at once. This also runs under TSan. */
#include <pthread.h>

#include "unit.h"

#define THREADS 3

struct job {
	const struct trawl_set *set;
	const char *text;
	size_t len, whole, streamed;
};

static void *scan(void *context)
{
	struct job *job = context;
	size_t len = job->len;
	struct trawl_stream *stream;

	trawl_scan(job->set, job->text, len, count_match, &job->whole);
	if (trawl_stream_open(job->set, &stream))
		return NULL;
	trawl_stream_scan(stream, job->text, len / 2, count_match, &job->streamed);
	trawl_stream_scan(stream, job->text + len / 2, len - len / 2, count_match, &job->streamed);
	trawl_stream_end(stream, count_match, &job->streamed);
	trawl_stream_close(stream);
	return NULL;
}

static void share_on(const struct trawl_pattern *patterns, size_t count,
		     struct trawl_options options, const char *text, size_t len)
{
	pthread_t threads[THREADS];
	struct job jobs[THREADS];
	struct trawl_set *set;
	size_t alone;

	assert_int_equal(trawl_compile(patterns, count, &options, &set, NULL), 0);
	alone = count_matches(set, text, len);
	assert_true(alone > 0);
	for (size_t i = 0; i < THREADS; i++) {
		jobs[i] = (struct job){ set, text, len };
		assert_int_equal(pthread_create(&threads[i], NULL, scan, &jobs[i]), 0);
	}
	for (size_t i = 0; i < THREADS; i++)
		pthread_join(threads[i], NULL);
	for (size_t i = 0; i < THREADS; i++)
		assert_true(jobs[i].whole == alone && jobs[i].streamed == alone);
	trawl_free(set);
}

static void share(const struct trawl_pattern *patterns, size_t count, struct trawl_options options)
{
	static char text[8001];
	u64 random = 1;

	random_word(&random, text, sizeof(text) - 1, 4);
	share_on(patterns, count, options, text, sizeof(text) - 1);
}

static void every_engine_can_be_shared(void **state)
{
	for (size_t i = 0; trawl_engine(i); i++)
		share(&(struct trawl_pattern){ "abca", 4 }, 1,
		      (struct trawl_options){ .engine = trawl_engine(i)->name });
}

static void every_plan_can_be_shared(void **state)
{
	static struct trawl_pattern patterns[1000];
	static char words[1000][9];
	u64 random = 2;

	for (size_t i = 0; i < ARRAY_SIZE(patterns); i++) {
		random_word(&random, words[i], 8, 4);
		patterns[i] = (struct trawl_pattern){ words[i], i < 8 ? 5 : 8 };
	}
	share(patterns, 8, (struct trawl_options){});
	share(patterns, ARRAY_SIZE(patterns), (struct trawl_options){});
	share(patterns, 2, (struct trawl_options){ .problem = "QFFECO", .flags = TRAWL_NO_START });
	share(&(struct trawl_pattern){ "abcadb", 6, 0, 1 }, 1, (struct trawl_options){});
	share(&(struct trawl_pattern){ "abcadb", 6, TRAWL_EDIT, 1 }, 1, (struct trawl_options){});
	share(&(struct trawl_pattern){ "a(bc)+d", 7, TRAWL_REGEX }, 1, (struct trawl_options){});
}

static void random_sets_can_be_shared(void **state)
{
	for (u64 seed = 1, shared = 0; shared < seeds(20); seed++) {
		struct sample *sample = make_sample(seed, &(struct sample_shape){ 100, 40, 2000 });

		if (sample->match_count) {
			share_on(sample->patterns, sample->count, (struct trawl_options){},
				 (const char *)sample->text, sample->len);
			shared++;
		}
		trawl_env_free(sample);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_engine_can_be_shared),
		cmocka_unit_test(every_plan_can_be_shared),
		cmocka_unit_test(random_sets_can_be_shared),
	};

	return cmocka_run_group_tests_name("threads", tests, NULL, NULL);
}
