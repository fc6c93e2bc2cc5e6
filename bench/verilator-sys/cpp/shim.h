// Drives one build of one top. The generated file that includes this supplies `Ports`, which moves
// values between the model and 64-bit words: the inputs' words, then the outputs'.
#pragma once

#include <memory>

#include "instance.h"
#if VM_TRACE
#include "verilated_vcd_c.h"
#endif
#if VM_COVERAGE
#include "verilated_cov.h"
#endif

namespace vsys {

// Set in a count of clocks when the RTL has stopped the simulation.
constexpr uint64_t kStopped = 1ULL << 63;

template <class Ports>
class Shim {
public:
    static void* create(uint64_t seed) {
        const std::lock_guard<std::mutex> lock{lifecycle};
        return new Shim{seed};
    }

    static void destroy(void* handle) {
        const std::lock_guard<std::mutex> lock{lifecycle};
        delete &enter(handle);
    }

    // Runs until a watched output changes. `log`, if given, gets the outputs after every clock.
    static uint64_t run(void* handle, uint64_t* words, const uint64_t* watched, uint64_t* log, uint64_t clocks) {
        Shim& self = enter(handle);
        if (self.m_instance.stopped) return clocks | kStopped;
        if (clocks == 0) return 0;
        uint64_t done = 1;
        try {
            Ports::drive(*self.m_model->rootp, words);
            // Ports::eval leaves out first-time set-up and the freeing of class objects.
            if (self.m_runs++ % 1024 == 0) {
                Ports::clock(*self.m_model->rootp) = 0;
                self.m_model->eval();
            }
            uint64_t* const outputs = words + Ports::kInputWords;
            done = log ? self.loop<true>(*self.m_model->rootp, outputs, watched, log, clocks)
                       : self.loop<false>(*self.m_model->rootp, outputs, watched, log, clocks);
        } catch (const Fatal&) {
        }
        return self.m_instance.stopped ? done | kStopped : done;
    }

    static uint64_t run_timed(void* handle, uint64_t* words, uint64_t fall_ps, uint64_t rise_ps) {
        Shim& self = enter(handle);
        if (self.m_instance.stopped) return 1 | kStopped;
        try {
            Ports::drive(*self.m_model->rootp, words);
            self.timed_edge(0, fall_ps);
            self.timed_edge(1, rise_ps);
            Ports::sample(*self.m_model->rootp, words + Ports::kInputWords);
        } catch (const Fatal&) {
        }
        return self.m_instance.stopped ? 1 | kStopped : 1;
    }

    static bool open_trace([[maybe_unused]] void* handle, [[maybe_unused]] const char* path) {
#if VM_TRACE
        const std::lock_guard<std::mutex> lock{lifecycle};
        Shim& self = enter(handle);
        if (self.m_trace) return false;
        try {
            self.m_trace = std::make_unique<VerilatedVcdC>();
            self.m_model->trace(self.m_trace.get(), 99);
            self.m_trace->open(path);
            return self.m_trace->isOpen();
        } catch (const Fatal&) {
        }
#endif
        return false;
    }

    static bool write_coverage([[maybe_unused]] void* handle, [[maybe_unused]] const char* path) {
#if VM_COVERAGE
        try {
            enter(handle).m_instance.context.coveragep()->write(path);
        } catch (const Fatal&) {
        }
        return true;
#else
        return false;
#endif
    }

    static void clear_coverage([[maybe_unused]] void* handle) {
#if VM_COVERAGE
        enter(handle).m_instance.context.coveragep()->zero();
#endif
    }

    static const char* printed(void* handle) { return enter(handle).m_instance.printed.c_str(); }

private:
    explicit Shim(uint64_t seed) : m_instance{seed} {
        m_instance.context.traceEverOn(VM_TRACE);
        m_model = std::make_unique<typename Ports::Model>(&m_instance.context, "TOP");
        m_instance.draws.clear();
    }

    static Shim& enter(void* handle) {
        Shim& self = *static_cast<Shim*>(handle);
        self.m_instance.enter();
        return self;
    }

    // Locals only, since the model's byte-wide variables may alias anything in memory.
    template <bool kLog>
    __attribute__((flatten)) uint64_t loop(typename Ports::Root& root, uint64_t* outputs, const uint64_t* watched,
                                           uint64_t* __restrict log, uint64_t clocks) {
        constexpr int kWords = Ports::kOutputWords;
        auto& model = *m_model;
        uint64_t now[kWords + 1] = {}, before[kWords + 1] = {}, mask[kWords + 1] = {};
        for (int i = 0; i < kWords; ++i) now[i] = before[i] = outputs[i], mask[i] = watched[i];
        uint64_t done = 0;
        try {
            Ports::clock(root) = 0;
            Ports::eval(model, root);
            Ports::clock(root) = 1;
            while (true) {
                ++done;
                Ports::eval(model, root);

                Ports::sample(root, now);
                uint64_t changed = m_instance.stopped;
                for (int i = 0; i < kWords; ++i) {
                    changed |= (now[i] ^ before[i]) & mask[i];
                    if (kLog) *log++ = now[i];
                }
                if (changed || done == clocks) break;
                Ports::fall_again(model, root);  // and leaves the clock high for the next rise
            }
        } catch (const Fatal&) {
        }
        for (int i = 0; i < kWords; ++i) outputs[i] = now[i];
        return done;
    }

    void timed_edge(int level, uint64_t time_ps) {
        m_instance.context.time(time_ps);
        Ports::clock(*m_model->rootp) = level;
        m_model->eval();
#if VM_TRACE
        if (m_trace) m_trace->dump(time_ps);
#endif
    }

    // Destroyed in reverse: the trace closes while its model and context still exist.
    Instance m_instance;
    uint64_t m_runs = 0;
    std::unique_ptr<typename Ports::Model> m_model;
#if VM_TRACE
    std::unique_ptr<VerilatedVcdC> m_trace;
#endif
};

}  // namespace vsys
