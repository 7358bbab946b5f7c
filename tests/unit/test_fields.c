// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The names that each protocol gives, in messages that are whole and that are cut anywhere. */
#include "wire.h"

#define BIT_OF(name) TRAWL_FIELD_BIT(TRAWL_FIELD_##name)
#define ALL_NAMES (BIT_OF(DNS) | BIT_OF(SNI) | BIT_OF(HOST) | BIT_OF(ANSWER))

/* In one segment, in two that are cut at each place, and a byte at a time. */
static void expect_in_stream(u32 fields, const void *stream, size_t len, size_t hits)
{
	size_t count = 0;

	inspect_fields(fields, 0);
	assert_int_equal(send_part(stream, 0, len), hits);
	inspect_fields(fields, TRAWL_FOLLOW_FLOWS);
	for (size_t cut = 1; cut < len; cut++) {
		connect_anew();
		if (send_part(stream, 0, cut) + send_part(stream, cut, len) != hits)
			fail_msg("cut at %zu of '%.30s'", cut, (const char *)stream);
	}
	connect_anew();
	for (size_t at = 0; at < len; at++)
		count += send_part(stream, at, at + 1);
	if (count != hits)
		fail_msg("a byte at a time of '%.30s'", (const char *)stream);
}

static void expect_hosts(const char *stream, size_t hits)
{
	expect_in_stream(BIT_OF(HOST), stream, strlen(stream), hits);
}

static void a_target_names_its_host(void **state)
{
	expect_hosts("CONNECT art.test:443 HTTP/1.0\r\n\r\n", 1);
	expect_hosts("CONNECT art.test:443 HTTP/1.1\r\nHost: art.test:443\r\n\r\n", 1);
	expect_hosts("GET http://art.test/ HTTP/1.1\r\nHost: ok.test\r\n\r\n", 1);
	expect_hosts("GET http://ok.test/ HTTP/1.1\r\nHost: art.test\r\n\r\n", 1);
	expect_hosts("GET http://art.test.ok/ HTTP/1.1\r\nHost: art.test\r\n\r\n", 1);
	expect_hosts("GET  HTTPS://me:pw@A.art.test.:8?x  HTTP/1.1\n\n", 1);
	expect_hosts("OPTIONS ftp://art.test HTTP/1.1\r\n\r\n", 1);
	expect_hosts("GET http://art.test@ok.test/ HTTP/1.1\r\n\r\n", 0);
	expect_hosts("GET http://ok.test/@art.test HTTP/1.1\r\n\r\n", 0);
	expect_hosts("GET /go?http://art.test/ HTTP/1.1\r\n\r\n", 0);
	expect_hosts("SEE http://art.test/ today\r\n\r\n", 0);
}

#define LISTED "GET / HTTP/1.1\r\nHost: art.test\r\n\r\n"
#define CHUNKED "POST / HTTP/1.1\r\nTransfer-Encoding: gzip, Chunked \r\nContent-Length: 9\r\n\r\n"

static void requests_follow_bodies_and_do_not_start_in_them(void **state)
{
	static const char posted[] = "POST / HTTP/1.1\r\nContent-Length: 68\r\n\r\n" LISTED LISTED;
	const size_t body = strlen(posted) - 68;

	expect_hosts(CHUNKED "3;x=y\r\nabc\r\nA\r\n0123456789\r\n0\r\n\r\n" LISTED, 1);
	expect_hosts(CHUNKED "1\nx\n0\nHost: art.test\n\n" LISTED LISTED, 2);
	expect_hosts(CHUNKED "22\r\n" LISTED "\r\n0\r\n\r\n", 0);
	expect_hosts(posted, 0);

	/* Nor when a part of the body is lost, comes late or comes again. */
	connect_anew();
	assert_int_equal(send_part(posted, 0, body), 0);
	assert_int_equal(send_part(posted, body + 34, body + 68), 0);
	assert_int_equal(send_part(posted, body, body + 34), 0);
	assert_int_equal(send_part(posted, body + 34, body + 68), 0);
}

static void a_hello_follows_what_a_proxy_is_told(void **state)
{
	static const char binary[] = "\r\n\r\n\0\r\nQUIT\n\x21\x11\0\x0c"
				     "12345678abcd";
	static const char *const texts[] = { "PROXY TCP4 192.0.2.1 192.0.2.2 1024 443\r\n",
					     "PROXY UNKNOWN\r\n",
					     "CONNECT 192.0.2.2:443 HTTP/1.1\r\n\r\n" };

	for (enum trawl_field field = TRAWL_FIELD_DNS; field <= TRAWL_FIELD_ANSWER; field++) {
		size_t len = sizeof(binary) - 1;

		memcpy(message, binary, len);
		len += put_message(message + len, field, "art.test");
		inspect_with(listed, field, 0);
		assert_int_equal(send_part(message, 0, len), 1);
		for (u32 i = 0; i < ARRAY_SIZE(texts); i++) {
			len = stpcpy((char *)message, texts[i]) - (char *)message;
			expect_in_stream(TRAWL_FIELD_BIT(field), message,
					 len + put_message(message + len, field, "art.test"), 1);
		}
	}
}

static void a_query_follows_a_message_without_questions(void **state)
{
	size_t len = put_bytes(message, "\0\x10id\x30\0\0\0\0\0\0\0\0\0more", 18) - message;

	expect_in_stream(BIT_OF(DNS), message, len + put_dns_query(message + len, "art.test", true),
			 1);
}

static void expect_in_dns(u32 fields, const char *bytes, size_t len, size_t hits)
{
	inspect_fields(fields, 0);
	envelope.tcp = false;
	assert_int_equal(send_part(bytes, 0, len), hits);
	expect_in_stream(fields, message,
			 put_bytes(put_number(message, len, 2), bytes, len) - message, hits);
}

#define expect_dns(fields, text, hits) expect_in_dns(fields, text, sizeof(text) - 1, hits)
#define TWO_QUESTIONS "id\0\0\0\2\0\0\0\0\0\0\3www\4test\0\0\1\0\1"
#define ANSWERS(count) "id\x81\x80\0\1\0" count "\0\0\0\0\3www\4shop\4test\0\0\1\0\1"
#define RECORD(type, len) "\xc0\x0c\0" type "\0\1\0\0\0\x3c\0" len

static void pointers_are_followed(void **state)
{
	expect_dns(BIT_OF(DNS), TWO_QUESTIONS "\3art\xc0\x10\0\1\0\1", 1);
	expect_dns(BIT_OF(DNS), TWO_QUESTIONS "\3art\xc0\x0c\0\1\0\1", 0);
	/* To itself, to its own name, and ahead. */
	expect_dns(BIT_OF(DNS), TWO_QUESTIONS "\3art\xc0\x1e\0\1\0\1", 0);
	expect_dns(BIT_OF(DNS), TWO_QUESTIONS "\3art\xc0\x1a\0\1\0\1", 0);
	expect_dns(BIT_OF(DNS), TWO_QUESTIONS "\3art\xff\xff\0\1\0\1", 0);
}

static void each_cname_is_an_answer(void **state)
{
	expect_dns(BIT_OF(ANSWER), ANSWERS("\1") RECORD("\5", "\x0c") "\1c\3art\4test\0", 1);
	expect_dns(BIT_OF(DNS), ANSWERS("\1") RECORD("\5", "\x0c") "\1c\3art\4test\0", 0);
	/* Behind an address, and through one pointer to another. */
	expect_dns(BIT_OF(ANSWER),
		   ANSWERS("\3") RECORD("\1", "\4") "addr" RECORD(
			   "\5", "\6") "\3art\xc0\x15"
				       "\1x\xc0\x0c\0\5\0\1\0\0\0\0\0\4\1c\xc0\x3b",
		   2);
	/* A name server is no alias, and nor is a record past the answers. */
	expect_dns(BIT_OF(ANSWER), ANSWERS("\1") RECORD("\2", "\6") "\3art\xc0\x15", 0);
	expect_dns(BIT_OF(ANSWER), ANSWERS("\0") RECORD("\5", "\6") "\3art\xc0\x15", 0);
}

static int note_sighting(const struct trawl_match *match, void *text)
{
	const struct trawl_sighting *seen = trawl_sighting(inspector);

	sprintf(strchr(text, '\0'), "%u:%.*s ", seen->field, (int)seen->name_len,
		seen->name ? seen->name : "");
	return 0;
}

static void several_fields_find_what_each_does(void **state)
{
	u8 packet[MESSAGE_ROOM];
	char text[200] = "";

	for (enum trawl_field field = TRAWL_FIELD_DNS; field <= TRAWL_FIELD_ANSWER; field++) {
		size_t len = put_message(message, field, "A.art.test");

		expect_in_stream(ALL_NAMES, message, len, 1);
		expect_in_stream(ALL_NAMES & ~TRAWL_FIELD_BIT(field), message, len, 0);
		inspect_fields(ALL_NAMES | (field == TRAWL_FIELD_SNI) * BIT_OF(PAYLOAD), 0);
		trawl_inspect(inspector, packet, put_packet(packet, &envelope, message, len), 0,
			      note_sighting, text);
	}
	assert_string_equal(text, "1:A.art.test 2:A.art.test 0: 3:A.art.test 4:A.art.test ");
	assert_int_equal(trawl_inspector_open_fields(listed, 0, 0, &inspector), -EINVAL);
	assert_int_equal(trawl_inspector_open_fields(listed, 32, 0, &inspector), -EINVAL);
}

/* A length of 0x1603 starts like TLS, and one of 0x4745 like HTTP. */
static void a_padded_query_is_not_taken_for_another_protocol(void **state)
{
	for (u32 i = 0; i < 2; i++) {
		size_t len = put_dns_query(message, "art.test", true), count = 0;

		put_number(message, i ? 0x4745 : 0x1603, 2);
		inspect_fields(ALL_NAMES, TRAWL_FOLLOW_FLOWS);
		assert_int_equal(send_part(message, 0, len), 1);
		envelope.to_port = 53;
		for (size_t at = 0; at < len; at++)
			count += send_part(message, at, at + 1);
		assert_int_equal(count, 1);
	}
}

static void unlisted_names_can_be_the_hits(void **state)
{
	inspect_fields(ALL_NAMES, TRAWL_UNLISTED | TRAWL_FOLLOW_FLOWS);
	for (enum trawl_field field = TRAWL_FIELD_DNS; field <= TRAWL_FIELD_HOST; field++) {
		for (u32 is_listed = 0; is_listed <= 1; is_listed++) {
			size_t len = put_message(message, field, is_listed ? "art.test" : "b.test");

			connect_anew();
			assert_int_equal(send_part(message, 0, 9), 0);
			assert_int_equal(send_part(message, 9, len), !is_listed);
		}
	}
	assert_int_equal(trawl_inspector_open(listed, TRAWL_FIELD_PAYLOAD, TRAWL_UNLISTED,
					      &inspector),
			 -EINVAL);
}

static void every_datagram_of_an_offloaded_packet_is_read(void **state)
{
	size_t len = put_dns_query(message, "www.test", false), count = 0;
	u8 packet[MESSAGE_ROOM];

	len += put_dns_query(message + len, "art.test", false);
	len += put_dns_query(message + len, "art.test", false);
	inspect_fields(ALL_NAMES, 0);
	len = put_packet(packet, &(struct envelope){}, message, len);
	trawl_inspect_offloaded(inspector, guarded(packet, len, true), len, 0, count_match, &count);
	assert_int_equal(count, 2);
	assert_int_equal(send_packet(packet, len), 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_target_names_its_host),
		cmocka_unit_test(requests_follow_bodies_and_do_not_start_in_them),
		cmocka_unit_test(a_hello_follows_what_a_proxy_is_told),
		cmocka_unit_test(a_query_follows_a_message_without_questions),
		cmocka_unit_test(pointers_are_followed),
		cmocka_unit_test(each_cname_is_an_answer),
		cmocka_unit_test(several_fields_find_what_each_does),
		cmocka_unit_test(a_padded_query_is_not_taken_for_another_protocol),
		cmocka_unit_test(unlisted_names_can_be_the_hits),
		cmocka_unit_test(every_datagram_of_an_offloaded_packet_is_read),
	};

	return cmocka_run_group_tests_name("fields", tests, set_up, tear_down);
}
