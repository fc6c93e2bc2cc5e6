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
