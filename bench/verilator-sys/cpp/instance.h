// What every DUT has, whatever its top.
#pragma once

#include <map>
#include <mutex>
#include <string>

#include "verilated.h"

namespace vsys {

// Thrown where Verilator would abort the process.
struct Fatal {};

// `Shared` in src/shim.rs describes the fields.
struct Shared {
    uint64_t origin_ps, hz, edge;
    uint64_t changed_inputs, changed_outputs;
    bool attention, stopped, poked, muted, fallen;
};

// Where an `initial` block can stop the simulation. A null file ends a list.
struct SourceLine {
    const char* file;
    int line;
};

struct Instance;
// Not `thread_local`, each use of which would look for an initialiser first.
extern __thread Instance* current;

// Verilator keeps process-wide tables that building and deleting a model touch.
extern std::mutex lifecycle;

struct Instance {
    VerilatedContext context;
    Shared& shared;
    const SourceLine* initial_stops;
    bool in_initial_blocks = true;
    // Set while fatal errors are only the answer to a question.
    bool probing = false;

    uint64_t units_per_ps = 1;
    // If not 0, the time of a delay that ends between two of the bench's instants.
    uint64_t exact_time = 0;

    // One stream of power-up values for each name. A memory draws millions in a row.
    struct Draws {
        uint64_t key = 0, count = 0;
    };
    uint64_t seed;
    std::map<std::string, Draws> draws;
    const char* last_name = nullptr;
    Draws* last_draws = nullptr;

    std::string printed;
    size_t last_print = 0;

    Instance(uint64_t seed, Shared& shared, const SourceLine* initial_stops);
    ~Instance() { current = nullptr; }

    // Forgets what building the model drew, which differs between its builds.
    void restart_random();
    uint64_t time() const;

    // Verilator finds a model's context through the thread (verilator#5167, #8265, #8428).
    void enter() {
        if (VL_UNLIKELY(current != this)) become_current();
    }

    __attribute__((noinline)) void become_current() {
        current = this;
        Verilated::threadContextp(&context);
    }
};

int call_export(const char* name, const char* instance, void (*call)(void*), void* argument);

}  // namespace vsys
