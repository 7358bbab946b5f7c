// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "../../kmod/compat.h"
#include "../../kmod/sets.h"
#include "fixtures.h"

static struct sk_buff *linear_skb(struct kunit *test, const u8 *bytes, u32 len)
{
	struct sk_buff *skb = alloc_skb(len, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, skb);
	skb_put_data(skb, bytes, len);
	return skb;
}

struct sk_buff *make_skb(struct kunit *test, const void *bytes, u32 len, struct layout layout)
{
	struct sk_buff *skb = linear_skb(test, bytes, min(layout.head, len));
	struct sk_buff **next = &skb_shinfo(skb)->frag_list;

	for (u32 pieces = 0; skb->len < len; pieces++) {
		u32 size = min3(layout.piece, len - skb->len, (u32)PAGE_SIZE);
		const u8 *piece = (const u8 *)bytes + skb->len;
		struct page *page;

		if (pieces >= min_t(u32, layout.pages, MAX_SKB_FRAGS)) {
			*next = linear_skb(test, piece, size);
			next = &(*next)->next;
			skb->len += size;
			skb->data_len += size;
			continue;
		}
		page = alloc_page(GFP_KERNEL);
		KUNIT_ASSERT_NOT_NULL(test, page);
		memcpy(page_address(page) + PAGE_SIZE - size, piece, size);
		skb_add_rx_frag(skb, pieces, page, PAGE_SIZE - size, size, PAGE_SIZE);
	}
	return skb;
}

static int add_pattern(struct trawl_contents *contents, const struct trawl_pattern *pattern,
		       struct trawl_failure *failure)
{
	struct trawl_pattern_header header = { pattern->flags, pattern->errors };
	int size = nla_attr_size(sizeof(header) + pattern->len), err;
	struct nlattr *attribute = kzalloc(NLA_ALIGN(size), GFP_KERNEL);

	if (!attribute)
		return -ENOMEM;
	attribute->nla_len = size;
	attribute->nla_type = TRAWL_A_PATTERN;
	memcpy(nla_data(attribute), &header, sizeof(header));
	memcpy(nla_data(attribute) + sizeof(header), pattern->text, pattern->len);
	err = trawl_contents_add(contents, attribute, size, failure);
	kfree(attribute);
	return err;
}

void load_set(struct kunit *test, const struct trawl_pattern *patterns, u32 count)
{
	struct trawl_contents *contents = trawl_contents_new();
	struct trawl_failure failure;

	KUNIT_ASSERT_NOT_NULL(test, contents);
	for (u32 i = 0; i < count; i++)
		KUNIT_ASSERT_EQ(test, add_pattern(contents, &patterns[i], &failure), 0);
	KUNIT_ASSERT_EQ(test, trawl_contents_compile(contents, &failure), 0);
	KUNIT_ASSERT_EQ(test,
			trawl_named_set_swap(&init_net, TEST_SET, NULL, contents, &failure.cause),
			0);
}

void drop_set(struct kunit *test)
{
	const char *cause;

	KUNIT_EXPECT_EQ(test, trawl_named_set_drop(&init_net, TEST_SET, &cause), 0);
}

TRAWL_IMPORT();
MODULE_DESCRIPTION("KUnit tests of Trawl");
MODULE_LICENSE("Dual MIT/GPL");
