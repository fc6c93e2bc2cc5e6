//! Finds the variables that are enums or structs, throughout the hierarchy.

use super::tree::Node;
use super::{Design, INSTANCES, members};
use std::collections::BTreeMap;

/// More than anybody looks through, and few enough to compile quickly.
const MOST_PATHS: usize = 4000;

/// By a type's name and its states, of which a struct has none.
pub type Shapes = BTreeMap<(String, Vec<(u64, String)>), Vec<String>>;

impl<'a> Design<'a> {
    pub(super) fn shapes(&self, top: &'a Node) -> Shapes {
        let (mut shapes, mut count) = (Shapes::new(), 0);
        // Breadth first, so that the limit leaves out the deepest.
        let mut queue = std::collections::VecDeque::from([(top, top, top.name().to_owned())]);
        while let Some((module, node, path)) = queue.pop_front().filter(|_| count < MOST_PATHS) {
            let inner = if node.is(&["var", "memberdtype"]) {
                let (named, fields) = (self.types.enumeration(node, module), self.types.members(node));
                let shape = named.map(|named| (local_name(named.name()).to_owned(), states(named)));
                if let Some(shape) = shape.or((!fields.is_empty()).then(Default::default)) {
                    shapes.entry(shape).or_default().push(path.clone());
                    count += 1;
                }
                fields
            } else {
                members(node)
            };
            for member in inner.into_iter().filter(|member| member.get(&["param", "localparam"]).is_none()) {
                let instantiated = member.is(INSTANCES).then(|| self.module_of(member)).flatten();
                let path = format!("{path}.{}", member.name());
                queue.push_back((instantiated.unwrap_or(module), instantiated.unwrap_or(member), path));
            }
        }
        shapes
    }
}

fn local_name(name: &str) -> &str {
    name.rsplit(['.', ':']).next().unwrap_or(name)
}

fn states(enumeration: &Node) -> Vec<(u64, String)> {
    let state = |item: &Node| {
        let (_, digits) = item.all().find(|node| node.kind == "const")?.name().rsplit_once('h')?;
        Some((u64::from_str_radix(digits, 16).ok()?, item.name().to_owned()))
    };
    enumeration.children.iter().filter(|item| item.kind == "enumitem").filter_map(state).collect()
}
