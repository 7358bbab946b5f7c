// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Headers, fields and flows, through the inspector. */
#include "wire.h"

static void the_payload_is_what_follows_the_headers(void **state)
{
	struct trawl_set *any = compile_one(".", 0);
	u8 packet[200] = {};
	size_t len;

	inspect_with(any, TRAWL_FIELD_PAYLOAD, 0);
	for (u32 kind = 0; kind < 8; kind++) {
		envelope = (struct envelope){ kind & 1, kind & 2, .options = kind & 4 };
		len = put_packet(packet, &envelope, "abcde", 5);
		/* What follows the IP length is the link's padding. */
		for (size_t cut = 0; cut <= len + 3; cut++)
			assert_int_equal(send_packet(packet, cut),
					 cut + 5 < len ? 0 : min_t(size_t, cut + 5 - len, 5));
	}

	/* A later fragment has no transport header. */
	packet[40 + 16 + 3] = 8;
	assert_int_equal(send_packet(packet, len), 32 + 5);
	len = put_packet(packet, &(struct envelope){}, "abcde", 5);
	packet[7] = 1;
	assert_int_equal(send_packet(packet, len), 8 + 5);
	trawl_free(any);
}

static void a_domain_covers_whole_labels_in_every_field(void **state)
{
	static const char *const names[] = { "art.test",	 "A.Art.TEST",
					     "cart.test",	 "art.testing.example",
					     "art.test.example", "c+art.test",
					     "art.test+c" };

	for (u32 i = 0; i < ARRAY_SIZE(names); i++) {
		for (enum trawl_field field = TRAWL_FIELD_DNS; field <= TRAWL_FIELD_HOST; field++) {
			inspect_with(listed, field, 0);
			assert_int_equal(send_part(message, 0,
						   put_message(message, field, names[i])),
					 i < 2);
			/* Another protocol's name is not this field's. */
			assert_int_equal(send_part(message, 0,
						   put_message(message, 1 + field % 3, names[i])),
					 0);
		}
		for (enum trawl_field field = TRAWL_FIELD_PAYLOAD; field <= TRAWL_FIELD_DNS;
		     field++) {
			inspect_with(listed, field, 0);
			envelope.tcp = false;
			assert_int_equal(send_part(message, 0,
						   put_dns_query(message, names[i], false)),
					 i < 2);
		}
	}
}

static void dns_questions_are_read_by_their_labels(void **state)
{
	static const char two[] =
		"id\0\0\0\3\0\0\0\0\0\0\1a\0\0\1\0\1\1b\xc0\x0c\0\1\0\1\3art\4test\0\0\1\0\1";
	static const char dotted[] = "id\0\0\0\1\0\0\0\0\0\0\5x.art\4test\0\0\1\0\1";
	size_t len = put_dns_query(message, "other.test", true);

	inspect_with(listed, TRAWL_FIELD_DNS, 0);
	len += put_dns_query(message + len, "art.test", true);
	assert_int_equal(send_part(message, 0, len), 1);
	envelope.tcp = false;
	assert_int_equal(send_part(two, 0, sizeof(two) - 1), 1);
	assert_int_equal(send_part(dotted, 0, sizeof(dotted) - 1), 0);
}

static void hosts_are_read_as_servers_read_them(void **state)
{
	struct trawl_set *literal = compile_one("[::1]", TRAWL_LITERAL);

	inspect_with(listed, TRAWL_FIELD_HOST, 0);
	assert_int_equal(send_text("\r\nPUT  /  HTTP/1.0\nhOsT:\t art.test.:8080 \n\n"), 1);
	assert_int_equal(
		send_text(
			"GET / HTTP/1.1\r\nX-Host: art.test\r\nHost: b.test\r\n\r\nHost: art.test\r\n"),
		0);
	assert_int_equal(send_text("HTTP/1.1 200 OK\r\nHost: art.test\r\n\r\n"), 0);
	assert_int_equal(send_text("GET / HTTP/1.1\r\nHost: art.test"), 0);
	assert_int_equal(
		send_text(
			"POST / HTTP/1.1\r\nContent-Length: 3\r\n\r\n\1\2\3GET / HTTP/1.1\r\nHost: art.test\r\n"),
		1);
	inspect_with(literal, TRAWL_FIELD_HOST, 0);
	assert_int_equal(send_text("GET / HTTP/1.1\r\nHost: [::1]:80\r\n"), 1);
	trawl_free(literal);
}

static void a_hello_may_be_cut_into_records(void **state)
{
	inspect_with(listed, TRAWL_FIELD_SNI, 0);
	for (u32 record = 1; record < 130; record++)
		assert_int_equal(send_part(message, 0,
					   put_client_hello(message, "art.test", 3, 3, record)),
				 1);
	memcpy(message, (u8[]){ 20, 3, 3, 0, 1, 1 }, 6);
	assert_int_equal(send_part(message, 0,
				   6 + put_message(message + 6, TRAWL_FIELD_SNI, "art.test")),
			 1);
}

static void a_split_hello_matches_on_the_segment_that_completes_it(void **state)
{
	static const u32 paddings[] = { 100, 1297, 1600 };

	inspect_with(listed, TRAWL_FIELD_SNI, TRAWL_FOLLOW_FLOWS);
	for (u32 i = 0; i < ARRAY_SIZE(paddings); i++) {
		size_t len = put_client_hello(message, "art.test", paddings[i], 1689 - paddings[i],
					      16384);

		assert_int_equal(len, 1800);
		connect_anew();
		/* The second round is a retransmission. */
		for (int round = 0; round < 2; round++) {
			assert_int_equal(send_part(message, 0, 1400), i == 0);
			assert_int_equal(send_part(message, 1400, len), i != 0);
			assert_int_equal(send_part(message, 1400, len), i != 0);
		}
	}
}

static void two_segments_match_once_in_either_order(void **state)
{
	for (enum trawl_field field = TRAWL_FIELD_DNS; field <= TRAWL_FIELD_HOST; field++) {
		size_t len = put_message(message, field, "www.art.test");

		inspect_with(listed, field, TRAWL_FOLLOW_FLOWS);
		for (size_t cut = 1; cut < len; cut++) {
			connect_anew();
			assert_int_equal(send_part(message, 0, cut) + send_part(message, cut, len),
					 1);
			/* A request still reads as one without its first few letters. */
			for (int with_syn = 0; with_syn <= 1 && cut >= 7; with_syn++) {
				envelope.port++;
				if (with_syn)
					connect_anew();
				assert_int_equal(send_part(message, cut, len), 0);
				assert_int_equal(send_part(message, 0, cut), 1);
				assert_int_equal(send_part(message, 0, cut), 1);
			}
		}
	}
}

static void a_request_is_recognised_after_noise(void **state)
{
	static const char stream[] = "AB cdGET / HTTP/1.1\r\nHost: art.test\r\n";

	inspect_with(listed, TRAWL_FIELD_HOST, TRAWL_FOLLOW_FLOWS);
	assert_int_equal(send_part("\1\2\3\4\5", 0, 5), 0);
	assert_int_equal(send_part(stream, 5, 30), 0);
	assert_int_equal(send_part(stream, 30, strlen(stream)), 1);
}

static void disorder_in_the_payload(void **state)
{
	static const char stream[] = "....MANGO....MANGO....";
	struct trawl_set *set = compile_one("MANGO", 0);

	inspect_with(set, TRAWL_FIELD_PAYLOAD, TRAWL_FOLLOW_FLOWS);
	/* An overlap, then a retransmission in smaller pieces. */
	connect_anew();
	assert_int_equal(send_part(stream, 0, 6), 0);
	assert_int_equal(send_part(stream, 5, 11), 1);
	assert_int_equal(send_part(stream, 6, 8), 0);
	assert_int_equal(send_part(stream, 8, 9), 1);
	/* Bytes on either side of a gap are not joined, and the search goes on after it. */
	connect_anew();
	assert_int_equal(send_part(stream, 0, 6), 0);
	assert_int_equal(send_part("........NGO..MA", 8, 15), 0);
	assert_int_equal(send_part(stream, 15, 20), 1);
	/* A late segment completes a match with both its neighbours. */
	connect_anew();
	assert_int_equal(send_part(stream, 0, 5), 0);
	assert_int_equal(send_part(stream, 7, 12), 0);
	assert_int_equal(send_part(stream, 5, 7), 1);
	assert_int_equal(send_part(stream, 5, 7), 1);
	/* Other bytes sent again for the same place are searched too. */
	connect_anew();
	assert_int_equal(send_part("............", 0, 12), 0);
	assert_int_equal(send_part(stream, 0, 6), 0);
	assert_int_equal(send_part(stream, 6, 12), 1);
	/* Flows do not mix, and expire. */
	connect_anew();
	assert_int_equal(send_part(stream, 0, 6), 0);
	envelope.ipv6 = true;
	assert_int_equal(send_part(stream, 6, 12), 0);
	envelope.ipv6 = false;
	now += TRAWL_DEFAULT_FLOW_SECONDS + 1;
	assert_int_equal(send_part(stream, 6, 12), 0);
	trawl_free(set);
}

static void a_flow_in_order_finds_what_brute_force_does(void **state)
{
	size_t compared = 0;

	for (u64 seed = 1; seed <= seeds(200); seed++) {
		struct sample *sample = make_sample(
			seed, &(struct sample_shape){ 20, TRAWL_KERNEL_MAX_LENGTH, 3000 });
		struct checker checker = { sample->matches, sample->match_count };
		u8 packet[MESSAGE_ROOM];
		struct trawl_set *set;
		u64 random = seed;

		assert_int_equal(trawl_compile(sample->patterns, sample->count, NULL, &set, NULL),
				 0);
		inspect_with(set, TRAWL_FIELD_PAYLOAD, TRAWL_FOLLOW_FLOWS);
		/* A segment's end also ends a domain, so those differ by design. */
		for (u32 at = 0, len; at < sample->len && !set->terms.has_domains; at += len) {
			len = min_t(u32, random_between(&random, 1, 1U << seed % 11),
				    sample->len - at);
			envelope.seq = START + at;
			trawl_inspect(inspector, packet,
				      put_packet(packet, &envelope, sample->text + at, len), now,
				      check_match, &checker);
		}
		assert_true(set->terms.has_domains || checker_is_content(&checker));
		compared += checker.seen;
		trawl_free(set);
		trawl_env_free(sample);
	}
	assert_true(compared > 1000);
}

/* However segments are cut, repeated and shuffled, following the flow only ever adds matches. */
static void a_flow_never_finds_less_than_its_segments_alone(void **state)
{
	for (u64 seed = 1; seed <= seeds(200); seed++) {
		enum trawl_field field = seed % 4;
		size_t starts[9] = {}, packets[40][2];
		bool alone[ARRAY_SIZE(packets)];
		u64 random = seed;

		for (u32 i = 0; i < 8; i++)
			starts[i + 1] = starts[i] +
					put_message(message + starts[i], field,
						    one_in(&random, 2) ? "art.test" : "b.test");
		inspect_with(listed, field, 0);
		for (u32 i = 0; i < ARRAY_SIZE(packets); i++) {
			packets[i][0] = one_in(&random, 2) ? starts[random_below(&random, 8)] :
							     random_below(&random, starts[8]);
			packets[i][1] = min_t(size_t,
					      packets[i][0] + random_between(&random, 1, 200),
					      starts[8]);
			alone[i] = send_part(message, packets[i][0], packets[i][1]);
		}
		inspect_with(listed, field, TRAWL_FOLLOW_FLOWS);
		for (u32 i = 0; i < ARRAY_SIZE(packets); i++)
			assert_true(send_part(message, packets[i][0], packets[i][1]) >= alone[i]);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_payload_is_what_follows_the_headers),
		cmocka_unit_test(a_domain_covers_whole_labels_in_every_field),
		cmocka_unit_test(dns_questions_are_read_by_their_labels),
		cmocka_unit_test(hosts_are_read_as_servers_read_them),
		cmocka_unit_test(a_hello_may_be_cut_into_records),
		cmocka_unit_test(a_split_hello_matches_on_the_segment_that_completes_it),
		cmocka_unit_test(two_segments_match_once_in_either_order),
		cmocka_unit_test(a_request_is_recognised_after_noise),
		cmocka_unit_test(disorder_in_the_payload),
		cmocka_unit_test(a_flow_in_order_finds_what_brute_force_does),
		cmocka_unit_test(a_flow_never_finds_less_than_its_segments_alone),
	};

	return cmocka_run_group_tests_name("packets", tests, set_up, tear_down);
}
