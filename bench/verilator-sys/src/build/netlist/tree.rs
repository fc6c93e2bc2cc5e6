//! Verilator's syntax tree, from the XML of older versions or the JSON of newer ones.

use quick_xml::events::{BytesStart, Event};
use serde_json::Value;

#[derive(Default)]
pub struct Node {
    /// In lower case.
    pub kind: String,
    /// The field of its parent that holds it. XML has only the order.
    pub role: String,
    attributes: Vec<(String, String)>,
    pub children: Vec<Node>,
}

impl Node {
    /// The first of these attributes that it has, since the two formats name many differently.
    pub fn get(&self, keys: &[&str]) -> Option<&str> {
        keys.iter().find_map(|key| self.attributes.iter().find(|(name, _)| name == key)).map(|(_, value)| &**value)
    }

    pub fn name(&self) -> &str {
        self.get(&["name"]).unwrap_or_default()
    }

    pub fn is(&self, kinds: &[&str]) -> bool {
        kinds.contains(&self.kind.as_str())
    }

    /// The child in the field `role`, or at `position`.
    pub fn operand(&self, role: &str, position: usize) -> Option<&Self> {
        let by_position = || self.children.get(position).filter(|child| child.role.is_empty());
        self.children.iter().find(|child| child.role == role).or_else(by_position)
    }

    /// Itself and all below it.
    pub fn all(&self) -> impl Iterator<Item = &Self> {
        let mut stack = vec![self];
        std::iter::from_fn(move || stack.pop().inspect(|node| stack.extend(node.children.iter().rev())))
    }

    pub fn from_xml(text: &str) -> Result<Self, String> {
        let open = |tag: &BytesStart<'_>| {
            let attributes = tag.attributes().flatten().map(|attribute| {
                let value = quick_xml::escape::unescape(&attribute.value).unwrap_or_default();
                (attribute.key.0.to_owned(), value.into_owned())
            });
            Self { kind: tag.name().0.to_owned(), attributes: attributes.collect(), ..Self::default() }
        };
        let (mut reader, mut parents, mut node) = (quick_xml::Reader::from_str(text), Vec::new(), Self::default());
        loop {
            match reader.read_event().map_err(|error| error.to_string())? {
                Event::Start(tag) => parents.push(std::mem::replace(&mut node, open(&tag))),
                Event::Empty(tag) => node.children.push(open(&tag)),
                Event::End(_) => {
                    let child = std::mem::replace(&mut node, parents.pop().ok_or("a tag closes twice")?);
                    node.children.push(child);
                }
                Event::Eof => return Ok(node),
                _ => {}
            }
        }
    }

    pub fn from_json(text: &str) -> Result<Self, String> {
        let mut parser = serde_json::Deserializer::from_str(text);
        parser.disable_recursion_limit();
        let value = parser.into_iter().next().ok_or("it is empty")?.map_err(|error| error.to_string())?;
        Ok(Self::from_value(value, ""))
    }

    fn from_value(value: Value, role: &str) -> Self {
        let mut node = Self { role: role.into(), ..Self::default() };
        let Value::Object(fields) = value else { return node };
        for (key, value) in fields {
            match value {
                Value::String(kind) if key == "type" => node.kind = kind.to_lowercase(),
                Value::String(text) => node.attributes.push((key, text)),
                Value::Array(items) => node.children.extend(items.into_iter().map(|item| Self::from_value(item, &key))),
                Value::Object(_) => node.children.push(Self::from_value(value, &key)),
                other => node.attributes.push((key, other.to_string())),
            }
        }
        node
    }
}
