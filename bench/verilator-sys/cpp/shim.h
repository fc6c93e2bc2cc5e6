// Drives one build of one top. The generated file that includes this supplies `Ports`, which moves
// values between the model and 64-bit words: the inputs' words, then the outputs'.
#pragma once

#include <cerrno>
#include <memory>

#include "instance.h"
#if VM_TRACE
#include "verilated_vcd_c.h"
#endif
#if VM_COVERAGE
#include "verilated_cov.h"
#endif

namespace vsys {

// `Shim` in src/shim.rs describes the functions.
struct Functions {
    void* (*create)(uint64_t, Shared*, uint64_t*, uint64_t*);
    void (*destroy)(void*);
    void (*add_plusarg)(void*, const char*);
    void (*evaluate)(void*);
    void (*excite)(void*, const uint64_t*);
    uint64_t (*run)(void*, const uint64_t*, uint64_t*, uint64_t*, uint64_t, bool);
    uint64_t (*next_delay_ps)(void*);
    void (*finish)(void*);
    void* (*address)(void*, uint32_t);
    int (*call_export)(const char*, const char*, void (*)(void*), void*);
    bool (*open_trace)(void*, const char*);
    bool (*dump)(void*, uint64_t);
    const char* (*take_trace)(void*, bool, size_t*);
    bool (*write_coverage)(void*, const char*);
    void (*clear_coverage)(void*);
    const char* (*printed)(void*, size_t*);
    void (*clear_printed)(void*);
    bool fall_is_inert;
};

#if VM_TRACE
// With no name, it keeps the text for the bench, which adds its own signals. Otherwise it keeps a failed write from
// Verilator, which would stop the simulation, and abort as it closes the trace.
struct TraceFile : VerilatedVcdFile {
    bool is_kept = false, has_failed = false;
    std::string kept, taken;

    bool open(const std::string& name) override { return (is_kept = name.empty()) || VerilatedVcdFile::open(name); }

    void close() override {
        if (!is_kept) VerilatedVcdFile::close();
    }

    ssize_t write(const char* bytes, ssize_t count) override {
        if (is_kept) kept.append(bytes, count);
        if (is_kept || has_failed) return count;
        const ssize_t written = VerilatedVcdFile::write(bytes, count);
        has_failed = written < 0 && errno != EINTR;
        return has_failed ? count : written;
    }
};
#endif

template <class Ports>
class Shim {
    static constexpr int kInputs = Ports::kInputWords, kOutputs = Ports::kOutputWords;

public:
    static constexpr Functions functions() {
        return {create,  destroy,     add_plusarg, evaluate, excite,      run,            next_delay_ps,  finish,
                address, call_export, open_trace,  dump,     take_trace,  write_coverage, clear_coverage, printed,
                clear_printed, Ports::kFallIsInert};
    }

private:
    static void* create(uint64_t seed, Shared* shared, uint64_t* words, uint64_t* driven) {
        const std::lock_guard<std::mutex> lock{lifecycle};
        return new Shim{seed, *shared, words, driven};
    }

    static void destroy(void* handle) {
        const std::lock_guard<std::mutex> lock{lifecycle};
        delete &enter(handle);
    }

    static void add_plusarg(void* handle, const char* plusarg) {
        enter(handle).m_instance.context.commandArgsAdd(1, &plusarg);
    }

    static void evaluate(void* handle) { enter(handle).settle(); }

    static void excite(void* handle, const uint64_t* resets) { Ports::excite(*enter(handle).m_root, resets); }

    __attribute__((flatten)) static uint64_t run(void* handle, const uint64_t* watched, uint64_t* sampled, uint64_t* log,
                                                 uint64_t clocks, bool must_settle) {
        Shim& self = enter(handle);
        const Shared& shared = self.m_instance.shared;
        if (must_settle && (self.settle() || shared.attention)) return 0;
        if (shared.stopped) return 1;
        const uint64_t* const words = self.m_words;
#pragma GCC unroll 16
        for (int i = 0; i < kInputs + kOutputs; ++i) sampled[i] = words[i];
        if constexpr (Ports::kHasLoop) return self.loop(*self.m_root, watched, log, clocks);
        return clocks;
    }

    static uint64_t next_delay_ps([[maybe_unused]] void* handle) {
#if VSYS_TIMING
        Shim& self = enter(handle);
        const uint64_t scale = self.m_instance.units_per_ps;
        if (self.m_model->eventsPending()) return (self.m_model->nextTimeSlot() + scale - 1) / scale;
#endif
        return UINT64_MAX;
    }

    static void finish(void* handle) {
        try {
            enter(handle).m_model->final();
        } catch (const Fatal&) {
        }
    }

    static void* address(void* handle, uint32_t index) { return Ports::address(*enter(handle).m_root, index); }

    static bool open_trace([[maybe_unused]] void* handle, [[maybe_unused]] const char* path) {
#if VM_TRACE
        const std::lock_guard<std::mutex> lock{lifecycle};
        Shim& self = enter(handle);
        if (self.m_trace) return false;
        try {
            self.m_trace = std::make_unique<VerilatedVcdC>(&self.m_trace_file);
            self.m_model->trace(self.m_trace.get(), 99);
            self.m_trace->spTrace()->set_time_resolution("1ps");
            self.m_trace->open(path);
            return self.m_trace->isOpen();
        } catch (const Fatal&) {
        }
#endif
        return false;
    }

    static bool dump([[maybe_unused]] void* handle, [[maybe_unused]] uint64_t time_ps) {
#if VM_TRACE
        Shim& self = enter(handle);
        try {
            if (self.m_trace) self.m_trace->dump(time_ps);
        } catch (const Fatal&) {
        }
        return !self.m_trace_file.kept.empty();
#else
        return false;
#endif
    }

    static const char* take_trace([[maybe_unused]] void* handle, [[maybe_unused]] bool all, size_t* length) {
#if VM_TRACE
        Shim& self = enter(handle);
        TraceFile& file = self.m_trace_file;
        if (all && self.m_trace) self.m_trace->flush();
        file.taken.clear();
        file.taken.swap(file.kept);
        *length = file.taken.size();
        return self.m_trace_file.taken.data();
#else
        *length = 0;
        return "";
#endif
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

    static const char* printed(void* handle, size_t* length) {
        const std::string& text = enter(handle).m_instance.printed;
        *length = text.size();
        return text.data();
    }

    static void clear_printed(void* handle) { enter(handle).m_instance.printed.clear(); }

    Shim(uint64_t seed, Shared& shared, uint64_t* words, uint64_t* driven)
        : m_instance{seed, shared, Ports::kInitialStops}, m_words{words}, m_driven{driven} {
        m_instance.context.traceEverOn(VM_TRACE);
        m_model = std::make_unique<typename Ports::Model>(&m_instance.context, "TOP");
        m_root = m_model->rootp;
        for (int power = m_instance.context.timeprecision(); power < -12; ++power) m_instance.units_per_ps *= 10;
        m_instance.restart_random();
    }

    static Shim& enter(void* handle) {
        Shim& self = *static_cast<Shim*>(handle);
        self.m_instance.enter();
        return self;
    }

    // Copies the words, and folds the bits that differed into one as `fold` in src/dut/step.rs does.
    template <int kCount>
    static uint64_t take_changes(uint64_t* __restrict old, const uint64_t* __restrict now, int first_word) {
        uint64_t folded = 0;
#pragma GCC unroll 16
        for (int i = 0; i < kCount; ++i) {
            const uint64_t bits = old[i] ^ now[i];
            folded |= bits << ((first_word + i) & 63) | bits >> (-(first_word + i) & 63);
            old[i] = now[i];
        }
        return folded;
    }

    // Returns the outputs' bits that it changed.
    __attribute__((always_inline)) uint64_t settle() {
        Shared& shared = m_instance.shared;
        auto& root = *m_root;
        uint64_t* const words = m_words;
        const uint64_t inputs = take_changes<kInputs>(m_driven, words, 0);
        const bool can_act = !Ports::kFallIsInert || shared.poked || (inputs & Ports::kWakingInputs);
        shared.changed_inputs |= inputs;
        shared.poked = false;
        if (shared.stopped) return 0;
        try {
            catch_up();
            Ports::drive(root, words);
            // Ports::eval leaves out first-time set-up and the freeing of class objects.
            if (VL_UNLIKELY(m_evaluations++ % 1024 == 0)) evaluate_in_full();
            else if (can_act) evaluate_inner(root);
            else return 0;
        } catch (const Fatal&) {
        }
        uint64_t now[kOutputs + 1];
        Ports::sample(root, now);
        const uint64_t changed = take_changes<kOutputs>(words + kInputs, now, kInputs);
        shared.changed_outputs |= changed;
        return changed;
    }

    // Only the loop gets a copy of the model's code.
    __attribute__((noinline)) void evaluate_in_full() { m_model->eval(); }
    __attribute__((noinline)) void evaluate_inner(typename Ports::Root& root) { Ports::eval(*m_model, root); }

    // Ends the delays that are due before the present, each at its own time.
    void catch_up() {
#if VSYS_TIMING
        const uint64_t present = m_instance.time();
        while (m_evaluations && m_model->eventsPending() && m_model->nextTimeSlot() < present) {
            m_instance.exact_time = m_model->nextTimeSlot();
            if (!m_instance.exact_time) break;
            evaluate_in_full();
        }
        m_instance.exact_time = 0;
#endif
    }

    // Locals only, since the model's byte-wide variables may alias anything in memory.
    uint64_t loop(typename Ports::Root& root, const uint64_t* watched, uint64_t* __restrict log, uint64_t clocks) {
        auto& model = *m_model;
        Shared& shared = m_instance.shared;
        uint64_t* const outputs = m_words + kInputs;
        uint64_t now[kOutputs + 1] = {}, before[kOutputs + 1] = {}, mask[kOutputs + 1] = {};
        for (int i = 0; i < kOutputs; ++i) now[i] = before[i] = outputs[i], mask[i] = watched[i];
        const auto changed = [&] {
            Ports::sample(root, now);
            uint64_t bits = shared.attention;
            for (int i = 0; i < kOutputs; ++i) bits |= (now[i] ^ before[i]) & mask[i];
            return bits != 0;
        };
        const uint64_t first_rise = shared.edge + 1;
        uint64_t done = 0;
        shared.fallen = false;
        try {
            while (true) {
                shared.edge = first_rise + 2 * done++;
                Ports::raise_clock(root);
                Ports::eval_rise(model, root);
                const bool must_stop = changed();
                if (log) {
                    for (int i = 0; i < kOutputs; ++i) *log++ = now[i];
                }
                if (must_stop || done == clocks) break;
                if constexpr (!Ports::kFallIsInert) {
                    ++shared.edge;
                    Ports::lower_clock(root);
                    Ports::eval(model, root);
                    if ((shared.fallen = changed())) break;
                }
            }
        } catch (const Fatal&) {
        }
        shared.changed_outputs |= take_changes<kOutputs>(outputs, now, kInputs);
        return done;
    }

    // Destroyed in reverse: the trace closes while its model and context still exist.
    Instance m_instance;
    uint64_t* const m_words;
    uint64_t* const m_driven;
    uint64_t m_evaluations = 0;
    std::unique_ptr<typename Ports::Model> m_model;
    typename Ports::Root* m_root = nullptr;
#if VM_TRACE
    TraceFile m_trace_file;
    std::unique_ptr<VerilatedVcdC> m_trace;
#endif
};

}  // namespace vsys
