//! Finds out whether the clock's fall can do anything in a model.
//!
//! If the model uses its clock only to detect a rise, a fall with no change of input only clears
//! the variable that remembers the clock. The shim can then do that itself, and save an evaluation.

/// That variable's name, if every use of `clock` in `model` is of a kind known to be harmless.
pub fn rise_detector(model: &str, clock: &str) -> Option<String> {
    let code = model.split_whitespace().collect::<String>().replace("vlSelfRef.", "@").replace("vlSelf->", "@");
    let is_name = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let member = format!("@{clock}");
    let mut detectors = Vec::new();
    for (at, _) in code.match_indices(&member) {
        let (before, after) = (&code[..at], &code[at + member.len()..]);
        let remembered =
            before.strip_suffix('=').filter(|_| after.starts_with(';')).and_then(|before| before.rsplit('@').next());
        let compared = after
            .strip_prefix(")&(~(IData)(@")
            .filter(|_| before.ends_with("((IData)("))
            .and_then(|rest| rest.split(')').next());
        let is_other_name = after.starts_with(is_name);
        let is_power_up = after.starts_with("=vsys_power_up(")
            || before.ends_with("=vsys_power_up(\"")
            || after.starts_with("=VL_SCOPED_RAND_RESET_I(");
        let is_width_check = after.starts_with("&0xfeU)");
        match remembered.or(compared) {
            Some(name) if name.starts_with("__Vtrig") && name.chars().all(is_name) => detectors.push(name),
            _ if is_other_name || is_power_up || is_width_check => {}
            _ => return None,
        }
    }
    // Another module's code would reach the clock by another path than `vlSelf`.
    let reached_from_outside =
        code.matches(&format!("TOP.{clock}")).count() > code.matches(&format!("{{vlSymsp->TOP.{clock}")).count();
    detectors.dedup();
    (detectors.len() == 1 && !reached_from_outside).then(|| detectors[0].to_owned())
}
