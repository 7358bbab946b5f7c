// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <re2/re2.h>
#include <re2/set.h>

#include <memory>
#include <vector>

#include "re2.h"

struct re2_rules {
	std::unique_ptr<RE2> one;
	std::unique_ptr<RE2::Set> many;
};

struct re2_rules *re2_compile(const char *const *texts, size_t count)
{
	auto rules = std::make_unique<re2_rules>();
	RE2::Options options(RE2::Latin1);

	options.set_log_errors(false);
	options.set_never_capture(true);
	options.set_max_mem(256 << 20);
	if (count == 1) {
		rules->one = std::make_unique<RE2>(*texts, options);
		return rules->one->ok() ? rules.release() : nullptr;
	}
	rules->many = std::make_unique<RE2::Set>(options, RE2::UNANCHORED);
	for (size_t i = 0; i < count; i++)
		if (rules->many->Add(texts[i], nullptr) < 0)
			return nullptr;
	return rules->many->Compile() ? rules.release() : nullptr;
}

size_t re2_count(const struct re2_rules *rules, const char *text, size_t len)
{
	re2::StringPiece all(text, len), match;
	std::vector<int> matched;
	size_t count = 0;

	if (rules->many) {
		rules->many->Match(all, &matched);
		return matched.size();
	}
	for (size_t at = 0; at <= len && rules->one->Match(all, at, len, RE2::UNANCHORED, &match, 1);
	     count++)
		at = match.end() - text + match.empty();
	return count;
}
