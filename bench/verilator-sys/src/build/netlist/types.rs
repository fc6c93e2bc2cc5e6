//! The types of variables, as far as the bench tells them apart.

use super::tree::Node;
use std::collections::HashMap;

#[derive(Clone, Debug, PartialEq)]
pub enum Element {
    Bits(u32),
    Real,
    /// What it is in Verilog's words, such as "a string".
    Unsupported(String),
}

/// The bounds of an unpacked dimension, as written.
#[derive(Clone, Copy, Debug)]
pub struct Range {
    pub left: i64,
    pub right: i64,
}

impl Range {
    pub fn low(self) -> i64 {
        self.left.min(self.right)
    }

    pub fn len(self) -> usize {
        self.left.abs_diff(self.right) as usize + 1
    }
}

#[derive(Clone, Debug)]
pub struct Type {
    pub element: Element,
    /// Outermost first.
    pub dimensions: Vec<Range>,
}

/// All types by their ids, and the enums.
pub struct Types<'a>(HashMap<&'a str, &'a Node>, Vec<&'a Node>);

impl<'a> Types<'a> {
    pub fn new(root: &'a Node) -> Self {
        let types = root.all().filter(|node| node.kind.ends_with("dtype"));
        let by_id = types.filter_map(|node| Some((node.get(&["id", "addr"])?, node))).collect();
        Self(by_id, root.all().filter(|node| node.kind == "enumdtype").collect())
    }

    /// The enum that a variable or a struct's member in `module` is of.
    pub fn enumeration(&self, typed: &Node, module: &Node) -> Option<&'a Node> {
        let keys: &[&str] =
            if typed.kind == "var" { &["dtype_id", "dtypep"] } else { &["sub_dtype_id", "refDTypep", "dtypep"] };
        match *self.0.get(typed.get(keys)?)? {
            node if node.kind == "enumdtype" => Some(node),
            node if node.kind == "refdtype" && !std::ptr::eq(node, typed) => self.enumeration(node, module),
            // The XML gives an enum's base type, and only the name of the enum.
            node if node.kind == "basicdtype" => {
                let name = if typed.kind == "refdtype" { typed.name() } else { typed.get(&["vartype"])? };
                let fits = |candidate: &&Node| candidate.get(&["sub_dtype_id"]) == node.get(&["id"]);
                let named = |scope: &str| {
                    let end = format!("{scope}{name}");
                    self.1.iter().copied().filter(fits).filter(move |candidate| candidate.name().ends_with(&end))
                };
                let own = named(&format!("{}.", module.get(&["origName"])?)).next();
                // Two packages may each have one of that name, and then neither is sure.
                let mut shared = named("::");
                own.or_else(|| shared.next().filter(|first| shared.all(|other| other.name() == first.name())))
            }
            _ => None,
        }
    }

    pub fn of(&self, variable: &Node) -> Type {
        self.resolve(variable.get(&["dtype_id", "dtypep"]))
    }

    /// The members of a struct, and none for any other type.
    pub fn members(&self, variable: &Node) -> Vec<&'a Node> {
        let keys: &[&str] =
            if variable.kind == "var" { &["dtype_id", "dtypep"] } else { &["sub_dtype_id", "refDTypep"] };
        match variable.get(keys).and_then(|id| self.0.get(id)) {
            Some(node) if node.kind == "structdtype" => {
                node.children.iter().filter(|child| child.kind == "memberdtype").collect()
            }
            Some(node) if node.is(&["refdtype", "memberdtype"]) => self.members(node),
            _ => Vec::new(),
        }
    }

    pub fn of_member(&self, member: &Node) -> Type {
        self.resolve(member.get(&["sub_dtype_id", "refDTypep"]))
    }

    pub fn is_signed(&self, variable: &Node) -> bool {
        let node = variable.get(&["dtype_id", "dtypep"]).and_then(|id| self.0.get(id));
        node.is_some_and(|node| node.get(&["signed"]) == Some("true"))
    }

    fn resolve(&self, id: Option<&str>) -> Type {
        let plain = |element: Element| Type { element, dimensions: Vec::new() };
        let unsupported = |what: &str| plain(Element::Unsupported(what.into()));
        let Some(node) = id.and_then(|id| self.0.get(id)) else { return unsupported("of an unknown type") };
        let inner = |node: &Node| self.resolve(node.get(&["sub_dtype_id", "refDTypep"]));
        let width = |node: &Node| match inner(node) {
            Type { element: Element::Bits(width), dimensions } if dimensions.is_empty() => Some(width),
            _ => None,
        };
        match node.kind.trim_end_matches("dtype") {
            "basic" => match node.get(&["keyword", "name"]).unwrap_or_default() {
                "real" | "realtime" | "shortreal" => plain(Element::Real),
                keyword @ ("string" | "chandle" | "event") => unsupported(&format!("of type {keyword}")),
                _ => plain(Element::Bits(range(node).map_or(1, |range| range.len() as u32))),
            },
            "packarray" => match width(node).zip(range(node)) {
                Some((width, range)) => plain(Element::Bits(width * range.len() as u32)),
                None => inner(node),
            },
            "unpackarray" => {
                let mut array = inner(node);
                array.dimensions.splice(0..0, range(node));
                array
            }
            kind @ ("struct" | "union") => {
                // The XML does not say whether it is packed. Its width in the C++ then tells.
                let is_unpacked = node.get(&["addr"]).is_some() && node.get(&["packed"]) != Some("true");
                let widths: Option<Vec<u32>> =
                    node.children.iter().filter(|child| child.kind == "memberdtype").map(width).collect();
                match widths.filter(|_| !is_unpacked) {
                    Some(widths) if kind == "struct" => plain(Element::Bits(widths.iter().sum())),
                    Some(widths) => plain(Element::Bits(widths.into_iter().max().unwrap_or(1))),
                    None => unsupported(&format!("an unpacked {kind}")),
                }
            }
            "ref" | "enum" | "const" | "paramtype" | "member" => inner(node),
            "ifaceref" => unsupported("an interface"),
            "queue" => unsupported("a queue"),
            "dynarray" | "unsizedarray" => unsupported("a dynamic array"),
            "assocarray" | "wildcardarray" => unsupported("an associative array"),
            "classref" => unsupported("a class handle"),
            other => unsupported(&format!("of the kind {other}")),
        }
    }
}

fn range(node: &Node) -> Option<Range> {
    let (left, right) = if let Some(text) = node.get(&["declRange", "range"]) {
        let (left, right) = text.trim_matches(['[', ']']).split_once(':')?;
        (left.parse().ok()?, right.parse().ok()?)
    } else if let Some(left) = node.get(&["left"]) {
        (left.parse().ok()?, node.get(&["right"])?.parse().ok()?)
    } else {
        // Constants such as `32'sh1f`.
        let bound =
            |node: &Node| Some(i64::from(u64::from_str_radix(node.name().rsplit_once('h')?.1, 16).ok()? as i32));
        let bounds = &node.children.iter().find(|child| child.kind == "range")?.children;
        (bound(bounds.first()?)?, bound(bounds.get(1)?)?)
    };
    Some(Range { left, right })
}
