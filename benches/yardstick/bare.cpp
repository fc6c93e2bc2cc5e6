// The yardstick: replays recorded inputs into the RTL and checks nothing.
// Arguments: the recording, the count of cycles and, if TRACED, the VCD. INPUTS and OUTPUTS list the ports.
#include <algorithm>
#include <chrono>
#include <cstdint>
#include <fstream>
#include <iostream>
#include <string>
#include <type_traits>
#include <vector>

#include "Vbare.h"

struct Change {
    uint32_t when = 0;
#define X(port) std::remove_reference_t<decltype(Vbare::port)> port = 0;
    INPUTS
#undef X
};

static std::vector<Change> read_changes(const char* path) {
    std::vector<Change> changes;
    std::ifstream file{path, std::ios::binary};
    const auto next = [&file] {
        uint64_t value = 0;
        file.read(reinterpret_cast<char*>(&value), sizeof value);
        return value;
    };
    for (Change change; change.when = next(), file; changes.push_back(change)) {
#define X(port) change.port = next();
        INPUTS
#undef X
    }
    return changes;
}

static void apply(Vbare& top, const Change& change) {
#define X(port) top.port = change.port;
    INPUTS
#undef X
}

#ifdef CLOCK_1
template <class Dump>
static void replay(Vbare& top, const std::vector<Change>& changes, uint64_t cycles, Dump) {
    auto next = changes.begin();
    for (uint64_t edge_0 = HALF_0, edge_1 = HALF_1; edge_0 < 2 * cycles * HALF_0;) {
        const uint64_t now = std::min(edge_0, edge_1);
        while (next != changes.end() && next->when <= now) apply(top, *next++);
        if (edge_0 == now) top.CLOCK_0 ^= 1, edge_0 += HALF_0;
        if (edge_1 == now) top.CLOCK_1 ^= 1, edge_1 += HALF_1;
        top.eval();
    }
}
#else
template <class Dump>
static void replay(Vbare& top, const std::vector<Change>& changes, uint64_t cycles, Dump dump) {
    uint64_t cycle = 0;
    for (size_t next = 0; next < changes.size(); ++next) {
        apply(top, changes[next]);
        for (const uint64_t until = next + 1 < changes.size() ? changes[next + 1].when : cycles; cycle < until; ++cycle) {
            top.CLOCK_0 = 0;
            top.eval();
            dump(2 * cycle);
            top.CLOCK_0 = 1;
            top.eval();
            dump(2 * cycle + 1);
        }
    }
}
#endif

int main(int argc, char** argv) {
    if (argc < 3) return 2;
    const std::vector<Change> changes = read_changes(argv[1]);
    const uint64_t cycles = std::stoull(argv[2]);
    VerilatedContext context;
    context.threads(1);
    Vbare top{&context};

    const auto started = std::chrono::steady_clock::now();
#ifdef TRACED
    VerilatedVcdC vcd;
    context.traceEverOn(true);
    top.trace(&vcd, 99);
    vcd.open(argv[3]);
    // In picoseconds at 12 MHz, as in the bench's file.
    replay(top, changes, cycles, [&vcd](uint64_t edge) { vcd.dump(edge * 41667); });
    vcd.close();
#else
    replay(top, changes, cycles, [](uint64_t) {});
#endif
    std::cout << std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count();
#define X(port) std::cout << ' ' << uint64_t{top.port};
    OUTPUTS
#undef X
    return 0;
}
