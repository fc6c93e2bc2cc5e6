//! The `Ports` that `cpp/shim.h` needs.

use super::VARIABLE_PARTS;
use crate::build::elaborate::Elaborated;
use crate::build::inside;
use crate::build::layout::{Layout, Slot};
use crate::build::model::{Model, rise_detector, used_between_edges, without_input_region};
use crate::fold;

/// What follows Verilator's own C++ for `model`.
pub fn cpp(model: &Model, design: &Elaborated) -> String {
    let (prefix, traced) = (&model.prefix, model.variant.traced);
    let Layout { input_words, output_words, slots, .. } = &design.layout;
    // The public `eval` wraps this in bookkeeping for threads and traces.
    let inner_eval = format!("{prefix}___024root___eval(");
    let is_plain = !traced && !model.has_coroutines() && model.code.contains(&format!("void {inner_eval}"));
    let eval = if is_plain { format!("{inner_eval}&root)") } else { "model.eval()".into() };

    let clock = design.layout.clock().map(|slot| format!("{}{}", slot.member, slot.indices));
    let detector = clock.as_ref().filter(|_| is_plain).and_then(|clock| rise_detector(&model.code, clock));
    let set_clock = |level: u8| clock.as_ref().map(|clock| format!("root.{clock} = {level};")).unwrap_or_default();
    let (raise, lower) = (set_clock(1), set_clock(0));
    let forget_clock = detector.as_ref().map(|detector| format!("root.{detector} = 0;")).unwrap_or_default();
    let rise_only = detector.as_ref().and_then(|_| without_input_region(&model.code, &inner_eval));
    let eval_rise = if rise_only.is_some() { "vsys_eval_rise(&root)" } else { &eval };
    let rise_only = rise_only.map(|rest| format!("inline void vsys_eval_rise({rest}")).unwrap_or_default();
    let (has_loop, is_inert) = (clock.is_some() && !model.has_delays(), detector.is_some());

    let waking = if is_inert { waking_inputs(model, slots) } else { u64::MAX };

    let drive: String = slots.iter().filter(|slot| slot.input).map(drive_slot).collect();
    let sample: String = (0..*output_words)
        .map(|index| {
            let outputs = slots.iter().filter(|slot| !slot.input);
            let parts: Vec<String> = outputs.flat_map(|slot| word_parts(slot, input_words + index)).collect();
            format!("        words[{index}] = {};\n", parts.join(" | "))
        })
        .collect();
    let (excite, addresses) = (excite(model, slots), addresses(design));
    let stops: String = design
        .netlist
        .initial_stops
        .iter()
        .map(|(file, line)| format!("{{R\"vsys({file})vsys\", {line}}}, "))
        .collect();
    format!(
        r#"
#include <cstring>
#include "shim.h"
namespace {{
template <class To, class From> To same_bits(From from) {{ To to; std::memcpy(&to, &from, sizeof to); return to; }}
{rise_only}
struct Ports {{
    using Model = {prefix};
    using Root = {prefix}___024root;
    static constexpr int kInputWords = {input_words};
    static constexpr int kOutputWords = {output_words};
    static constexpr bool kHasLoop = {has_loop};
    static constexpr bool kFallIsInert = {is_inert};
    static constexpr uint64_t kWakingInputs = {waking}U;
    static constexpr vsys::SourceLine kInitialStops[] = {{{stops}{{nullptr, 0}}}};
    static void eval(Model& model, Root& root) {{ {eval}; }}
    static void eval_rise(Model& model, Root& root) {{ {eval_rise}; }}
    static void raise_clock(Root& root) {{ {forget_clock} {raise} }}
    static void lower_clock(Root& root) {{ {lower} }}
    static void drive(Root& root, const uint64_t* words) {{
{drive}    }}
    static __attribute__((always_inline)) void sample(const Root& root, uint64_t* words) {{
{sample}    }}
    static void excite(Root& root, const uint64_t* resets) {{
{excite}    }}
    static void* address(Root& root, uint32_t slot) {{
{addresses}        return nullptr;
    }}
}};
}}
extern "C" const vsys::Functions {prefix}_shim = vsys::Shim<Ports>::functions();
"#
    )
}

/// The folded bits of the inputs whose change can do something before the next edge.
fn waking_inputs(model: &Model, slots: &[Slot]) -> u64 {
    let eval = format!("{}___024root___eval", model.prefix);
    let Some(used) = used_between_edges(&model.code, &eval) else { return u64::MAX };
    let bits =
        |slot: &Slot| if slot.width >= 64 { u64::MAX } else { fold(slot.word, ((1 << slot.width) - 1) << slot.shift) };
    slots.iter().filter(|slot| slot.input && used.contains(&*slot.member)).map(bits).fold(0, |all, bits| all | bits)
}

fn drive_slot(slot: &Slot) -> String {
    let (Slot { word, shift, width, .. }, member) = (slot, format!("{}{}", slot.member, slot.indices));
    if slot.is_real {
        return format!("        root.{member} = same_bits<double>(words[{word}]);\n");
    } else if *width <= 64 {
        return format!("        root.{member} = words[{word}] >> {shift};\n");
    }
    (0..width.div_ceil(32) as usize)
        .map(|half| format!("        root.{member}[{half}] = words[{}] >> {};\n", word + half / 2, half % 2 * 32))
        .collect()
}

/// The terms that `slot` adds to a word.
fn word_parts(slot: &Slot, word: usize) -> Vec<String> {
    let value = |index: &str| {
        let [own, enable, forced] =
            VARIABLE_PARTS.map(|part| format!("uint64_t{{root.{}{part}{}{index}}}", slot.member, slot.indices));
        if slot.is_forceable { format!("({own} & ~{enable} | {forced} & {enable})") } else { own }
    };
    if slot.width > 64 {
        return (0..slot.width.div_ceil(32) as usize)
            .filter(|half| slot.word + half / 2 == word)
            .map(|half| format!("{} << {}", value(&format!("[{half}]")), half % 2 * 32))
            .collect();
    }
    let term = match slot.is_real {
        true => format!("same_bits<uint64_t>(root.{}{})", slot.member, slot.indices),
        false => format!("{} << {}", value(""), slot.shift),
    };
    (slot.word == word).then_some(term).into_iter().collect()
}

/// Inverts what each edge detector remembers. An input's is left alone, unless that is a reset.
fn excite(model: &Model, slots: &[Slot]) -> String {
    let invert = |(detector, signal): (&str, &str)| match slots.iter().find(|slot| slot.input && slot.member == signal)
    {
        Some(Slot { word, shift, .. }) => format!("        root.{detector} ^= resets[{word}] >> {shift} & 1;\n"),
        None => format!("        root.{detector} ^= 1;\n"),
    };
    model.edge_detectors().map(invert).collect()
}

fn addresses(design: &Elaborated) -> String {
    let mut lines = String::new();
    for (index, (signal, member)) in design.netlist.signals.iter().zip(&design.members).enumerate() {
        let parts = if inside::is_forceable(signal) { VARIABLE_PARTS.len() } else { 1 };
        for (part, suffix) in VARIABLE_PARTS.iter().enumerate().take(parts) {
            lines += &format!(
                "        if (slot == {}) return &root.{member}{suffix};\n",
                index * VARIABLE_PARTS.len() + part
            );
        }
    }
    lines
}
