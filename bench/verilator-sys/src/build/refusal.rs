//! Says in Verilog's words why a design cannot be built, and what to do.

use super::error::{BuildError, Result};

/// Flags that would make Verilator write something else than one model for one thread.
const OTHER_OUTPUTS: [&str; 9] =
    ["binary", "main", "sc", "hierarchical", "lib-create", "protect-lib", "protect-ids", "savable", "lint-only"];

pub fn check_flags(module: &str, args: &[String]) -> Result<()> {
    for (at, arg) in args.iter().enumerate().filter(|(_, arg)| arg.starts_with('-')) {
        let flag = arg.trim_start_matches('-');
        let why = match flag {
            "threads" if args.get(at + 1).is_some_and(|count| count != "1") => {
                "a scenario has one thread; --jobs runs several at once"
            }
            "vpi" => "there is no VPI; name what is inside the design with .signal(..)",
            _ if OTHER_OUTPUTS.contains(&flag) => "the bench links the model into its own program",
            _ => continue,
        };
        return Err(BuildError(format!("{module}: Verilator's {arg} cannot be used: {why}")));
    }
    Ok(())
}

/// Verilator failed, and `said` this.
pub fn rejected(module: &str, said: &str) -> BuildError {
    if let Some(refusal) = interface_port(module, said) {
        return refusal;
    }
    let only_warnings = said.lines().any(|line| line.contains("Exiting due to") && !line.contains("error(s)"));
    let advice = if only_warnings {
        "These are only lint warnings. To go on, add .allow_warnings() to its Verilate in build.rs"
    } else {
        ""
    };
    BuildError(format!("Verilator rejected {module}:\n{said}{advice}"))
}

/// Verilator stops before it has a tree, so the port is read from the line that it quotes and marks.
fn interface_port(module: &str, said: &str) -> Option<BuildError> {
    let mut lines = said.lines().skip_while(|line| !line.contains("Interfaced port on top level module"));
    let place = lines.next()?.split(": ").nth(1)?.rsplit_once(':')?.0;
    let mut quoted = lines.filter(|line| line.contains(" | "));
    let (source, marks) = (quoted.next()?, quoted.next()?);
    let port = source.get(marks.find('^')?..marks.trim_end().len())?;
    let kind = source[..marks.find('^')?].trim_end().rsplit([' ', '\t', '(', ',']).next()?;
    let interface = kind.split('.').next()?;
    let inside = format!("{interface} {port} ();\n    assign {port}.SIGNAL = {port}_SIGNAL;");
    Some(needs_wrapper(
        module,
        place,
        port,
        &format!("an interface ({kind})"),
        &format!("input logic {port}_SIGNAL /* for each signal */"),
        &inside,
    ))
}

pub fn needs_wrapper(module: &str, place: &str, port: &str, what: &str, ports: &str, inside: &str) -> BuildError {
    BuildError(format!(
        "{place}: the port {port} of {module} is {what}, which a top's port cannot be.\n\
         Write a wrapper with plain ports, and make that the top:\n\n  \
         module {module}_wrapper ({ports} /* , the other ports */);\n    {inside}\n    \
         {module} u_{module} (.{port}, .*);\n  endmodule"
    ))
}
