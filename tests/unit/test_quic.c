// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The server name in QUIC's Initial packets. */
#include "../common/quic.h"
#include "wire.h"

static u8 hello[MESSAGE_ROOM], frames[MESSAGE_ROOM];
static struct initial initial;

static void start(const struct trawl_set *set, u32 flags)
{
	inspect_with(set, TRAWL_FIELD_SNI, flags);
	envelope.tcp = false;
	initial = (struct initial){ .keys_from = "first-id", .size = 1200 };
}

static size_t send_frames(size_t len)
{
	len = put_initial(message, &initial, frames, len);
	initial.number++;
	return send_part(message, 0, len);
}

static size_t send_piece(size_t from, size_t to)
{
	return send_frames(put_crypto_frame(frames, hello, from, to));
}

static size_t unhex(u8 *out, const char *hex)
{
	size_t len = 0;

	for (; *hex; hex += 2)
		out[len++] = trawl_hex_value(hex[0]) << 4 | trawl_hex_value(hex[1]);
	return len;
}

/* Appendix A.2 of RFC 9001 and of RFC 9369: the frame, and the start of what it becomes. */
static void the_examples_of_the_rfcs_are_read(void **state)
{
	static const char *const sealed[] = {
		"c000000001088394c8f03e5157080000449e7b9aec34d1b1c98dd7689fb8ec11d242b123dc9b",
		"d76b3343cf088394c8f03e5157080000449ea0c95e82ffe67b6abcdb4298b485dd04de806071",
	};
	size_t len = unhex(frames,
			   "060040f1010000ed0303ebf8fa56f12939b9584a3896472ec40bb863cfd3e868"
			   "04fe3a47f06a2b69484c00000413011302010000c000000010000e00000b6578"
			   "616d706c652e636f6dff01000100000a00080006001d00170018001000070005"
			   "04616c706e000500050100000000003300260024001d00209370b2c9caa47fba"
			   "baf4559fedba753de171fa71f50f1ce15d43e994ec74d748002b000302030400"
			   "0d0010000e0403050306030203080408050806002d00020101001c0002400100"
			   "3900320408ffffffffffffffff05048000ffff07048000ffff08011001048000"
			   "75300901100f088394c8f03e51570806048000ffff");
	struct trawl_set *set = compile_one("example.com", TRAWL_DOMAIN);

	for (u32 i = 0; i < ARRAY_SIZE(sealed); i++) {
		start(set, 0);
		initial = (struct initial){ i, "\x83\x94\xc8\xf0\x3e\x51\x57\x08", .number = 2,
					    .size = 1200 };
		assert_int_equal(send_frames(len), 1);
		assert_memory_equal(message, hello, unhex(hello, sealed[i]));
	}
	trawl_free(set);
}

static void a_damaged_or_cut_packet_is_a_miss(void **state)
{
	size_t len = put_quic_hello(message, "art.test");

	start(listed, 0);
	assert_int_equal(send_part(message, 0, len), 1);
	for (size_t at = 0; at < len; at++) {
		assert_int_equal(send_part(message, 0, at), 0);
		message[at] ^= 1 << at % 8;
		assert_int_equal(send_part(message, 0, len), 0);
		message[at] ^= 1 << at % 8;
	}
}

/* Sends hello[0, len) in frames of random sizes, shuffled, with other frames between them. */
static size_t send_shuffled(size_t len, u64 *random)
{
	static const char others[] = "\1\0\0\3\x40\x09\0\1\0\0\0\1\1\1";
	u32 cuts[21] = {}, order[20] = {}, count = random_between(random, 4, 20);
	size_t used = 0, hits = 0;

	for (u32 i = 0; i < count; i++) {
		u32 other = random_below(random, i + 1);

		cuts[i + 1] = len * (i + 1) / count -
			      (i + 1 < count) * random_below(random, len / count);
		order[i] = order[other];
		order[other] = i;
	}
	for (u32 i = 0; i < count; i++) {
		u32 from = cuts[order[i]];

		used += put_crypto_frame(frames + used, hello, from - min_t(u32, from, i % 3),
					 cuts[order[i] + 1]);
		used = put_bytes(frames + used, others, i % 2 * (sizeof(others) - 1)) - frames;
		if (used > 900 || i + 1 == count) {
			hits += send_frames(used);
			used = 0;
		}
	}
	return hits;
}

static void a_hello_is_read_from_shuffled_frames_and_its_verdict_sticks(void **state)
{
	start(listed, TRAWL_FOLLOW_FLOWS);
	for (u64 seed = 1; seed <= seeds(400); seed++) {
		u64 random = seed;
		bool is_listed = seed % 4;
		size_t len = put_bare_hello(hello, is_listed ? "art.test" : "b.test",
					    random_below(&random, 2000),
					    random_below(&random, 1000));

		envelope.port++;
		envelope.ipv6 = seed % 3 == 0;
		initial.is_version_2 = seed % 5 == 0;
		initial.token_len = seed % 2 * 70;
		initial.number = 0;
		initial.number_bytes = 1 + seed % 4;
		assert_int_equal(!!send_shuffled(len, &random), is_listed);
		assert_int_equal(send_piece(7, 9), is_listed);
		assert_int_equal(send_frames(0), is_listed);
	}
}

static void later_packets_keep_the_first_keys(void **state)
{
	size_t len = put_bare_hello(hello, "art.test", 1300, 0);

	start(listed, TRAWL_FOLLOW_FLOWS);
	initial.number = 0x12345ff;
	assert_int_equal(send_piece(0, 1000), 0);
	/* Noise in between changes nothing. */
	message[500] ^= 1;
	assert_int_equal(send_part(message, 0, 1200), 0);
	message[8] ^= 1;
	assert_int_equal(send_part(message, 0, 1200), 0);
	initial.destination = "the-servers-own";
	initial.number_bytes = 1;
	initial.is_version_2 = true;
	assert_int_equal(send_piece(1000, len), 1);
	assert_int_equal(send_frames(0), 1);
}

static void a_retry_or_a_new_connection_starts_again(void **state)
{
	size_t len = put_bare_hello(hello, "art.test", 1300, 0);

	start(listed, TRAWL_FOLLOW_FLOWS);
	assert_int_equal(send_piece(0, 1000), 0);
	initial.keys_from = "after-a-retry";
	initial.token_len = 80;
	assert_int_equal(send_piece(1000, len), 0);
	assert_int_equal(send_piece(0, 1000), 1);

	initial.keys_from = "another";
	assert_int_equal(send_piece(0, put_bare_hello(hello, "b.test", 0, 0)), 0);
	initial.keys_from = "a-third";
	assert_int_equal(send_piece(0, put_bare_hello(hello, "art.test", 0, 0)), 1);
}

static void connections_can_share_a_socket(void **state)
{
	size_t len = put_bare_hello(hello, "art.test", 1300, 0);

	start(listed, TRAWL_FOLLOW_FLOWS);
	for (u32 i = 0; i < 4; i++) {
		initial.keys_from = i % 2 ? "first-id" : "other-id";
		initial.source = i % 2 ? "one" : "two";
		assert_int_equal(i < 2 ? send_piece(0, 1000) : send_piece(1000, len), i >= 2);
	}
}

static void coalesced_packets_are_all_read(void **state)
{
	static const char early_data[] = "\xd0\0\0\0\1\0\0\3abc";
	size_t len = put_bare_hello(hello, "art.test", 100, 0), count = 0;
	u8 *at = put_bytes(message, early_data, sizeof(early_data) - 1), packet[MESSAGE_ROOM];

	start(listed, 0);
	initial.size = 0;
	at += put_initial(at, &initial, frames, put_crypto_frame(frames, hello, 50, len));
	at = put_bytes(at, early_data, sizeof(early_data) - 1);
	at += put_initial(at, &initial, frames, put_crypto_frame(frames, hello, 0, 50));
	at = put_filler(at, 0, 100);
	assert_int_equal(send_part(message, 0, at - message), 1);

	/* Two datagrams behind one header, the first of which ends in padding. */
	start(listed, TRAWL_FOLLOW_FLOWS);
	at = message +
	     put_initial(message, &initial, frames, put_crypto_frame(frames, hello, 0, 50));
	at = put_filler(at, 0, 50);
	at += put_initial(at, &initial, frames, put_crypto_frame(frames, hello, 50, len));
	trawl_inspect_offloaded(inspector, packet,
				put_packet(packet, &envelope, message, at - message), now,
				count_match, &count);
	assert_int_equal(count, 1);
}

static void a_flood_of_hellos_does_not_push_out_a_hit(void **state)
{
	size_t len = put_quic_hello(message, "art.test");

	start(listed, TRAWL_FOLLOW_FLOWS);
	assert_int_equal(send_part(message, 0, len), 1);
	initial.size = 0;
	assert_int_equal(send_piece(0, put_bare_hello(hello, "b.test", 0, 0)), 1);
	len = put_initial(message, &initial, frames, put_crypto_frame(frames, hello, 0, 110));
	now++;
	for (envelope.port = 1; envelope.port < 50000; envelope.port++)
		assert_int_equal(send_part(message, 0, len), 0);
	envelope.port = 0;
	assert_int_equal(send_frames(0), 1);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_examples_of_the_rfcs_are_read),
		cmocka_unit_test(a_damaged_or_cut_packet_is_a_miss),
		cmocka_unit_test(a_hello_is_read_from_shuffled_frames_and_its_verdict_sticks),
		cmocka_unit_test(later_packets_keep_the_first_keys),
		cmocka_unit_test(a_retry_or_a_new_connection_starts_again),
		cmocka_unit_test(connections_can_share_a_socket),
		cmocka_unit_test(coalesced_packets_are_all_read),
		cmocka_unit_test(a_flood_of_hellos_does_not_push_out_a_hit),
	};

	return cmocka_run_group_tests_name("quic", tests, set_up, tear_down);
}
