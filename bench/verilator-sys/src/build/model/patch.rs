//! Changes to Verilator's C++, where it has no hook.

use crate::build::error::{BuildError, Result};

pub fn model(source: &str) -> String {
    let (mut patched, mut lines) = (String::new(), source.lines().peekable());
    while let Some(line) = lines.next() {
        // A long statement is broken before its `=`.
        let joined = lines.next_if(|next| next.trim_start().starts_with("= VL_RAND_RESET_"));
        let line = joined.map_or_else(|| line.to_owned(), |rest| format!("{} {}", line.trim_end(), rest.trim_start()));
        patched += &power_up_by_name(&line).unwrap_or_else(|| line.clone());
        patched += "\n";
        if line.ends_with("___024root___eval_initial(&(vlSymsp->TOP));") {
            patched += "vsys_initial_blocks_ran();\n";
        } else if line.starts_with("#define VL_DPIDECL_") {
            // Every build of a module defines its exports, and any one of those serves them all.
            patched += "__attribute__((weak))\n";
        }
    }
    // The RTL's own `$dumpvars` would open a second trace.
    local_loop_state(one_active_pass(unmask_targets(&patched)))
        .replace("vlSymsp->_traceDumpOpen();", ";")
        .replace("vlSymsp->_traceDumpClose();", ";")
}

/// Verilator 5.006 writes `(3U & pair.bits) = …` for some bits of an unpacked struct's member, which is not C++.
fn unmask_targets(code: &str) -> String {
    let unmask = |statement: &str| {
        let (mask, rest) = statement.trim_start().strip_prefix('(')?.split_once('&')?;
        let is_number =
            mask.starts_with(|c: char| c.is_ascii_digit()) && mask.trim_end().chars().all(char::is_alphanumeric);
        (is_number && rest.contains('=')).then(|| format!("\n({rest}"))
    };
    let lines = code.split_inclusive(";\n").flat_map(|text| text.split_inclusive("{\n"));
    let statements =
        lines.flat_map(|text| text.split_inclusive("}\n")).flat_map(|text| text.split_inclusive("// Body\n"));
    statements.map(|statement| unmask(statement).unwrap_or_else(|| statement.into())).collect()
}

/// Verilator 5.006 looks for edges again after the active region, even an empty one, which cannot have made any.
fn one_active_pass(code: String) -> String {
    const EMPTY_REGION: &str = "___024root___eval_act\\n\"); );\n}";
    const AGAIN: &str = "if (vlSelf->__VactTriggered.any()) {\n                vlSelf->__VactContinue = 1U;";
    let is_needless = code.contains(EMPTY_REGION) && !code.contains("___024root___timing_");
    if is_needless { code.replace(AGAIN, "if (vlSelf->__VactTriggered.any()) {") } else { code }
}

/// Verilator 5.006 keeps its active loop's state in the model, where the compiler must store it on every clock.
fn local_loop_state(code: String) -> String {
    const OUTER_COUNT: &str = "    IData/*31:0*/ __VnbaIterCount;\n";
    let Some((before, rest)) = code.split_once(OUTER_COUNT) else { return code };
    let Some((eval, after)) = rest.split_once("\n}\n").filter(|(eval, _)| eval.contains("vlSelf->__VactContinue"))
    else {
        return code;
    };
    let eval = eval.replace("vlSelf->__VactIterCount", "vsys_passes").replace("vlSelf->__VactContinue", "vsys_again");
    format!("{before}{OUTER_COUNT}    IData vsys_passes;\n    CData vsys_again;\n{eval}\n}}\n{after}")
}

/// The function that `head` begins, from its parameters on, less Verilator 5.006's pass over the logic that hangs on
/// inputs. A clock that feeds no logic has no need of that.
pub fn without_input_region(code: &str, head: &str) -> Option<String> {
    let mut functions = code.split(head).skip(1).filter_map(|rest| Some(rest.split_once("\n}\n")?.0));
    let eval = functions.find(|text| text.lines().next().is_some_and(|line| line.ends_with(") {")))?;
    let (before, after) = eval.split_at(eval.find("\n    __VnbaIterCount = 0U;\n")?);
    let before = before.split("\n    vlSelf->__VicoIterCount = 0U;\n").next()?;
    Some(format!("{before}{after}\n}}"))
}

/// Makes a variable's power-up value, and that of an `'x`, depend on its name alone.
///
/// Older Verilators draw from one stream in the order of the variables, which differs once tracing
/// is compiled in, so a failure would not repeat in the build that records its waves. Newer ones
/// draw by name already, through other functions that this leaves alone.
fn power_up_by_name(line: &str) -> Option<String> {
    let statement = line.trim().strip_suffix(");")?;
    // A local that holds an `'x` may be a member in another build.
    let name = |target: &str| match target.trim_start_matches("vlSelf->") {
        member if member.contains("__Vxrand") => Some(member.to_owned()),
        _ => target.starts_with("vlSelf->").then(|| target.to_owned()),
    };
    if let Some(arguments) = statement.strip_prefix("VL_RAND_RESET_W(") {
        let (bits, target) = arguments.split_once(", ")?;
        return Some(format!("vsys_power_up_wide({:?}, {bits}, {target});", name(target)?));
    }
    let (target, call) = statement.split_once(" = VL_RAND_RESET_")?;
    let (_, bits) = call.split_once('(')?;
    Some(format!("{target} = vsys_power_up({:?}, {bits});", name(target)?))
}

/// Gives each thread its own count of seeds, in `verilated.cpp`.
pub fn runtime(source: &str) -> Result<String> {
    let (read, write) = ("VerilatedContextImp::randSeedEpoch()", "VerilatedContextImp::s().s_randSeedEpoch");
    if !source.contains(read) || !source.contains(write) {
        return Err(BuildError(
            "this Verilator seeds $urandom in a way that the bench cannot keep apart for each thread".into(),
        ));
    }
    Ok(source.replace(read, "vsys_seed_epoch").replace(write, "vsys_seed_epoch"))
}
