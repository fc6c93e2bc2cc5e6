//! The variables that a VCD declares.

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Bits,
    Real,
    Text,
}

#[derive(Clone)]
pub struct Variable {
    pub scopes: Vec<String>,
    pub name: String,
    /// Such as `[7:0]`, or empty.
    pub range: String,
    pub kind: Kind,
    pub width: u32,
    /// Variables that share one are the same net.
    pub code: String,
}

impl Variable {
    pub fn path(&self) -> String {
        format!("{}.{}", self.scopes.join("."), self.name)
    }

    /// Its name and range, as both formats declare them.
    pub fn reference(&self) -> String {
        format!("{} {}", self.name, self.range).trim_end().to_owned()
    }
}

/// Reads the header that Verilator wrote.
pub fn parse(header: &str) -> Vec<Variable> {
    let (mut scopes, mut variables) = (Vec::new(), Vec::new());
    for line in header.lines() {
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            ["$scope", _, name, ..] => scopes.push(name.to_owned()),
            ["$upscope", ..] => drop(scopes.pop()),
            ["$var", kind, width, code, name, ref range @ .., "$end"] => variables.push(Variable {
                scopes: scopes.clone(),
                name: name.into(),
                range: range.concat(),
                kind: if kind.starts_with("real") { Kind::Real } else { Kind::Bits },
                width: width.parse().unwrap_or(1),
                code: code.into(),
            }),
            _ => {}
        }
    }
    variables
}

pub enum Entry<'a> {
    Scope(&'a str),
    Up,
    Variable(&'a Variable),
}

/// The variables, with each scope opened and closed around them.
pub fn entries<'a>(variables: impl IntoIterator<Item = &'a Variable>) -> Vec<Entry<'a>> {
    let (mut entries, mut open): (_, &[String]) = (Vec::new(), &[]);
    for variable in variables {
        let shared = open.iter().zip(&variable.scopes).take_while(|(one, other)| one == other).count();
        entries.extend(open[shared..].iter().map(|_| Entry::Up));
        entries.extend(variable.scopes[shared..].iter().map(|name| Entry::Scope(name)));
        entries.push(Entry::Variable(variable));
        open = &variable.scopes;
    }
    entries.extend(open.iter().map(|_| Entry::Up));
    entries
}
