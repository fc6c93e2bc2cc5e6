//! From what `build.rs` says about a top to all that the generators need.

use super::error::{BuildError, Result, write};
use super::layout::{self, Layout};
use super::model::{Model, Variant};
use super::netlist::Netlist;
use super::tools::Verilator;
use super::verilate::{Verilate, is_ignored};
use super::{inside, names, port_kinds, refusal, wrapper};
use std::path::Path;

pub struct Elaborated {
    pub top: Verilate,
    pub netlist: Netlist,
    /// The member in C++ of each of the netlist's signals.
    pub members: Vec<String>,
    pub layout: Layout,
    pub fast: Model,
    /// Verilator's own top, which may be a wrapper, and its arguments.
    module: String,
    args: Vec<String>,
}

impl Elaborated {
    pub fn new(verilator: &Verilator, top: &Verilate, out: &Path) -> Result<Self> {
        if !names::is_identifier(&top.name) {
            return Err(BuildError(format!("{:?} cannot name a top: use letters, digits and _", top.name)));
        }
        refusal::check_flags(&top.module, &top.args)?;
        let mut args: Vec<String> = top.args.iter().filter(|arg| !is_ignored(arg)).cloned().collect();
        args.extend(top.allow_warnings.then(|| "-Wno-fatal".into()));
        // That optimisation drops nets from the tree, and lets a forced one's readers go round the force.
        args.extend((!top.signals.is_empty()).then(|| "-fno-dfg".into()));
        let dir = out.join(format!("V{}_tree", top.name));
        let netlist = Netlist::read(verilator, &top.module, &args, &top.signals, &dir)?;
        netlist.ports.iter().try_for_each(|port| port_kinds::check_port(&top.module, port))?;
        netlist.signals.iter().try_for_each(inside::check)?;

        let (configuration, pads) =
            (dir.join("open.vlt"), dir.join(format!("{}.sv", wrapper::module_name(&top.module))));
        let quiet_wrapper = format!("lint_off -file \"*/{}.sv\"\n", wrapper::module_name(&top.module));
        write(
            &configuration,
            &format!("`verilator_config\n{quiet_wrapper}{}", inside::configuration(&netlist.signals)),
        )?;
        args.insert(0, configuration.display().to_string());

        let variant = Variant { name: "fast", traced: false, coverage: top.coverage };
        let mut module = top.module.clone();
        let mut fast = Model::verilate(verilator, &top.name, &module, &args, variant, out)?;
        netlist.ports.iter().try_for_each(|port| layout::check_width(&top.module, port, &fast.root_header))?;
        let mut scopes = vec![top.module.clone()];
        if netlist.ports.iter().any(|port| port.direction == "inout") {
            let parameters: Vec<&str> = top.args.iter().filter_map(|arg| arg.strip_prefix("-G")).collect();
            write(&pads, &wrapper::source(&top.module, &netlist.ports, &parameters))?;
            module = wrapper::module_name(&top.module);
            args.retain(|arg| !arg.starts_with("-G"));
            // The run above has reported the design's own warnings.
            args.extend([pads.display().to_string(), "-Wno-fatal".into(), "--top-module".into(), module.clone()]);
            fast = Model {
                warnings: fast.warnings,
                ..Model::verilate(verilator, &top.name, &module, &args, variant, out)?
            };
            scopes.insert(0, module.clone());
        }

        let scopes: Vec<&str> = scopes.iter().map(String::as_str).collect();
        let members = netlist.signals.iter().map(|signal| inside::member(signal, &scopes, &fast));
        let members = members.collect::<Result<Vec<_>>>()?;
        let layout = Layout::new(top, &netlist.ports, &netlist.signals, &members, &fast)?;
        Ok(Self { top: top.clone(), netlist, members, layout, fast, module, args })
    }

    /// Whether the verdict needs a build with no coverage, so that `$urandom` gives what it gives without.
    pub fn needs_plain_build(&self) -> bool {
        self.top.coverage && self.fast.draws_in_several_places()
    }

    /// Tracing slows a model even while it is off, so it gets a build of its own.
    pub fn other_builds(&self, verilator: &Verilator, out: &Path) -> Result<Vec<Model>> {
        let traced = (!self.top.is_untraced).then_some(("traced", true));
        let builds = traced.into_iter().chain(self.needs_plain_build().then_some(("plain", false)));
        let variants = builds.map(|(name, traced)| Variant { name, traced, coverage: false });
        variants
            .map(|variant| Model::verilate(verilator, &self.top.name, &self.module, &self.args, variant, out))
            .collect()
    }
}
