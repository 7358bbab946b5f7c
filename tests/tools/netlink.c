// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What a careless or hostile client might send to trawl.ko. Run only in the VM. */
#include <fcntl.h>
#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <sys/wait.h>
#include <trawl/kernel.h>
#include <unistd.h>

#include <cmocka.h>

#include "../../lib/netlink/link.h"

#define NO_NUMBER (-1)

static struct trawl_link links[2];
static struct trawl_error error;

static struct nl_msg *message(int link, enum trawl_command command, const char *name, long number)
{
	struct nl_msg *made;

	links[link].result = 0;
	made = trawl_link_message(&links[link], command, 0, name);
	assert_non_null(made);
	if (number != NO_NUMBER)
		nla_put_u32(made, command == TRAWL_CMD_ADD ? TRAWL_A_INDEX : TRAWL_A_COUNT, number);
	return made;
}

static int request(int link, enum trawl_command command, const char *name, long number)
{
	return trawl_link_request(&links[link], message(link, command, name, number));
}

/* The first eight bytes of an attribute are flags and errors. */
static int add(int link, long index, int type, const char *bytes, int len)
{
	struct nl_msg *made = message(link, TRAWL_CMD_ADD, NULL, index);

	nla_put(made, type, len, bytes);
	return trawl_link_request(&links[link], made);
}

static int add_letter(int link, long index, char letter)
{
	return add(link, index, TRAWL_A_PATTERN, (char[9]){ [8] = letter }, 9);
}

static int append_text(const struct trawl_kernel_pattern *one, void *texts)
{
	strncat(texts, one->pattern.text, one->pattern.len);
	return 0;
}

static void expect_set(const char *name, const char *expected)
{
	char texts[64] = "";

	assert_int_equal(trawl_kernel_patterns(name, append_text, texts, NULL), 0);
	assert_string_equal(texts, expected);
}

static void messages_out_of_order_are_refused(void **state)
{
	assert_int_equal(add_letter(0, 0, 'a'), -EPROTO);
	assert_non_null(strstr(error.message, "no load in progress"));
	assert_int_equal(request(0, TRAWL_CMD_COMMIT, NULL, 0), -EPROTO);

	for (long index = 0; index <= 2; index += 2) {
		assert_int_equal(request(0, TRAWL_CMD_BEGIN, "old", NO_NUMBER), 0);
		assert_int_equal(add_letter(0, 0, 'a'), 0);
		assert_int_equal(add_letter(0, index, 'b'), -EPROTO);
		assert_int_equal(request(0, TRAWL_CMD_COMMIT, NULL, 1), -EPROTO);
	}
	assert_int_equal(request(0, TRAWL_CMD_BEGIN, "old", NO_NUMBER), 0);
	assert_int_equal(request(0, TRAWL_CMD_COMMIT, NULL, 1), -EPROTO);
	assert_int_equal(request(0, TRAWL_CMD_BEGIN, "old", NO_NUMBER), 0);
	assert_int_equal(request(0, TRAWL_CMD_ABORT, NULL, NO_NUMBER), 0);
	assert_int_equal(request(0, TRAWL_CMD_COMMIT, NULL, 0), -EPROTO);
	expect_set("old", "kept");
}

static void malformed_messages_are_refused(void **state)
{
	static char huge[60000];
	struct nl_msg *long_name = message(0, TRAWL_CMD_BEGIN, NULL, NO_NUMBER);

	nla_put_string(long_name, TRAWL_A_NAME, "a-name-of-just-thirty-two-bytes.");
	assert_int_equal(trawl_link_request(&links[0], long_name), -EINVAL);
	assert_int_equal(request(0, TRAWL_CMD_BEGIN, "a\nb", NO_NUMBER), -EINVAL);
	assert_int_equal(request(0, TRAWL_CMD_BEGIN, NULL, NO_NUMBER), -EINVAL);
	assert_int_equal(request(0, TRAWL_CMD_DROP, NULL, NO_NUMBER), -EINVAL);
	assert_int_equal(request(0, 99, NULL, NO_NUMBER), -EOPNOTSUPP);

	assert_int_equal(request(0, TRAWL_CMD_BEGIN, "old", NO_NUMBER), 0);
	assert_int_equal(add_letter(0, NO_NUMBER, 'a'), -EINVAL);
	assert_int_equal(add(0, 0, TRAWL_A_PATTERN, huge, 7), -ERANGE);
	assert_int_equal(add(0, 0, 99, huge, 9), -EINVAL);
	assert_int_equal(request(0, TRAWL_CMD_COMMIT, NULL, NO_NUMBER), -EINVAL);
	assert_int_equal(add(0, 0, TRAWL_A_PATTERN, huge, sizeof(huge)), 0);
	assert_int_equal(request(0, TRAWL_CMD_COMMIT, NULL, 1), -E2BIG);

	assert_int_equal(request(0, TRAWL_CMD_BEGIN, "old", NO_NUMBER), 0);
	assert_int_equal(add(0, 0, TRAWL_A_PATTERN, "\xff\xff\xff\xff\0\0\0\0a", 9), 0);
	assert_int_equal(request(0, TRAWL_CMD_COMMIT, NULL, 1), -EINVAL);
	assert_non_null(strstr(error.message, "unknown flags"));
	expect_set("old", "kept");
}

static void loads_on_two_sockets_do_not_mix(void **state)
{
	for (int link = 0; link <= 1; link++)
		assert_int_equal(request(link, TRAWL_CMD_BEGIN, "both", NO_NUMBER), 0);
	for (int i = 0; i < 4; i++)
		assert_int_equal(add_letter(i % 2, i / 2, "awbx"[i]), 0);
	assert_int_equal(request(1, TRAWL_CMD_COMMIT, NULL, 2), 0);
	expect_set("both", "wx");
	assert_int_equal(request(0, TRAWL_CMD_COMMIT, NULL, 2), 0);
	expect_set("both", "ab");
}

static long free_kib(void)
{
	FILE *file = fopen("/proc/meminfo", "r");
	char line[100];
	long kib = 0;

	assert_non_null(file);
	while (fgets(line, sizeof(line), file))
		if (!strncmp(line, "MemFree:", 8))
			kib = strtol(line + 8, NULL, 10);
	fclose(file);
	return kib;
}

static void an_abandoned_load_gives_back_its_memory(void **state)
{
	static char huge[60000];
	long during;

	assert_int_equal(request(1, TRAWL_CMD_BEGIN, "old", NO_NUMBER), 0);
	for (long index = 0; index < 1000; index++)
		assert_int_equal(add(1, index, TRAWL_A_PATTERN, huge, sizeof(huge)), 0);
	during = free_kib();
	trawl_link_close(&links[1]);
	assert_true(free_kib() - during > 30000);
	assert_int_equal(trawl_link_open(&links[1], &error), 0);
	expect_set("old", "kept");
}

/* Makes this task's allocation number @nth fail. Returns whether the one set before was reached. */
static bool fail_nth(int fd, long nth)
{
	char left[16] = "";

	assert_true(pread(fd, left, sizeof(left) - 1, 0) > 0);
	dprintf(fd, "%ld", nth);
	return left[0] == '0';
}

static void each_allocation_of_a_load_may_fail(void **state)
{
	static const struct trawl_pattern patterns[] = { { "a.b", 3, TRAWL_DOMAIN },
							 { "c|d[ef]g", 8 },
							 { "hijk", 4, 0, 1 } };
	int fd = open("/proc/thread-self/fail-nth", O_RDWR);
	long refusals = 0;
	bool reached = true;

	if (fd < 0)
		skip();
	for (long nth = 1; reached; nth++) {
		const char *name = nth % 2 ? "new" : "other";
		char texts[64] = "";
		int err;

		/* Both ways: in place of a set, and as a new one. */
		assert_int_equal(
			trawl_kernel_load(name, &(struct trawl_pattern){ "kept", 4 }, 1, NULL), 0);
		if (nth % 2)
			assert_int_equal(trawl_kernel_drop(name, NULL), 0);
		fail_nth(fd, (nth + 1) / 2);
		err = trawl_kernel_load(name, patterns, 3, &error);
		reached = fail_nth(fd, 0) || nth % 2;
		trawl_kernel_patterns(name, append_text, texts, NULL);
		/* The last allocation is the answer, and losing that undoes nothing. */
		if (err && strcmp(texts, "a.bc|d[ef]ghijk") != 0) {
			assert_string_equal(texts, nth % 2 ? "" : "kept");
			refusals += err == -ENOMEM && strstr(error.message, "memory");
		} else {
			assert_string_equal(texts, "a.bc|d[ef]ghijk");
		}
	}
	assert_true(refusals > 40);
	close(fd);
}

/* Says so on @ready just before the kernel starts to compile. */
static void load_a_million(int ready)
{
	assert_int_equal(trawl_link_open(&links[1], &error), 0);
	assert_int_equal(request(1, TRAWL_CMD_BEGIN, "old", NO_NUMBER), 0);
	for (long index = 0; index < 1000000;) {
		struct nl_msg *made = message(1, TRAWL_CMD_ADD, NULL, index);

		for (long last = index + 1000; index < last; index++)
			nla_put(made, TRAWL_A_PATTERN, 20,
				(uint32_t[]){ TRAWL_LITERAL, 0, index * 2654435761U, index,
					      ~index });
		assert_int_equal(trawl_link_request(&links[1], made), 0);
	}
	close(ready);
	_exit(request(1, TRAWL_CMD_COMMIT, NULL, 1000000) != 0);
}

static void a_long_load_holds_nobody_up_and_can_be_killed(void **state)
{
	int ready[2], status;
	pid_t loader;

	assert_int_equal(pipe(ready), 0);
	loader = fork();
	if (!loader)
		load_a_million(ready[1]);
	close(ready[1]);
	assert_int_equal(read(ready[0], &status, 1), 0);
	usleep(100000);
	/* This also asks the generic netlink controller for the family. */
	assert_int_equal(trawl_kernel_load("meanwhile", &(struct trawl_pattern){ "x", 1 }, 1, NULL),
			 0);
	kill(loader, SIGKILL);
	assert_int_equal(waitpid(loader, &status, 0), loader);
	assert_true(WIFSIGNALED(status));
	expect_set("old", "kept");
}

static int set_up(void **state)
{
	return trawl_link_open(&links[0], &error) || trawl_link_open(&links[1], &error) ||
	       trawl_kernel_load("old", &(struct trawl_pattern){ "kept", 4 }, 1, NULL);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(messages_out_of_order_are_refused),
		cmocka_unit_test(malformed_messages_are_refused),
		cmocka_unit_test(loads_on_two_sockets_do_not_mix),
		cmocka_unit_test(an_abandoned_load_gives_back_its_memory),
		cmocka_unit_test(each_allocation_of_a_load_may_fail),
		cmocka_unit_test(a_long_load_holds_nobody_up_and_can_be_killed),
	};

	return cmocka_run_group_tests_name("netlink", tests, set_up, NULL);
}
