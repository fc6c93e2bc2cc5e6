// Included before everything else: takes over Verilator's printing, stopping and power-up values.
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
#define VL_TIME_CONTEXT

uint64_t vsys_power_up(const char* name, int bits);
void vsys_power_up_wide(const char* name, int bits, uint32_t* words);

#include "verilated.h"

// Start-up code runs once, and optimising it can take minutes where it fills a memory.
#undef VL_ATTR_COLD
#ifdef __clang__
#define VL_ATTR_COLD __attribute__((cold, optnone))
#else
#define VL_ATTR_COLD __attribute__((cold, optimize("O0")))
#endif
