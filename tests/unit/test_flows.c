// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* TCP streams in disorder, and the table of flows under pressure. */
#include "wire.h"

#define FIN 0x01
#define RST 0x04

static void shuffle(u32 *order, u32 count, u64 *random)
{
	for (u32 i = 0; i < count; i++) {
		u32 other = random_below(random, i + 1);

		order[i] = order[other];
		order[other] = i;
	}
}

/* Each segment is sent twice, as a second rule would see it, and must get the same verdict. */
static size_t send_in_order(size_t len, size_t size, const u32 *order, u32 count)
{
	size_t hits = 0;

	for (u32 i = 0; i < count; i++) {
		size_t from = order[i] * size, to = min_t(size_t, from + size, len);
		size_t first = send_part(message, from, to);

		assert_int_equal(send_part(message, from, to), first);
		hits += first;
	}
	return hits;
}

static void a_long_hello_is_read_in_any_order(void **state)
{
	inspect_with(listed, TRAWL_FIELD_SNI, TRAWL_FOLLOW_FLOWS);
	connect_anew();
	assert_int_equal(put_client_hello(message, "art.test", 1789, 0, 16384), 1900);
	assert_int_equal(send_in_order(1900, 536, (u32[]){ 1, 2, 3 }, 3), 0);
	assert_int_equal(send_in_order(1900, 536, (u32[]){ 0 }, 1), 1);

	for (u64 seed = 1; seed <= seeds(2000); seed++) {
		u64 random = seed;
		bool is_listed = seed % 4;
		size_t len = put_client_hello(message, is_listed ? "art.test" : "b.test",
					      random_below(&random, 3000),
					      random_below(&random, 500),
					      one_in(&random, 2) ? 16384 : 500);
		size_t size = random_between(&random, len / 12 + 1, 1460);
		u32 order[12] = {}, count = DIV_ROUND_UP(len, size);

		shuffle(order, count, &random);
		now++;
		envelope.port++;
		if (one_in(&random, 2))
			connect_anew();
		if (!!send_in_order(len, size, order, count) != is_listed)
			fail_msg("seed %llu", (unsigned long long)seed);
	}
}

static size_t send_cut(size_t from, size_t to, size_t size)
{
	size_t hits = 0;

	for (; from < to; from += size)
		hits += send_part(message, from, min_t(size_t, from + size, to));
	return hits;
}

/* What follows the first hello's name, such as padding, can look like the start of DNS. */
static void a_second_hello_is_read_whatever_ended_the_first(void **state)
{
	inspect_with(listed, TRAWL_FIELD_SNI, TRAWL_FOLLOW_FLOWS);
	for (u64 seed = 1; seed <= seeds(2000); seed++) {
		u64 random = seed;
		size_t len = put_client_hello(message, "b.test", 0, random_below(&random, 100),
					      16384);
		size_t end = len + put_client_hello(message + len, "art.test", 0, 10, 16384);

		connect_anew();
		assert_int_equal(send_cut(0, len, random_between(&random, 1, 60)), 0);
		if (!send_cut(len, end, random_between(&random, 1, 60)))
			fail_msg("seed %llu", (unsigned long long)seed);
	}
}

static void a_string_is_found_in_any_order(void **state)
{
	struct trawl_set *set = compile_one("MANGO-AND-PLUM", TRAWL_LITERAL);

	inspect_with(set, TRAWL_FIELD_PAYLOAD, TRAWL_FOLLOW_FLOWS);
	for (u64 seed = 1; seed <= seeds(2000); seed++) {
		u64 random = seed;
		size_t size = random_between(&random, 4, 20);
		u32 order[12] = {}, count = DIV_ROUND_UP(48, size);

		memset(message, '.', 48);
		put_bytes(message + random_below(&random, 35), "MANGO-AND-PLUM", 14);
		shuffle(order, count, &random);
		now++;
		envelope.port++;
		if (one_in(&random, 2))
			connect_anew();
		if (!send_in_order(48, size, order, count))
			fail_msg("seed %llu", (unsigned long long)seed);
	}
	trawl_free(set);
}

static void a_late_request_is_not_blamed_for_the_next(void **state)
{
	size_t first = put_http_request(message, "b.test");
	size_t len = first + put_http_request(message + first, "art.test");

	inspect_with(listed, TRAWL_FIELD_HOST, TRAWL_FOLLOW_FLOWS);
	connect_anew();
	assert_int_equal(send_part(message, first, len), 1);
	assert_int_equal(send_part(message, 0, first), 0);
}

static void other_bytes_for_the_latest_segment_do_not_replace_it(void **state)
{
	size_t len = put_message(message, TRAWL_FIELD_SNI, "art.test");

	inspect_with(listed, TRAWL_FIELD_SNI, TRAWL_FOLLOW_FLOWS);
	connect_anew();
	assert_int_equal(send_part(message, 0, 20), 0);
	assert_int_equal(send_part("....................", 0, 20), 0);
	assert_int_equal(send_part(message, 20, len), 1);
}

static size_t send_at(u32 seq, size_t from, size_t to)
{
	u8 packet[MESSAGE_ROOM];

	envelope.seq = seq + from;
	return send_packet(packet, put_packet(packet, &envelope, message + from, to - from));
}

static void a_port_is_used_again_without_a_syn(void **state)
{
	static const u32 starts[] = { START - 5000, START + 3000, START + 900000, 1U << 29,
				      1U << 31,	    3U << 30,	  START - 900000 };
	size_t len = put_message(message, TRAWL_FIELD_SNI, "art.test");

	inspect_with(listed, TRAWL_FIELD_SNI, TRAWL_FOLLOW_FLOWS);
	for (u32 i = 0; i < 2 * ARRAY_SIZE(starts); i++) {
		size_t cuts[] = { 0, 50, len };

		connect_anew();
		assert_int_equal(send_at(START, 0, 30) + send_at(START + 1000, 30, 60), 0);
		assert_int_equal(send_at(starts[i / 2], cuts[i % 2], cuts[i % 2 + 1]), 0);
		assert_int_equal(send_at(starts[i / 2], cuts[!(i % 2)], cuts[!(i % 2) + 1]), 1);
	}
}

static void closed_flows_do_not_push_out_a_hit(void **state)
{
	size_t len = put_message(message, TRAWL_FIELD_SNI, "art.test");

	for (enum trawl_field field = TRAWL_FIELD_PAYLOAD; field <= TRAWL_FIELD_SNI; field += 2) {
		inspect_with(listed, field, TRAWL_FOLLOW_FLOWS);
		assert_int_equal(send_part(message, 0, len - 18), 0);
		assert_int_equal(send_part(message, len - 18, len), 1);
		for (u32 i = 0; i < 100000; i++) {
			now += i % 2000 == 0;
			envelope = (struct envelope){ i % 2, true, .port = 1 + i / 2 };
			send_part(message, 0, 20);
			envelope.closing = i % 3 ? FIN : RST;
			send_part(message, 20, 20);
		}
		envelope = (struct envelope){ .tcp = true };
		assert_int_equal(send_part(message, len - 16, len), 1);
	}
}

static bool is_done_after(size_t from, size_t to)
{
	send_part(message, from, to);
	return trawl_sighting(inspector)->is_done;
}

static void a_connection_is_done_once_its_name_has_passed(void **state)
{
	size_t len = put_message(message, TRAWL_FIELD_SNI, "b.test");

	inspect_with(listed, TRAWL_FIELD_SNI, TRAWL_FOLLOW_FLOWS);
	connect_anew();
	for (size_t at = 0; at < len; at++)
		assert_int_equal(is_done_after(at, at + 1), at + 1 >= len - 14);

	len = put_message(message, TRAWL_FIELD_SNI, "art.test");
	connect_anew();
	assert_false(is_done_after(0, len - 5) || is_done_after(len - 5, len));

	/* HTTP can always have another request. An unknown protocol is given eight segments. */
	memset(message, 0xff, sizeof(message));
	connect_anew();
	for (size_t at = 0; at < 20; at++)
		assert_int_equal(is_done_after(20 * at, 20 * at + 20), at >= 7);
	len = put_http_request(message, "b.test");
	connect_anew();
	assert_false(is_done_after(0, len));
	for (size_t at = len; at < len + 400; at += 20)
		assert_false(is_done_after(at, at + 20));
}

static int keep_pattern(const struct trawl_match *match, void *pattern)
{
	*(u32 *)pattern = match->pattern;
	return 1;
}

static void flows_and_their_hits_outlive_a_swap(void **state)
{
	size_t len = put_message(message, TRAWL_FIELD_SNI, "b.test");
	struct trawl_set *other = compile_one("b.test", TRAWL_DOMAIN);
	u8 packet[MESSAGE_ROOM];
	u32 pattern = 0;

	inspect_with(listed, TRAWL_FIELD_SNI, TRAWL_FOLLOW_FLOWS);
	assert_int_equal(send_part(message, 0, 50), 0);
	assert_int_equal(trawl_inspector_swap(inspector, other), 0);
	assert_int_equal(send_part(message, 50, len), 1);
	assert_int_equal(trawl_inspector_swap(inspector, listed), 0);
	trawl_free(other);
	assert_int_equal(trawl_inspect(inspector, packet,
				       put_packet(packet, &envelope, message + 50, len - 50), now,
				       keep_pattern, &pattern),
			 1);
	assert_int_equal(pattern, TRAWL_NO_PATTERN);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_long_hello_is_read_in_any_order),
		cmocka_unit_test(a_second_hello_is_read_whatever_ended_the_first),
		cmocka_unit_test(a_string_is_found_in_any_order),
		cmocka_unit_test(a_late_request_is_not_blamed_for_the_next),
		cmocka_unit_test(other_bytes_for_the_latest_segment_do_not_replace_it),
		cmocka_unit_test(a_port_is_used_again_without_a_syn),
		cmocka_unit_test(closed_flows_do_not_push_out_a_hit),
		cmocka_unit_test(a_connection_is_done_once_its_name_has_passed),
		cmocka_unit_test(flows_and_their_hits_outlive_a_swap),
	};

	return cmocka_run_group_tests_name("flows", tests, set_up, tear_down);
}
