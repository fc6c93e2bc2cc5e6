// What every DUT has, whatever its top.
#pragma once

#include <map>
#include <mutex>
#include <string>

#include "verilated.h"

namespace vsys {

// Thrown where Verilator would abort the process.
struct Fatal {};

struct Instance;
extern thread_local Instance* current;

// Verilator keeps process-wide tables that building and deleting a model touch.
extern std::mutex lifecycle;

struct Instance {
    VerilatedContext context;
    uint64_t seed;
    std::map<std::string, uint64_t> draws;
    std::string printed;
    bool stopped = false;

    explicit Instance(uint64_t seed);
    ~Instance() { current = nullptr; }

    // Verilator finds a model's context through the thread (verilator#5167, #8265, #8428).
    void enter() {
        if (current == this) return;
        current = this;
        Verilated::threadContextp(&context);
    }
};

}  // namespace vsys
