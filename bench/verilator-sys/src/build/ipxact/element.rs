//! An XML element, read by the local names of its children.

/// A line, and what is wrong there.
pub type Fault = (u32, String);

#[derive(Clone, Copy)]
pub struct Element<'a>(pub roxmltree::Node<'a, 'a>);

impl<'a> Element<'a> {
    pub fn kind(self) -> &'a str {
        self.0.tag_name().name()
    }

    pub fn fault<T>(self, why: impl ToString) -> Result<T, Fault> {
        Err((self.0.document().text_pos_at(self.0.range().start).row, why.to_string()))
    }

    pub fn elements(self) -> impl Iterator<Item = Self> {
        self.0.children().filter(roxmltree::Node::is_element).map(Self)
    }

    pub fn children(self, kind: &str) -> impl Iterator<Item = Self> {
        self.elements().filter(move |child| child.kind() == kind)
    }

    /// The first at a path such as `resets/reset/value`.
    pub fn find(self, path: &str) -> Option<Self> {
        path.split('/').try_fold(self, |parent, kind| parent.children(kind).next())
    }

    pub fn require(self, kind: &str) -> Result<Self, Fault> {
        self.find(kind).map_or_else(|| self.fault(format!("this {} has no {kind}", self.kind())), Ok)
    }

    pub fn text(self) -> &'a str {
        self.0
            .children()
            .filter(roxmltree::Node::is_text)
            .filter_map(|text| text.text())
            .map(str::trim)
            .find(|text| !text.is_empty())
            .unwrap_or_default()
    }

    /// The meaning of its text, which must be one of `choices`.
    pub fn choice<T: Copy>(self, choices: &[(&str, T)]) -> Result<T, Fault> {
        choices
            .iter()
            .find(|(word, _)| word.eq_ignore_ascii_case(self.text()))
            .map(|(_, meaning)| Ok(*meaning))
            .unwrap_or_else(|| {
                let words: Vec<&str> = choices.iter().map(|(word, _)| *word).collect();
                self.fault(format!("{} cannot be {:?}; it is one of {}", self.kind(), self.text(), words.join(", ")))
            })
    }

    pub fn flag(self) -> Result<bool, Fault> {
        self.choice(&[("true", true), ("false", false), ("1", true), ("0", false)])
    }

    /// As SystemVerilog, C or the standard of 2009 write one.
    pub fn number(self) -> Result<u64, Fault> {
        let text = self.text().replace('_', "").to_lowercase();
        let based = text.split_once('\'').filter(|(size, _)| size.chars().all(|c| c.is_ascii_digit()));
        let (digits, radix, scale) = match based.and_then(|(_, rest)| rest.trim_start_matches('s').split_at_checked(1))
        {
            Some((base, digits)) => (
                digits,
                [("h", 16), ("d", 10), ("o", 8), ("b", 2)]
                    .iter()
                    .find(|(letter, _)| *letter == base)
                    .map_or(0, |(_, radix)| *radix),
                0,
            ),
            None => {
                let scale = "kmgt".chars().position(|unit| text.ends_with(unit)).map_or(0, |index| 10 * (index + 1));
                let text = &text[..text.len() - usize::from(scale > 0)];
                text.strip_prefix("0x").or(text.strip_prefix('#')).map_or((text, 10, scale), |hex| (hex, 16, scale))
            }
        };
        let value = (radix > 0).then(|| u64::from_str_radix(digits, radix).ok()?.checked_mul(1 << scale)).flatten();
        let size = based.and_then(|(size, _)| size.parse::<u32>().ok()).unwrap_or(64);
        if value.is_some_and(|value| value.checked_shr(size).unwrap_or(0) != 0) {
            return self.fault(format!("{} has more than {size} bits", self.text()));
        }
        value.map_or_else(
            || {
                self.fault(format!(
                    "{} must be a number of at most 64 bits, such as 'h1f or 0x1f, not {:?}",
                    self.kind(),
                    self.text()
                ))
            },
            Ok,
        )
    }
}
