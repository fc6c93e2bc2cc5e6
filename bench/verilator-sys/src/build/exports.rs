//! The functions that the RTL exports through the DPI, as Rust methods.

/// One prototype of the DPI header.
pub struct Export {
    pub name: String,
    result: String,
    /// The C type of each.
    parameters: Vec<(String, String)>,
}

pub fn parse(header: &str) -> Vec<Export> {
    let lines = header.lines().map(str::trim).skip_while(|line| *line != "// DPI EXPORTS");
    let split = |text: &str| text.trim().rsplit_once(' ').map(|(kind, name)| (kind.to_owned(), name.to_owned()));
    let prototypes = lines.take_while(|line| *line != "// DPI IMPORTS").filter_map(|line| {
        let (head, parameters) = line.strip_prefix("extern ")?.strip_suffix(");")?.split_once('(')?;
        let (result, name) = split(head)?;
        Some(Export { name, result, parameters: parameters.split(',').filter_map(split).collect() })
    });
    prototypes.collect()
}

fn scalar(c_type: &str) -> Option<&'static str> {
    Some(match c_type {
        "void" => "()",
        "char" => "i8",
        "unsigned char" | "svBit" | "svLogic" => "u8",
        "short" => "i16",
        "unsigned short" => "u16",
        "int" => "i32",
        "unsigned int" | "svBitVecVal" => "u32",
        "long long" => "i64",
        "unsigned long long" => "u64",
        "float" => "f32",
        "double" => "f64",
        _ => return None,
    })
}

fn raw(c_type: &str) -> String {
    match (scalar(c_type), c_type.strip_suffix('*')) {
        (Some(scalar), _) => scalar.into(),
        (_, Some("const char")) => "*const std::ffi::c_char".into(),
        (_, Some(target)) if target != "void" && scalar(target.trim_start_matches("const ")).is_some() => {
            match target.strip_prefix("const ") {
                Some(target) => format!("*const {}", raw(target)),
                None => format!("*mut {}", raw(target)),
            }
        }
        _ => "*mut std::ffi::c_void".into(),
    }
}

/// The safe type of a parameter, and what turns it into the raw one. A vector has none, since C does not say its width.
fn safe(c_type: &str) -> Option<(String, &'static str)> {
    match c_type.strip_suffix('*') {
        None => Some((scalar(c_type)?.into(), "")),
        Some("const char") => Some(("&std::ffi::CStr".into(), ".as_ptr()")),
        Some("void" | "svBitVecVal") => None,
        Some(target) => Some((format!("&mut {}", scalar(target)?), "")),
    }
}

impl Export {
    /// A method of the struct whose field is the instance's path.
    pub fn method(&self, method: &str) -> String {
        let (mut declared, mut taken, mut passed, mut is_safe) = (String::new(), String::new(), String::new(), true);
        for (c_type, name) in &self.parameters {
            is_safe &= safe(c_type).is_some();
            let (rust, conversion) = safe(c_type).unwrap_or_else(|| (raw(c_type), ""));
            declared += &format!("_: {}, ", raw(c_type));
            taken += &format!(", {name}_: {rust}");
            passed += &format!("{name}_{conversion}, ");
        }
        let (name, result) = (&self.name, raw(&self.result));
        let (note, keyword) = if is_safe {
            ("", "")
        } else {
            ("\n    ///\n    /// # Safety\n    /// Each pointer must suit its type in the RTL.", "unsafe ")
        };
        format!(
            "    /// Calls the RTL's `{name}`.{note}\n    #[track_caller]\n    pub {keyword}fn {method}(self{taken}) -> {result} {{
        unsafe extern \"C-unwind\" {{ #[link_name = {name:?}] fn export({declared}) -> {result}; }}
        verilator_sys::call_export(&TOP, c{name:?}, self.0, || unsafe {{ export({passed}) }})\n    }}\n"
        )
    }
}
