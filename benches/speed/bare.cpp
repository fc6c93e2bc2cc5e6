// The yardstick: replays recorded inputs into the RTL and checks nothing.
// Arguments: the recording, the count of cycles and, if TRACED, the VCD. INPUTS and OUTPUTS list the ports.
#include <chrono>
#include <cstdint>
#include <fstream>
#include <iostream>
#include <string>
#include <vector>

#include "Vbare.h"

struct Change {
    uint64_t cycle = 0;
#define X(port) uint8_t port = 0;
    INPUTS
#undef X
};

static std::vector<Change> read_changes(const char* path) {
    std::vector<Change> changes;
    std::ifstream file{path};
    Change change;
    unsigned value = 0;
    while (file >> change.cycle) {
#define X(port) file >> value, change.port = value;
        INPUTS
#undef X
        changes.push_back(change);
    }
    return changes;
}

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
    const auto dump = [&vcd](uint64_t edge) { vcd.dump(edge * 41667); };
#else
    const auto dump = [](uint64_t) {};
#endif
    uint64_t cycle = 0;
    for (size_t next = 0; next < changes.size(); ++next) {
#define X(port) top.port = changes[next].port;
        INPUTS
#undef X
        for (const uint64_t until = next + 1 < changes.size() ? changes[next + 1].cycle : cycles; cycle < until; ++cycle) {
            top.clk_i = 0;
            top.eval();
            dump(2 * cycle);
            top.clk_i = 1;
            top.eval();
            dump(2 * cycle + 1);
        }
    }
#ifdef TRACED
    vcd.close();
#endif
    std::cout << std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count();
#define X(port) std::cout << ' ' << uint64_t{top.port};
    OUTPUTS
#undef X
    return 0;
}
