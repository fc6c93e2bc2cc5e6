//! Makes a variable's power-up value depend on its name alone.
//!
//! Older Verilators draw from one stream in the order of the variables, which differs once tracing
//! is compiled in, so a failure would not repeat in the build that records its waves. Newer ones
//! draw by name already, through other functions that this leaves alone.

pub fn by_name(source: &str) -> String {
    source.lines().map(|line| rewrite(line).unwrap_or_else(|| line.to_owned()) + "\n").collect()
}

fn rewrite(line: &str) -> Option<String> {
    let statement = line.trim().strip_suffix(");")?;
    if let Some(arguments) = statement.strip_prefix("VL_RAND_RESET_W(") {
        let (bits, target) = arguments.split_once(", ").filter(|(_, target)| is_state(target))?;
        return Some(format!("vsys_power_up_wide({target:?}, {bits}, {target});"));
    }
    let (target, call) = statement.split_once(" = VL_RAND_RESET_").filter(|(target, _)| is_state(target))?;
    let (_, bits) = call.split_once('(')?;
    Some(format!("{target} = vsys_power_up({target:?}, {bits});"))
}

fn is_state(target: &str) -> bool {
    target.starts_with("vlSelf->")
}
