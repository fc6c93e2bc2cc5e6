// The hooks of hooks.h.
#include <cstdio>

#include "instance.h"

namespace vsys {

thread_local Instance* current = nullptr;
std::mutex lifecycle;

// The finaliser of SplitMix64.
static uint64_t mix(uint64_t x) {
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9ULL;
    x = (x ^ (x >> 27)) * 0x94d049bb133111ebULL;
    return x ^ (x >> 31);
}

Instance::Instance(uint64_t seed) : seed(seed) {
    current = this;
    Verilated::threadContextp(&context);
    context.threads(1);
    context.fatalOnError(false);
    context.randReset(2);
    context.randSeed(static_cast<int>(mix(seed) >> 34) + 1);  // 0 would mean "choose one"
}

}  // namespace vsys

int vsys_vprintf(const char* format, va_list args) {
    constexpr size_t kKeep = 64 * 1024;
    char text[4096];
    const int length = std::vsnprintf(text, sizeof text, format, args);
    if (vsys::current && length > 0) {
        std::string& printed = vsys::current->printed;
        if (printed.size() > 2 * kKeep) printed.erase(0, printed.size() - kKeep);
        printed += text;
    }
    return length;
}

int vsys_printf(const char* format, ...) {
    va_list args;
    va_start(args, format);
    const int length = vsys_vprintf(format, args);
    va_end(args);
    return length;
}

uint64_t vsys_power_up(const char* name, int bits) {
    uint64_t value = vsys::current->seed;
    for (const char* c = name; *c; ++c) value = vsys::mix(value + *c);
    value = vsys::mix(value + vsys::current->draws[name]++);
    return bits >= 64 ? value : value & ((1ULL << bits) - 1);
}

void vsys_power_up_wide(const char* name, int bits, uint32_t* words) {
    for (; bits > 0; bits -= 32) *words++ = vsys_power_up(name, bits < 32 ? bits : 32);
}

static void stop(const char* file, int line, const char* why) {
    if (!vsys::current || vsys::current->stopped) return;
    vsys::current->stopped = true;
    vsys_printf("%s:%d: %s\n", file ? file : "", line, why);
}

void vl_finish(const char* file, int line, const char*) { stop(file, line, "$finish"); }

void vl_stop(const char* file, int line, const char*) { stop(file, line, "$stop"); }

void vl_fatal(const char* file, int line, const char*, const char* message) {
    stop(file, line, message);
    throw vsys::Fatal{};
}
