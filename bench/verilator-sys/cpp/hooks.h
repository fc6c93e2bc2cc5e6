// Included before everything else: takes over Verilator's time, printing, stopping and power-up values.
#pragma once

#include <cstdarg>
#include <cstdint>

int vsys_printf(const char* format, ...);
int vsys_vprintf(const char* format, va_list args);

#define VL_PRINTF vsys_printf
#define VL_VPRINTF vsys_vprintf
#define VL_USER_FINISH
#define VL_USER_STOP
#define VL_USER_FATAL
#define VL_USER_WARN
#define VL_TIME_STAMP64

uint64_t vsys_power_up(const char* name, int bits);
void vsys_power_up_wide(const char* name, int bits, uint32_t* words);
void vsys_initial_blocks_ran();

// Stands in for Verilator's process-wide count, by which one thread's new seed restarts every thread's `$urandom`.
extern thread_local uint32_t vsys_seed_epoch;

#include "verilated.h"

#if VSYS_TIMING
// An error in a process that has delays must end its scenario, where Verilator would abort.
#include <coroutine>
#define unhandled_exception() unhandled_exception() const { throw; } void vsys_unused()
#include "verilated_timing.h"
#undef unhandled_exception
#endif

// Start-up code runs once, and optimising it can take minutes where it fills a memory.
#undef VL_ATTR_COLD
#ifdef __clang__
#define VL_ATTR_COLD __attribute__((cold, optnone))
#else
#define VL_ATTR_COLD __attribute__((cold, optimize("O0")))
#endif
