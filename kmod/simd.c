// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <linux/debugfs.h>
#include <linux/percpu.h>
#include <linux/seq_file.h>

#include "compat.h"
#include "simd.h"

static bool simd __read_mostly = true;
module_param(simd, bool, 0644);
MODULE_PARM_DESC(simd, "Use AVX2 or NEON where the CPU has it (default: Y)");

static DEFINE_PER_CPU(unsigned long, vector_searches);
static DEFINE_PER_CPU(unsigned long, scalar_searches);
static struct dentry *debug_dir;

#ifdef CONFIG_X86_64

#include <asm/fpu/api.h>

#define VECTOR_NAME "avx2"

const struct trawl_isa_ops *trawl_simd_best(void)
{
	if (READ_ONCE(simd) && boot_cpu_has(X86_FEATURE_AVX2) && boot_cpu_has(X86_FEATURE_BMI1) &&
	    boot_cpu_has(X86_FEATURE_BMI2) &&
	    cpu_has_xfeatures(XFEATURE_MASK_SSE | XFEATURE_MASK_YMM, NULL))
		return &trawl_isa_avx2;
	return &trawl_isa_scalar;
}

static bool enter_fpu(void)
{
	/* It is not usable in a softirq that interrupted another FPU section. */
	if (!READ_ONCE(simd) || !irq_fpu_usable())
		return false;
	/* No floating point is done, so no control word needs setting. */
	kernel_fpu_begin_mask(0);
	return true;
}

void trawl_simd_end(const struct trawl_isa_ops *isa)
{
	if (isa != &trawl_isa_scalar)
		kernel_fpu_end();
}

#elif TRAWL_ENV_NEON

#include <asm/cpufeature.h>
#include <asm/neon.h>
#include <asm/simd.h>

#define VECTOR_NAME "neon"

const struct trawl_isa_ops *trawl_simd_best(void)
{
	return READ_ONCE(simd) && cpu_have_named_feature(ASIMD) ? &trawl_isa_neon :
								  &trawl_isa_scalar;
}

static bool enter_fpu(void)
{
	/* It is not usable with interrupts off, or inside another NEON section. */
	if (!READ_ONCE(simd) || !may_use_simd())
		return false;
	kernel_neon_begin();
	return true;
}

void trawl_simd_end(const struct trawl_isa_ops *isa)
{
	if (isa != &trawl_isa_scalar)
		kernel_neon_end();
}

#else

#define VECTOR_NAME "vector"

const struct trawl_isa_ops *trawl_simd_best(void)
{
	return &trawl_isa_scalar;
}

static bool enter_fpu(void)
{
	return false;
}

void trawl_simd_end(const struct trawl_isa_ops *isa)
{
}

#endif

TRAWL_EXPORT(trawl_simd_end);

const struct trawl_isa_ops *trawl_simd_begin(const struct trawl_set *set, size_t len)
{
	if (len >= TRAWL_SIMD_MIN_BYTES && set->isa != &trawl_isa_scalar && enter_fpu()) {
		this_cpu_inc(vector_searches);
		return set->isa;
	}
	this_cpu_inc(scalar_searches);
	return &trawl_isa_scalar;
}
TRAWL_EXPORT(trawl_simd_begin);

static int searches_show(struct seq_file *file, void *unused)
{
	unsigned long vector = 0, scalar = 0;
	int cpu;

	for_each_possible_cpu(cpu) {
		vector += per_cpu(vector_searches, cpu);
		scalar += per_cpu(scalar_searches, cpu);
	}
	seq_printf(file, VECTOR_NAME " %lu\nscalar %lu\n", vector, scalar);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(searches);

void trawl_simd_init(void)
{
	debug_dir = debugfs_create_dir("trawl", NULL);
	debugfs_create_file("searches", 0400, debug_dir, NULL, &searches_fops);
}

void trawl_simd_exit(void)
{
	debugfs_remove_recursive(debug_dir);
}
