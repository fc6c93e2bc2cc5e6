// The hooks of hooks.h.
#include <cstdio>
#include <cstring>

#include "instance.h"
#include "verilated_syms.h"

thread_local uint32_t vsys_seed_epoch = 1;

namespace vsys {

__thread Instance* current = nullptr;
std::mutex lifecycle;

// The finaliser of SplitMix64.
static uint64_t mix(uint64_t x) {
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9ULL;
    x = (x ^ (x >> 27)) * 0x94d049bb133111ebULL;
    return x ^ (x >> 31);
}

static bool ends_with(const std::string& text, const std::string& end) {
    return text.size() >= end.size() && text.compare(text.size() - end.size(), end.size(), end) == 0;
}

Instance::Instance(uint64_t seed, Shared& shared, const SourceLine* initial_stops)
    : shared(shared), initial_stops(initial_stops), seed(seed) {
    current = this;
    Verilated::threadContextp(&context);
    context.threads(1);
    context.fatalOnError(false);
    context.randReset(2);
    const char* program[] = {"neckboard"};
    context.commandArgs(1, program);
    restart_random();
}

void Instance::restart_random() {
    draws.clear();
    last_name = nullptr;
    context.randSeed(static_cast<int>(mix(seed) >> 34) + 1);  // 0 would mean "choose one"
}

uint64_t Instance::time() const {
    if (exact_time) return exact_time;
    const uint64_t since = shared.edge ? static_cast<unsigned __int128>(shared.edge) * 500'000'000'000 / shared.hz : 0;
    return (shared.origin_ps + since) * units_per_ps;
}

// Returns how many instances have the export, and calls it if there is just one. -1: no DUT is running.
int call_export(const char* name, const char* instance, void (*call)(void*), void* argument) {
    if (!current) return -1;
    Instance& self = *current;
    const VerilatedScope* found = nullptr;
    int count = 0;
    self.probing = true;
    for (const auto& [path, scope] : *self.context.scopeNameMap()) {
        if (*instance && !ends_with(path, std::string{"."} + instance)) continue;
        try {
            if (VerilatedScope::exportFind(scope, Verilated::exportFuncNum(name))) found = scope, ++count;
        } catch (const Fatal&) {
        }
    }
    self.probing = false;
    if (count != 1) return count;
    const VerilatedScope* const outer = Verilated::dpiScope();
    Verilated::dpiScope(found);
    self.shared.poked = true;
    try {
        call(argument);
    } catch (const Fatal&) {
    }
    Verilated::dpiScope(outer);
    return count;
}

}  // namespace vsys

uint64_t vl_time_stamp64() { return vsys::current ? vsys::current->time() : 0; }

int vsys_vprintf(const char* format, va_list args) {
    constexpr size_t kKeep = 64 * 1024;
    va_list again;
    va_copy(again, args);
    const int length = std::vsnprintf(nullptr, 0, format, again);
    va_end(again);
    if (!vsys::current || length <= 0) return length;

    std::string& printed = vsys::current->printed;
    // Only where nobody has taken the text that an earlier evaluation left.
    if (printed.size() > 2 * kKeep && !vsys::current->shared.attention) printed.erase(0, printed.size() - kKeep);
    const size_t start = vsys::current->last_print = printed.size();
    printed.resize(start + length);
    std::vsnprintf(&printed[start], length + 1, format, args);
    vsys::current->shared.attention = true;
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
    vsys::Instance& self = *vsys::current;
    if (self.last_name != name) {
        self.last_name = name;
        self.last_draws = &self.draws[name];
        self.last_draws->key = self.seed;
        for (const char* c = name; *c; ++c) self.last_draws->key = vsys::mix(self.last_draws->key + *c);
    }
    const uint64_t value = vsys::mix(self.last_draws->key + self.last_draws->count++);
    return bits >= 64 ? value : value & ((1ULL << bits) - 1);
}

void vsys_power_up_wide(const char* name, int bits, uint32_t* words) {
    for (; bits > 0; bits -= 32) *words++ = vsys_power_up(name, bits < 32 ? bits : 32);
}

void vsys_initial_blocks_ran() { vsys::current->in_initial_blocks = false; }

static void say(const char* kind, const char* file, int line, const char* what) {
    const std::string place = !file || !*file ? "" : file + (line ? ":" + std::to_string(line) : "") + ": ";
    const std::string& printed = vsys::current->printed;
    vsys_printf("%s%s%s%s\n", printed.empty() || printed.back() == '\n' ? "" : "\n", kind, place.c_str(), what);
}

static void stop(const char* file, int line, const char* why) {
    if (!vsys::current || vsys::current->shared.stopped) return;
    vsys::current->shared.stopped = true;
    say("%Stop: ", file, line, why);
}

// An error that the random power-up state caused is taken back. An `initial` block does not depend on that state.
static bool take_back_error(const char* file, int line) {
    vsys::Instance& self = *vsys::current;
    if (!self.shared.muted || self.in_initial_blocks || self.last_print >= self.printed.size()) return false;
    for (const vsys::SourceLine* known = self.initial_stops; known->file; ++known) {
        if (known->line == line && vsys::ends_with(file, known->file)) return false;
    }
    const char* const message = self.printed.c_str() + self.last_print;
    if (!std::strstr(message, "%Error") && !std::strstr(message, "%Fatal")) return false;
    self.printed.resize(self.last_print);
    return true;
}

void vl_finish(const char* file, int line, const char*) { stop(file, line, "$finish"); }

void vl_stop(const char* file, int line, const char*) {
    if (vsys::current && !take_back_error(file ? file : "", line)) stop(file, line, "$stop");
}

void vl_warn(const char* file, int line, const char*, const char* message) {
    if (!vsys::current) return;
    if (std::strstr(message, "file not found")) return stop(file, line, message);
    say("%Warning: ", file, line, message);
}

void vl_fatal(const char* file, int line, const char*, const char* message) {
    if (!vsys::current || !vsys::current->probing) stop(file, line, message);
    throw vsys::Fatal{};
}
