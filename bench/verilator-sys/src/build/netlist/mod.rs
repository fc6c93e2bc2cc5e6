//! What Verilator's elaborated tree says about a design: its ports, and variables by their paths.

mod shapes;
mod tree;
mod types;

pub use types::{Element, Range, Type};

use super::error::{BuildError, Result, read};
use super::refusal;
use super::tools::Verilator;
use std::collections::{BTreeSet, HashMap};
use std::path::Path;
use tree::Node;
use types::Types;

/// A long chain of `else if` is a deep tree, and reading one recurses.
const STACK_BYTES: usize = 1 << 28;

const BLOCKS: &[&str] = &["begin", "genblock"];
const INSTANCES: &[&str] = &["instance", "cell"];

#[derive(Clone, Debug)]
pub struct Declaration {
    pub name: String,
    /// With Verilator's escapes.
    pub encoded: String,
    /// `input`, `output`, `inout` or `ref`; empty inside.
    pub direction: String,
    pub data: Type,
    /// `file:line`.
    pub place: String,
    /// For an `inout`: the level that the design itself pulls it to.
    pub pull: Option<bool>,
}

/// A variable inside the design.
#[derive(Clone, Debug)]
pub struct Found {
    pub declaration: Declaration,
    pub path: String,
    /// The end of the path, where that names a member of a struct. The declaration then has the member's type.
    pub within: Vec<String>,
    /// The module that declares it.
    pub module: String,
    /// It is assigned with `<=`.
    pub is_flop: bool,
    /// A block that waits for an edge assigns it with `=`.
    pub is_blocking_flop: bool,
}

pub struct Netlist {
    pub ports: Vec<Declaration>,
    pub signals: Vec<Found>,
    /// Those of the top that are whole numbers.
    pub parameters: Vec<(String, i128)>,
    /// The file's name and the line of each statement by which an `initial` block can stop the simulation.
    pub initial_stops: BTreeSet<(String, u32)>,
    pub shapes: shapes::Shapes,
}

impl Netlist {
    pub fn read(verilator: &Verilator, module: &str, args: &[String], paths: &[String], dir: &Path) -> Result<Self> {
        let format = if verilator.writes_json { "--json-only" } else { "--xml-only" };
        let flags = [format, "-Wno-fatal", "--prefix", "V", "--top-module", module];
        verilator.run(&flags, args, dir).map_err(|said| refusal::rejected(module, &said))?;
        let parse = || {
            let trees = match verilator.writes_json {
                true => Node::from_json(&read(&dir.join("V.tree.json"))?).and_then(|root| {
                    Ok((root, Some(Node::from_json(&read(&dir.join("V.tree.meta.json")).map_err(|error| error.0)?)?)))
                }),
                false => Node::from_xml(&read(&dir.join("V.xml"))?).map(|root| (root, None)),
            };
            let (root, meta) =
                trees.map_err(|why| BuildError(format!("cannot read Verilator's tree of {module}: {why}")))?;
            Design::new(&root, meta.as_ref()).describe(module, paths)
        };
        std::thread::scope(|scope| {
            let reader = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, parse);
            let reader = reader.map_err(|error| BuildError(format!("cannot start a thread: {error}")))?;
            reader.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    }
}

struct Design<'a> {
    modules: Vec<&'a Node>,
    types: Types<'a>,
    files: HashMap<&'a str, &'a str>,
}

impl<'a> Design<'a> {
    fn new(root: &'a Node, meta: Option<&'a Node>) -> Self {
        let file = |node: &'a Node| Some((node.get(&["id"]).unwrap_or(&node.role), node.get(&["filename"])?));
        Self {
            modules: root.all().filter(|node| node.is(&["module", "iface"])).collect(),
            types: Types::new(root),
            files: meta.unwrap_or(root).all().filter_map(file).collect(),
        }
    }

    fn describe(&self, name: &str, paths: &[String]) -> Result<Netlist> {
        let top = self.modules.iter().find(|module| module.name() == name || module.get(&["origName"]) == Some(name));
        let top = top.ok_or_else(|| BuildError(format!("Verilator's tree has no module {name}")))?;
        let variables = top.children.iter().filter(|node| node.kind == "var");
        let ports = variables.map(|port| self.declaration(top, port)).filter(|port| !port.direction.is_empty());
        let initial = self.modules.iter().flat_map(|module| module.all()).filter(|node| node.kind == "initial");
        let stops = initial.flat_map(Node::all).filter(|node| node.is(&["stop", "assert"]));
        let file_name = |path: &str| path.rsplit('/').next().unwrap_or(path).to_owned();
        Ok(Netlist {
            ports: ports.collect(),
            shapes: self.shapes(top),
            parameters: top.children.iter().filter_map(|node| parameter(node, self.types.is_signed(node))).collect(),
            signals: paths.iter().map(|path| self.find(top, path)).collect::<Result<_>>()?,
            initial_stops: stops
                .filter_map(|stop| self.place(stop))
                .map(|(file, line)| (file_name(file), line))
                .collect(),
        })
    }

    /// From `c,12,3,12,9` or `c,12:3,12:9`.
    fn place(&self, node: &Node) -> Option<(&'a str, u32)> {
        let mut fields = node.get(&["loc"])?.split([',', ':']);
        Some((self.files.get(fields.next()?)?, fields.next()?.parse().ok()?))
    }

    fn declaration(&self, module: &Node, variable: &Node) -> Declaration {
        let direction = variable.get(&["dir", "direction"]).unwrap_or_default().to_lowercase().replace("none", "");
        Declaration {
            name: variable.name().into(),
            encoded: variable.get(&["origName"]).unwrap_or(variable.name()).into(),
            data: self.types.of(variable),
            place: self.place(variable).map(|(file, line)| format!("{file}:{line}")).unwrap_or_default(),
            pull: (direction == "inout").then(|| self.pull(module, variable.name())).flatten(),
            direction,
        }
    }

    fn module_of(&self, instance: &Node) -> Option<&'a Node> {
        let key = instance.get(&["defName", "modp"])?;
        self.modules.iter().copied().find(|module| module.get(&["addr", "name"]) == Some(key))
    }

    /// Looks for a `pullup` or `pulldown` on a net, here or in the instances that it reaches. Neither format
    /// says which of the two it is, so the source line does.
    fn pull(&self, module: &Node, net: &str) -> Option<bool> {
        let is_on_net = |node: &Node| node.all().any(|inner| inner.kind == "varref" && inner.name() == net);
        module.all().find_map(|node| {
            let is_declaration = node.kind == "var" && node.name() == net;
            if is_declaration || (node.kind == "pull" && is_on_net(node)) {
                let (file, line) = self.place(node)?;
                let source = read(Path::new(file)).unwrap_or_default();
                let text = source.lines().nth(line as usize - 1).unwrap_or_default().split("//").next()?;
                let words: Vec<&str> = text.split(|c: char| !c.is_alphanumeric() && !"_$".contains(c)).collect();
                let before_net = &words[..words.iter().position(|word| *word == net).unwrap_or(words.len())];
                let keyword = |word: &&str| match (*word, is_declaration) {
                    ("tri1", true) | ("pullup", false) => Some(Some(true)),
                    ("tri0", true) | ("pulldown", false) => Some(Some(false)),
                    ("inout" | "input" | "output" | "wire", true) => Some(None),
                    _ => None,
                };
                return before_net.iter().rev().find_map(keyword).unwrap_or((!is_declaration).then_some(true));
            }
            let inner = node.is(INSTANCES).then(|| self.module_of(node)).flatten()?;
            let pins = node.children.iter().filter(|pin| pin.is(&["port", "pin"]) && is_on_net(pin));
            pins.into_iter().find_map(|pin| self.pull(inner, pin.name()))
        })
    }

    fn find(&self, top: &'a Node, path: &str) -> Result<Found> {
        let (mut module, mut scope, mut reached) = (top, top, top.name().to_owned());
        let parts: Vec<&str> = path.split('.').collect();
        for (depth, part) in parts.iter().enumerate() {
            let is_last = depth + 1 == parts.len();
            let is_struct = |member: &Node| member.kind == "var" && !self.types.members(member).is_empty();
            let members =
                members(scope).into_iter().filter(|member| (member.kind == "var") == is_last || is_struct(member));
            let members: Vec<&Node> = members.collect();
            let Some(&member) = members.iter().find(|member| member.name() == *part) else {
                let names: BTreeSet<&str> = members.iter().map(|member| member.name()).collect();
                let names: Vec<&str> = names.into_iter().filter(|name| !name.starts_with("__V")).collect();
                let what = if is_last { "signal" } else { "instance, block or struct" };
                return Err(BuildError(format!(
                    ".signal({path:?}): {reached} has no {what} called {part}; it has [{}]",
                    names.join(", ")
                )));
            };
            if member.kind == "var" {
                return self.narrowed(self.found(module, member, path), member, &parts[depth + 1..]);
            }
            module = member.is(INSTANCES).then(|| self.module_of(member)).flatten().unwrap_or(module);
            scope = if member.is(INSTANCES) { module } else { member };
            reached = format!("{reached}.{part}");
        }
        unreachable!("a path has a last part")
    }

    fn narrowed(&self, mut found: Found, mut outer: &'a Node, within: &[&str]) -> Result<Found> {
        for part in within {
            let members = self.types.members(outer);
            outer = members.iter().find(|member| member.name() == *part).ok_or_else(|| {
                let names = members.iter().map(|member| member.name()).collect::<Vec<_>>().join(", ");
                let (path, outer) = (&found.path, outer.name());
                BuildError(format!(".signal({path:?}): {outer} has no member called {part}; it has [{names}]"))
            })?;
            found.declaration.data = self.types.of_member(outer);
            found.within.push((*part).into());
        }
        Ok(found)
    }

    fn found(&self, module: &Node, variable: &Node, path: &str) -> Found {
        let assigns = |block: &Node, kind: &str| {
            let mut targets = block.all().filter(|node| node.kind == kind).filter_map(|node| node.operand("lhsp", 1));
            targets.any(|target| is_target(target, variable.name()))
        };
        let has_edge =
            |block: &&Node| block.all().any(|node| matches!(node.get(&["edgeType"]), Some("POS" | "NEG" | "BOTH")));
        let mut clocked = module.all().filter(|node| node.kind == "always").filter(has_edge);
        Found {
            declaration: self.declaration(module, variable),
            path: path.into(),
            within: Vec::new(),
            module: module.get(&["origName", "name"]).unwrap_or_default().into(),
            is_flop: assigns(module, "assigndly"),
            is_blocking_flop: clocked.any(|block| assigns(block, "assign")),
        }
    }
}

/// From a constant such as `32'shffffffff`.
fn parameter(variable: &Node, is_signed: bool) -> Option<(String, i128)> {
    variable.get(&["param", "localparam", "isParam"])?;
    let (width, rest) = variable.children.iter().find(|child| child.kind == "const")?.name().split_once('\'')?;
    let (_, digits) = rest.split_once('h')?;
    let (spare, bits) = (128_u32.checked_sub(width.parse().ok()?)?, u128::from_str_radix(digits, 16).ok()?);
    let value = if is_signed { (bits << spare).cast_signed() >> spare } else { bits.try_into().ok()? };
    Some((variable.name().into(), value))
}

/// The variables, instances and named blocks that a path can name in `scope`.
fn members(scope: &Node) -> Vec<&Node> {
    let named = scope.children.iter().flat_map(|child| match child.name() {
        "" if child.is(BLOCKS) || child.kind == "always" => members(child),
        _ if child.is(BLOCKS) || child.is(INSTANCES) || child.kind == "var" => vec![child],
        _ => Vec::new(),
    });
    named.collect()
}

fn is_target(target: &Node, name: &str) -> bool {
    match target.kind.as_str() {
        "varref" => target.name() == name,
        "concat" => target.children.iter().any(|part| is_target(part, name)),
        _ => target.operand("fromp", 0).is_some_and(|whole| is_target(whole, name)),
    }
}
